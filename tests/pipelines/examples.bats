load ../helpers

@test "the wakefield example traps and accelerates electrons, and draws them" {
    "$ROOT/examples/wakefield-2d.sh" demo 70um
    [[ -s demo/bubble.png && -s demo/wake.png && -s demo/spectrum.png ]]
    # Wave breaking, m·c·ωp/e = 272 GV/m, over the 30 um since the trap bounds the energy from above.
    top=$(calc "$(last energy <demo/spectrum.tsv) / 1.602176634e-13")
    above "$top" 5
    below "$top" 30
    below "$(pic-stats demo/wake.nc | last gauss_error)" 1e-10
}
