# The linear wake of a Gaussian pulse at its focus (Esarey et al., Rev. Mod. Phys. 81, 1229). With the pulse's centre
# as `pulse`, it reads y and z, and appends Ez and the transverse force Ey + c·Bx. All is in SI.
BEGIN {
    a0 = 0.01; waist = 16e-6; length_ = 10e-6; rest_energy = 510998.95
    kp = sqrt(4 * atan2(0, -1) * 2.81794e-15 * 1.75e24)
    step = length_ / 200
}
{
    if (!($2 in cosine))
        for (ahead = step / 2; $2 + ahead < pulse + 4 * length_; ahead += step) {
            drive = kp * step * a0^2 / 4 * exp(-2 * (($2 + ahead - pulse) / length_)^2)
            cosine[$2] += drive * cos(kp * ahead)
            sine[$2] += drive * sin(kp * ahead)
        }
    across = rest_energy * exp(-2 * ($1 / waist)^2)
    print $0 "\t" across * kp * cosine[$2] "\t" across * 4 * $1 / waist^2 * sine[$2]
}
