# The energy that the method should lose and the lag that it should add, in wavelengths, from its Taylor polynomial and its
# differences alone. Takes terms, order, cells and courant.

# k·dz as the staggered difference sees it: the series of 2·asin(sin(k·dz/2)), cut at the order.
function seen(k,    s, term, sum, j) {
    term = s = sin(k / 2)
    for (j = 0; j < order / 2; j++) {
        sum += 2 * term / (2 * j + 1)
        term *= s * s * (2 * j + 1) / (2 * j + 2)
    }
    return sum
}

# Adds a share of the steps by a polynomial of this degree to the logarithm of the gain and to the phase.
function step(theta, degree, share,    n, term, re, im) {
    term = 1
    for (n = 0; n <= degree; n++) {
        if (n % 2) im += n % 4 == 1 ? term : -term
        else re += n % 4 == 0 ? term : -term
        term *= theta / (n + 1)
    }
    gain += share * steps * log(re * re + im * im)
    phase += share * steps * atan2(im, re)
}

function travel(k) {
    gain = phase = 0
    step(courant * seen(k), terms, terms == 9 ? 0.9 : 1)
    step(courant * seen(k), 8, terms == 9 ? 0.1 : 0)
}

BEGIN {
    steps = 125 * cells / courant
    length_in_cells = 12.5 * cells
    for (u = -8; u <= 8; u += 0.125) {
        k = 2 * atan2(0, -1) / cells + u / length_in_cells
        travel(k + 1e-4); distance = phase
        travel(k - 1e-4); distance = (distance - phase) / 2e-4
        travel(k)
        before += exp(-u * u / 2)
        after += exp(-u * u / 2 + gain)
        lag += exp(-u * u / 2 + gain) * (125 - distance / cells)
    }
    printf "%.6g\t%.6g\n", 1 - after / before, lag / after
}
