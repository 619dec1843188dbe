# bats file_tags=long
load ../helpers

# A uniform drift rings as cos(ωp t). The error of ωp, from Ez at its zero after five periods.
frequency_error() {
    periodic_box --z 0:8um --nz 8 | loadplasma --density 1nc --drift 0,0,1e-5 2>/dev/null |
        pic-step --dt "$(calc "2 * pi / $1")um" --steps $((5 * $1)) -o rung.nc
    calc "$(values rung.nc 'avg(Ez)') / (1e-5 * 510998.95e6) / (10 * pi)"
}

@test "a cold plasma rings at the plasma frequency, with the leapfrog's error of (ωp dt)^2/24" {
    for steps in 40 80 160; do
        near "$(frequency_error $steps)" "(2 * pi / $steps)^2 / 24" 0.01
    done
}

@test "a plasma of electrons and positrons rings faster by the root of 2" {
    periodic_box --z 0:8um --nz 16 | loadplasma --density 1nc --drift 0,0,1e-5 |
        loadplasma --particle positron --density 1nc --drift 0,0,-1e-5 |
        pic-step --dt "$(calc "pi / sqrt(2) / 200")um" --steps 100 -o quarter.nc
    near "$(values quarter.nc 'avg(Ez)')" 'sqrt(2) * 1e-5 * 510998.95e6' 1e-4
}

hot_plasma_keeps_gauss() {
    for boundary in periodic conductor absorb; do
        mkgrid "$@" --boundary $boundary | loadplasma --density 0.1nc --temperature 100keV --random |
            loadplasma --particle proton --density 0.1nc --temperature 10MeV --random --ppc 1 |
            poisson | pic-step --steps 1000 --every-steps 1000 | pic-stats >stats.tsv
        below "$(last gauss_error <stats.tsv)" 1e-10
        above "$(last field_energy <stats.tsv)" 0
        [[ $boundary == absorb || $(first particles <stats.tsv) == "$(last particles <stats.tsv)" ]]
    done
}

@test "Gauss's law holds to 1e-10 after 1000 steps of a hot plasma in 1D" {
    hot_plasma_keeps_gauss --z 0:10um --nz 150
}

@test "Gauss's law holds to 1e-10 after 1000 steps of a hot plasma in 2D" {
    hot_plasma_keeps_gauss --z 0:2um --nz 37 --x 0:1um --nx 20
}

@test "Gauss's law holds to 1e-10 after 1000 steps of a hot plasma in 3D" {
    mkgrid --z 0:1um --nz 18 --x 0:1um --nx 10 --y 0:1um --ny 9 --boundary x=periodic,y=conductor,z=absorb:conductor |
        loadplasma --density 0.1nc --temperature 100keV --random | poisson | pic-step --steps 1000 | pic-stats >stats.tsv
    below "$(last gauss_error <stats.tsv)" 1e-10
    above "$(last field_energy <stats.tsv)" 0
}

@test "it holds for every shape, filter and order" {
    for method in "0 none 2" "1 binomial 4" "2 lowpass-b 16" "4 lowpass-c 40"; do
        read -r shape filter order <<<"$method"
        mkgrid --z 0:2um --nz 37 --x 0:1um --nx 20 --boundary x=conductor,z=periodic |
            mkbanded --shape "$shape" --filter "$filter" --order "$order" |
            loadplasma --density 0.1nc --temperature 100keV --random | pic-step --steps 100 | pic-stats >stats.tsv
        below "$(last gauss_error <stats.tsv)" 1e-12
    done
}

@test "the error in Gauss's law shows a charge without its field" {
    line | loadplasma --density 1e18cm-3 --bare | pic-stats >stats.tsv
    near "$(last gauss_error <stats.tsv)" 1 1e-6
}

@test "a plasma heats by under 1% in 1000/ωp at a cell of one Debye length" {
    periodic_box --z 0:12.8um --nz 128 | loadplasma --density 1nc --temperature 5110eV --ppc 16 --random | poisson |
        pic-step --until 1000um | pic-stats >stats.tsv
    periodic_box --z 0:12.8um --nz 128 | loadplasma --density 1nc --temperature 5110eV --ppc 16 --random | pic-stats >start.tsv
    near "$(calc "$(last field_energy <stats.tsv) + $(last kinetic_energy <stats.tsv)")" "$(last kinetic_energy <start.tsv)" 0.01
}

@test "a plasma that will heat, or whose frequency is badly resolved, gets a warning" {
    periodic_box --z 0:3.2um --nz 32 | loadplasma --density 1nc --temperature 51eV -o cool.nc
    pic-step --until 400um cool.nc 2>&1 >/dev/null | grep 'warning: .* will heat numerically'
    pic-step --courant 1 --steps 1 cool.nc 2>messages >/dev/null
    [[ ! -s messages ]]
    line | loadplasma --density 100nc -o dense.nc 2>&1 | grep 'warning: the plasma frequency is badly resolved'
    pic-step --courant 0.4 --steps 1 dense.nc 2>&1 >/dev/null | grep 'warning: the plasma frequency is badly resolved'
    refused 1 'ωp·dt < 2' pic-step --courant 0.6 --steps 1 dense.nc
}

@test "particles wrap, reflect or leave, to suit the wall" {
    # Too thin to make a field, they move 6 um at 0.6 c from a mean of 37 um.
    for boundary in periodic conductor absorb; do
        line --boundary $boundary | loadplasma --density 1m-3 --profile 'abs(z-37*um)<um' --drift 0,0,0.75 |
            pic-step --until 10um -o $boundary.nc
    done
    near "$(centroid --of electrons periodic.nc | last z)" 3e-6 1e-9
    near "$(centroid --of electrons conductor.nc | last z)" 37e-6 1e-9
    near "$(values conductor.nc 'max(electrons_uz)')" -0.75 1e-12
    [[ $(pic-stats absorb.nc | last particles) == 0 ]]
}

@test "a warm plasma stays quiet behind a slow window" {
    for speed in 0.01 0.1; do
        mkgrid --z 0:10um --dz 0.1um | loadplasma --density 0.01nc --temperature 1keV --ppc 16 |
            pic-step --window=$speed --steps 12000 --every-steps 1000 | pic-stats >stats.tsv
        below "$(column field_energy <stats.tsv | largest)" "0.2 * $(first kinetic_energy <stats.tsv)"
    done
}

@test "Gauss's law holds while a window loads species that have no background" {
    mkgrid --z 0:8um --dz 0.1um --x 0:2um --dx 0.2um | loadplasma --density 0.01nc --bare --random |
        loadplasma --particle proton --density 0.01nc --bare --random | poisson | pic-step --window --steps 250 | pic-stats >stats.tsv
    below "$(last gauss_error <stats.tsv)" 1e-11
}

@test "dense plasma that the window has yet to meet sets the step, and gets its warning" {
    mkgrid --z -4um:0 --dz 0.1um -o box.nc
    loadplasma --density 10nc --ramp 1um:0,2um:1 box.nc | pic-step --window --steps 1 2>messages >/dev/null
    grep -F 'warning: the plasma frequency is badly resolved' messages
    grep -F "(--courant $(printf %.4g "$(calc '0.2 / sqrt(10) / (pi / 4)')"))" messages
    loadplasma --density 10nc --profile 'z>um' box.nc | pic-step --window --until 2um 2>&1 >/dev/null | grep 'badly resolved'
}
