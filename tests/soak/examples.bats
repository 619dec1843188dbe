load ../helpers

@test "the wakefield example traps and accelerates electrons, and draws them" {
    "$ROOT/examples/wakefield-2d.sh" demo 70um
    [[ -s demo/bubble.png && -s demo/wake.png && -s demo/spectrum.png ]]
    # Only a trapped electron passes the pulse's ponderomotive energy, (a0²/2)·mc² = 3.1 MeV, by much.
    above "$(calc "$(last energy <demo/spectrum.tsv) / 1.602176634e-13")" 5
    below "$(pic-stats demo/wake.nc | last gauss_error)" 1e-10
}

@test "an oblique pulse comes off a solid at the same angle, with a second harmonic" {
    "$ROOT/examples/oblique-harmonics.sh" out 16
    for harmonic in 1 2; do
        near "$(awk -v h=$harmonic '/^[0-9]/ && (sqrt($2^2 + $3^2) - h)^2 < 0.1 { sum += $4 * atan2(sqrt($2^2), $3); all += $4 }
            END { print sum / all }' out/spectrum.tsv)" 'pi / 4' 0.1
    done
}

@test "a weak bunch drives the wake of linear theory" {
    "$ROOT/examples/beam-driven.sh" out 0.1pC 500um
    [[ -s out/wake.gif && -s out/driver.png ]]
    # Behind a slab, Ez = (e·nb/ε0)·√(2π)·σz·exp(-kp²σz²/2)·kp·∫ exp(-kp·x - x²/2σr²) dx over x > 0.
    kp=$(calc '2 * pi / 105.59')
    across=$(awk -v k="$kp" 'BEGIN { for (x = 0.005; x < 60; x += 0.01) sum += 0.01 * k * exp(-k * x - x^2 / 72); print sum }')
    near "$(pic-slice --table --keep Ez --at x=0 --where 'z > 343*um && z < 449*um' out/end.nc | column Ez |
        awk '{ sum += $1^2 } END { printf "%.10g", sqrt(2 * sum / NR) }')" \
        "0.1e-12 / (2 * pi * 6e-6^2 * 8.8541878128e-12) * exp(-($kp * 15)^2 / 2) * $across" 0.02
}

# The pulse alone gives an electron no more than (a0²/2)·mc² = 1.7 MeV.
@test "the example of a doped gas injects a bunch, which the boosted frame takes on whole and accelerates" {
    "$ROOT/examples/gas-to-gev.sh" out 350um 1mm
    [[ -s out/energy.png && -s out/spectrum.png && -s out/wake.gif ]]
    above "$(first mean_energy <out/beam.tsv)" '10 * 1.602176634e-13'
    above "$(last mean_energy <out/beam.tsv)" "2 * $(first mean_energy <out/beam.tsv)"
    near "$(last charge <out/beam.tsv)" "$(first charge <out/beam.tsv)" 0.02
    [[ $(pic-stats --of electrons --min-energy 10MeV out/frames/01.nc | last particles) == 0 ]]
}
