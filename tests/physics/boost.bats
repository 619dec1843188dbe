load boost

@test "a pulse enters a boosted frame, and crosses a vacuum as it does in the laboratory" {
    column_box | short_pulse --a0 1 --polarization left -o start.nc
    pic-step --window --boost 20 --until 2mm --every 2mm start.nc -o '%d.nc'
    for component in Ex Ey Bx By; do
        below "$(apart 0.nc start.nc $component)" 1e-4
        below "$(apart 1.nc start.nc $component)" 1e-3
    done
    near "$(centroid 1.nc | last energy)" "$(centroid start.nc | last energy)" 1e-3
    near "$(centroid 1.nc | last z)" 1993e-6 1e-6
}

# bats test_tags=long
@test "a pulse that goes straight across the boosted frame, at 1/γ to z, enters as it is" {
    mkgrid --x -24um:24um --dx 0.5um --z -20um:0 --dz lambda/8 |
        PULSE_AT=-10um short_pulse --a0 1 --waist 7um --angle 0.25rad -o start.nc
    enters 4 Ex Ez By
}

# bats test_tags=long
@test "an antenna sends the same pulse into a boosted frame" {
    mkgrid --x 0:14um --dx 1um --boundary x=mirror:absorb --layer 8 --z 0:20um --dz lambda/8 |
        loadlaser --a0 1 --waist 5um --length 1.5um --polarization y --antenna 2um -o start.nc
    both 3 --until 13um
    below "$(distance Ey)" 2e-3
    below "$(distance Bz)" 2e-3
}

@test "a weak pulse drives the wake of linear theory" {
    mkgrid --z -30um:0 --dz lambda/12 | loadlaser --a0 0.05 --length 3um --center -9um | loadplasma --density 0.002nc --ramp 0:0,100um:1 |
        pic-step --window --boost 8 --until 300um -o end.nc
    near "$(pic-slice --table --keep Ez --where 'z < 283*um' end.nc | column Ez | largest)" \
        "$(linear_wake "$(calc '2 * pi / 0.8 * sqrt(0.002)')" 0.05 3)" 0.02
}

# bats test_tags=long
@test "a nonlinear 1D wake meets that without a boost, with a window of any speed or none" {
    column_box | short_pulse --a0 1 | thin_plasma -o start.nc
    both 3 --window --until 100um
    below "$(distance Ez)" 0.015
    below "$(distance electrons_density)" 0.015
    both 3 --window=0.9 --until 40um
    below "$(distance Ez)" 0.015
    mkgrid --z -20um:50um --dz lambda/10 | short_pulse --a0 1 | thin_plasma -o start.nc
    both 2 --until 45um
    export ONLY='z > 5*um' # at the foot of the ramp, the wave breaks within a boosted cell
    below "$(distance Ez)" 0.015
    below "$(distance electrons_density)" 0.015
}

# bats test_tags=long
@test "a 2D wake and its witness meet those without a boost, with a mirror and stretched cells" {
    CELLS=10 small_wake --stretch x=2:6um:6um >start.nc
    both 3 --window --until 80um
    below "$(distance Ez)" 0.015
    below "$(distance electrons_density)" 0.015
    near "$(gain boosted.nc)" "$(gain plain.nc)" 0.01
    near "$(of_beam boosted.nc emittance_x)" "$(of_beam plain.nc emittance_x)" 0.01
    [[ $(of_beam boosted.nc particles) == "$(of_beam plain.nc particles)" ]]
    near "$(pic-stats --of electrons boosted.nc | last charge)" "$(pic-stats --of electrons plain.nc | last charge)" 0.03
}

# bats test_tags=long
@test "light ions move as they do without a boost" {
    for ppc in 2 3; do
        column_box | short_pulse --a0 1 | thin_plasma --ppc 2 | thin_plasma --name ions --charge-state 1 --mass 0.01u --ppc $ppc -o start.nc
        both 3 --window --until 60um
        below "$(distance Ez)" 0.015
        below "$(distance ions_density)" 0.002
        near "$(values boosted.nc 'max(ions_uz)')" "$(values plain.nc 'max(ions_uz)')" 0.03
    done
}

@test "external fields are the laboratory's, and act from the start on" {
    column_box | witness --charge 1e-9C/m2 --test | loadfield --external --Ez '-1e10 * t / 1e-12' --By 100 --Ey 1e9 |
        pic-step --window --boost 6 --until 1ps --every 1ps --keep beam -o '%d.nc'
    mean() { pic-slice --table --keep beam "$1" | column "$2" | awk '{ sum += $1 } END { printf "%.10g", sum / NR }'; }
    per_field=$(calc '1e-12 * c / 510998.95')
    below "$(mean 0.nc ux)" "100 * c * $per_field * 72 * 0.04 / 300 / 2" # the kick of half a step
    near "$(mean 1.nc ux)" "100 * c * $per_field" 3e-3
    near "$(mean 1.nc uy)" "-1e9 * $per_field" 1e-3
    near "$(calc "$(mean 1.nc gamma) - $(mean 0.nc gamma)")" "0.5e10 * $per_field + (1e9 * $per_field)^2 / 400" 0.01
}

# bats test_tags=long
@test "a bunch that starts under the pulse keeps its emittance and energy" {
    half_plane | short_pulse --a0 0.5 --waist 6um --polarization y |
        WITNESS_AT=-7um witness --charge 1e-8C/m --sigma-r 1um --emittance 0.5um | poisson -o start.nc
    both 5 --window --until 60um
    near "$(of_beam boosted.nc emittance_x)" "$(of_beam plain.nc emittance_x)" 0.01
    near "$(of_beam boosted.nc mean_energy)" "$(of_beam plain.nc mean_energy)" 1e-4
}

# bats test_tags=long
@test "a warm plasma has no drift in the laboratory's frames" {
    mkgrid --z -40um:0 --dz lambda/8 | loadplasma --density 1e-6nc --temperature 20keV --ppc 400 |
        pic-step --window --boost 3 --until 60um --keep electrons -o end.nc
    # The window leaves a mean of (1 - β)θ = 0.002, and noise as much. Without the loader's weighting it would be θ = 0.039.
    below "$(pic-slice --table end.nc | columns uz w | awk '{ sum += $1 * $2; all += $2 } END { print sum / all }')" 0.008
}

# `make soak` runs 20,000 steps.
# bats test_tags=long
@test "a plasma without a laser stays quiet" {
    stays_quiet 20 2000 1
}

# bats test_tags=long
@test "side walls absorb light that grazes them in a boosted frame" {
    grazing() {
        mkgrid --x "0:$1" --dx 2um --boundary x=mirror:absorb --z -16um:0 --dz lambda/5 | loadlaser --a0 1 --waist 12.8um --length 2.5um --center -7um --polarization y |
            pic-step --window --boost 15 --until 4mm --keep Ey | pic-slice --table --where 'x < 37*um' | column Ey
    }
    below "$(paste <(grazing 40um) <(grazing 160um) | l2_error)" 0.01
}

# bats test_tags=long
@test "a run is handed over in mid-plasma with the electrons that it has trapped, and goes on from a checkpoint" {
    mkgrid --z -26um:0 --dz lambda/10 | short_pulse --a0 2.5 | loadplasma --density 0.003nc --ramp 0:0,10um:1 |
        loadplasma --element N --charge-state 5 --density 1e16cm-3 --ramp 10um:0,15um:1,20um:0 --ppc 20 --immobile --electrons beam |
        pic-step --window --courant 0.25 --until 200um -o start.nc
    pic-step --until 400um start.nc -o plain.nc
    pic-step --boost 3 --until 400um --checkpoint '%d.nc' --checkpoint-steps 300 start.nc -o boosted.nc
    fast() { pic-stats --of beam --min-energy 20MeV "$1" | last "$2"; }
    near "$(fast boosted.nc charge)" "$(fast plain.nc charge)" 0.02
    near "$(fast boosted.nc mean_energy)" "$(fast plain.nc mean_energy)" 0.03
    below "$(gauss_error_of 1.nc)" 1e-10
    pic-step --until 400um 0.nc | pic-diff - boosted.nc
}

# Electrons that start at rest inside a pulse keep a momentum of about a0, and a wake traps them easily.
@test "the fresh plasma of a hand-over has seen the whole pulse, and so is left with no momentum across it" {
    mkgrid --z -26um:0 --dz lambda/10 | short_pulse --a0 2.5 | loadplasma --density 0.003nc --ramp 0:0,10um:1 |
        pic-step --window --until 60um | pic-step --boost 3 --steps 0 -o first.nc
    below "$(pic-slice --table --keep electrons --where 'z < 42*um' first.nc | column ux | awk '{ print $1^2 }' | largest)" 1e-4
}
