load long-runs

# The 1D linear wake at lambda/8 over theory's, from options for mkbanded and then, after --, for pic-step.
wake_over_theory() {
    local all=" $* "
    read -ra banded <<<"${all%% -- *}"
    read -ra step <<<"${all#* -- }"
    mkgrid --z -76um:0 --dz lambda/8 | mkbanded "${banded[@]}" | loadlaser --a0 0.01 --length 7um --center -22um |
        loadplasma --density 1e18cm-3 --ramp 0:0,2um:1 | pic-step --window --until 80um "${step[@]}" -o wake.nc
    calc "$(values wake.nc 'abs(Ez)' -d z_half,8e-6,34e-6 | largest) / $(linear_wake "$(calc '5.6415e13 / c * 1e-6')" 0.01 7)"
}

# bats test_tags=long
@test "the 1D linear wake at lambda/8 has the paper's errors, and none with compensation" {
    near "$(calc "1 - $(wake_over_theory --compensate off --)")" 0.175 0.03
    near "$(calc "1 - $(wake_over_theory --compensate off --shape 1 --)")" 0.097 0.05
    near "$(calc "1 - $(wake_over_theory --compensate off -- --supersample)")" 0.037 0.1
    near "$(wake_over_theory --)" 1 0.02
    near "$(wake_over_theory -- --supersample)" 1 0.02
}

# bats test_tags=long
@test "substeps do for the particles what a shorter step does" {
    # The leapfrog makes the ponderomotive force too strong by (ω·dt)²/12.
    near "$(calc "$(wake_over_theory -- --courant 1 --source constant) / $(wake_over_theory -- --courant 1 --substeps 4) - 1")" \
        '(pi / 4)^2 / 12 * (1 - 1 / 16)' 0.1
}

@test "psatd with exact derivatives carries a pulse of three cells per wave round unchanged, in steps of any length" {
    mkgrid --z 0:48lambda --dz lambda/3 --boundary periodic | mkbanded --spectral | loadlaser --a0 1 --length 5lambda -o start.nc
    pic-step --propagator psatd --courant 7.2 --until 480lambda start.nc -o end.nc
    below "$(paste <(values start.nc Ex) <(values end.nc Ex) | awk '{ print ($1 - $2)^2 }' | largest)" '(1e-11 * field)^2'
}

@test "Gauss's law is exact with spectral derivatives between any walls, and only roughly with div-10" {
    for boundary in periodic x=conductor,z=mirror x=mirror:conductor,z=conductor:mirror; do
        for propagator in psatd taylor:8; do
            mkgrid --z 0:2um --nz 24 --x 0:1um --nx 15 --boundary $boundary | mkbanded --spectral |
                loadplasma --density 0.1nc --temperature 100keV --random --bare |
                loadplasma --density 0.1nc --particle proton --bare | poisson |
                pic-step --propagator $propagator --steps 100 | pic-stats >stats.tsv
            below "$(last gauss_error <stats.tsv)" 1e-11
        done
    done
    for continuity in div-10 none; do
        mkgrid --z 0:4um --nz 48 --boundary periodic | mkbanded --continuity $continuity --filter none --compensate off |
            loadplasma --density 0.1nc --temperature 100keV --random | pic-step --steps 100 | pic-stats >$continuity.tsv
    done
    above "$(last gauss_error <div-10.tsv)" 1e-5
    below "$(last gauss_error <div-10.tsv)" "$(last gauss_error <none.tsv) / 5"
}

# bats test_tags=long
@test "a weak bunch at gamma 100 coasts over 4 box lengths with its field energy steady to 1%" {
    bunch_coasts 40um
}

@test "substeps in long field steps do not heat a plasma" {
    mkgrid --z 0:20um --dz 0.1um --boundary periodic | loadplasma --density 0.01nc --temperature 1keV |
        pic-step --propagator psatd --courant 2 --substeps 4 --until 600um --every 600um | pic-stats >stats.tsv
    near "$(calc "$(last field_energy <stats.tsv) + $(last kinetic_energy <stats.tsv)")" "$(first kinetic_energy <stats.tsv)" 0.1
}
