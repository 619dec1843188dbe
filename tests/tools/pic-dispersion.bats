load ../helpers

# Sends a long pulse over a distance, and leaves its lag behind light and the share of its energy that it lost.
measure() {
    loadlaser --a0 1 --length 12um "$1" 2>/dev/null | pic-step --window --until "$2" --every "$2" | centroid >run.tsv
    lag=$(calc "c * $(last time <run.tsv) - $(last z <run.tsv) + $(first z <run.tsv)")
    loss=$(calc "1 - $(last energy <run.tsv) / $(first energy <run.tsv)")
}

@test "it predicts a measured lag and loss of energy to 10%" {
    for setup in '8 0 taylor:4 0.5' '12 0 taylor:8 1' '12 2 taylor:9 1'; do
        read -r order enhance propagator courant <<<"$setup"
        mkgrid --z 0:100um --dz lambda/5 | mkbanded --order "$order" --enhance "$enhance" |
            pic-step --propagator "$propagator" --courant "$courant" --steps 0 -o box.nc
        pic-dispersion --wavelength lambda --distance 80um box.nc >predicted.tsv
        measure box.nc 80um
        near "$(last lag <predicted.tsv)" "$lag" 0.1
        near "$(last energy_loss <predicted.tsv)" "$loss" 0.1
    done
}

@test "its table has the errors of the two-point difference, and none for a spectral set-up" {
    line | mkbanded --order 2 | pic-step --propagator taylor:16 --steps 0 | pic-dispersion >table.tsv
    [[ $(column harmonic <table.tsv | wc -l) == 100 ]]
    near "$(column phase_error <table.tsv | sed -n 50p)" '1 - sin(pi / 4) / (pi / 4)' 1e-9
    near "$(column group_error <table.tsv | sed -n 50p)" '1 - cos(pi / 4)' 1e-9
    line --boundary periodic | mkbanded --spectral | pic-step --propagator psatd --steps 0 | pic-dispersion >table.tsv
    below "$(column group_error <table.tsv | largest)" 1e-12
}

# bats test_tags=long
@test "the options that it prints meet the tolerance, and a looser one costs no more cells" {
    pic-dispersion --wavelength 0.8um --distance 1mm --tolerance 0.01 </dev/null >plan.txt
    { read -ra grid && read -ra banded && read -ra step; } <plan.txt
    "${grid[@]}" --z 0:100um | "${banded[@]}" | "${step[@]}" --steps 0 -o box.nc
    measure box.nc 1mm
    below "$lag" '0.01 * 0.8e-6'
    below "$loss" 0.01
    cells() { plane | pic-dispersion --wavelength lambda --distance 1cm --tolerance "$1" | sed -n 's|.*um/||p'; }
    below "$(cells 10%)" "$(cells 1e-5)"
    refused 1 'no set-up meets' pic-dispersion --wavelength 0.8um --distance 1m --tolerance 1e-15 box.nc
}
