load ../helpers

@test "the wakefield example traps and accelerates electrons, and draws them" {
    "$ROOT/examples/wakefield-2d.sh" demo 70um
    [[ -s demo/bubble.png && -s demo/wake.png && -s demo/spectrum.png ]]
    # Only a trapped electron passes the pulse's ponderomotive energy, (a0²/2)·mc² = 3.1 MeV, by much.
    above "$(calc "$(last energy <demo/spectrum.tsv) / 1.602176634e-13")" 5
    below "$(pic-stats demo/wake.nc | last gauss_error)" 1e-10
}
