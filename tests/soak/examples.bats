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
