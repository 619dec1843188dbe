# The electron's uy every 8 um up to `distance`, from its Hamiltonian in a paraxial 2D pulse. Lengths are in um.
# The vector potential is zero where it starts, so uy is the potential at every time.
function potential(z, t,    s) {
    s = z / (k * 25^2 / 2)
    return 0.2 * (1 + s * s)^-0.25 * exp(-((z - t) / 7)^2) * sin(k * (z - t) - atan2(s, 1) / 2)
}

function slope(z, uz, t,    uy, gamma) {
    uy = potential(z, t)
    gamma = sqrt(1 + uy * uy + uz * uz)
    speed = uz / gamma
    force = -uy / gamma * (potential(z + 1e-4, t) - potential(z - 1e-4, t)) / 2e-4
}

BEGIN {
    k = 2 * atan2(0, -1) / 0.8
    uz = sqrt(25^2 - 1)
    dt = 0.125
    print "path\tuy"
    for (t = 0; t <= distance; t += dt) {
        if (t % 8 == 0) print t "\t" potential(z, t)
        slope(z, uz, t)
        slope(z + speed * dt / 2, uz + force * dt / 2, t + dt / 2)
        z += speed * dt
        uz += force * dt
    }
}
