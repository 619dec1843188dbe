load geometry

# bats test_tags=long
@test "a quarter box gives the whole box's pulse, for either polarisation" {
    for polarization in x y; do
        for from in -4um 0; do
            mkgrid --x $from:4um --dx 0.4um --y $from:4um --dy 0.4um --z 0:7um --dz lambda/6 --layer 8 \
                --boundary "$([[ $from == 0 ]] && echo x=mirror:absorb,y=mirror:absorb || echo absorb)" |
                loadlaser --a0 1 --waist 1.2um --length 1um --focus 5um --center 3.5um --polarization $polarization |
                pic-step --window --steps 30 | destagger -o "from$from.nc"
        done
        for component in E$polarization Ez Bz; do
            below "$(quarter_gap from0.nc from-4um.nc "$component")" 1e-12
        done
        near "$(centroid from0.nc | last energy)" "$(centroid ./from-4um.nc | last energy) / 4" 1e-12
    done
}

# bats test_tags=long
@test "half a box gives the whole box's laser wake, and the other half is refused with the reason" {
    for from in -8um 0; do
        mkgrid --x $from:8um --dx 0.4um --z -12um:0 --dz lambda/8 --boundary "$([[ $from == 0 ]] && echo x=mirror:absorb || echo absorb)" -o box.nc
        loadlaser --a0 2 --waist 2um --length 1.5um --polarization y box.nc | loadplasma --density 0.02nc --ramp 0:0,2um:1 |
            pic-step --window --until 14um | destagger -o "from$from.nc"
    done
    below "$(gap from0.nc from-8um.nc Ez -d x,-1e-9,8e-6)" 1e-11
    loadlaser --a0 2 --waist 2um --length 1.5um --polarization x box.nc -o across.nc
    refused 1 'pushes them all the same way' loadplasma --density 0.02nc across.nc
    refused 1 'not symmetric in the same way' loadlaser --a0 2 --waist 2um --length 1.5um --polarization y across.nc
    refused 1 'polarised along x or y' loadlaser --a0 2 --waist 2um --length 1.5um --polarization left box.nc
}

# bats test_tags=long
@test "a stretched grid gives the uniform grid's wake to 1%, and its energy and charge" {
    for stretch in '' --stretch=x=3:3um:4um; do
        mkgrid --x 0:14um --dx 0.4um --z -20um:0 --dz lambda/8 --boundary x=mirror:absorb $stretch |
            loadlaser --a0 2 --waist 4um --length 2.4um --center -7um --polarization y |
            loadplasma --density 0.01nc --ramp 0:0,4um:1 --profile 'x<12*um ? 1 : 0' | poisson |
            pic-step --window --until 26um -o "state$stretch.nc"
        destagger "state$stretch.nc" -o "wake$stretch.nc"
        pic-stats "state$stretch.nc" >"stats$stretch.tsv"
    done
    (($(values "wake$stretch.nc" x | wc -l) < $(values wake.nc x | wc -l) - 12))
    below "$(gap "wake$stretch.nc" wake.nc Ez -d x,-1e-9,2.9e-6 -d z,6e-6,26e-6)" 0.01
    near "$(last field_energy <"stats$stretch.tsv")" "$(last field_energy <stats.tsv)" 0.01
    near "$(last kinetic_energy <"stats$stretch.tsv")" "$(last kinetic_energy <stats.tsv)" 0.01
    near "$(last charge <"stats$stretch.tsv")" "$(last charge <stats.tsv)" 0.02
    below "$(last gauss_error <"stats$stretch.tsv")" 1e-11
}

@test "a stretched axis has the paper's map, and a particle flies straight across it" {
    mkgrid --x -12um:12um --dx 0.5um --z 0:4um --dz 0.5um --stretch x=2:3um:3um --boundary periodic -o box.nc
    # The paper's example: g(6) = 7.5, and -9/2 + 6x - 2x² + x³/3 - x⁴/54 before it.
    [[ $(values box.nc x | wc -l) == 34 ]]
    near "$(values box.nc 'x(29)')" 7.5e-6 1e-12
    near "$(values box.nc 'x(25)')" '(-4.5 + 24 - 32 + 64 / 3 - 256 / 54) * 1e-6' 1e-12
    printf 'x z ux\n-9e-6 1e-6 0.75\n' >one.txt
    loadbeam --test --file one.txt box.nc | pic-step --until 24um -o flown.nc
    near "$(values flown.nc beam_x)" 5.4e-6 1e-11
    near "$(centroid --of beam flown.nc | last x)" 5.4e-6 1e-11
    edit flown.nc 'beam_x(0)=-8e-6'
    near "$(centroid --of beam flown.nc | last x)" -8e-6 1e-12
}

@test "a pulse and a plasma are loaded and drawn at their true places on a stretched grid" {
    mkgrid --x -20um:20um --dx 0.3um --y 0:20um --dy 0.5um --z -28um:28um --dz lambda/6 --layer 8 --boundary y=mirror:absorb \
        --stretch x=3:2um:3um,y=2:2um:3um | loadlaser --a0 1 --waist 5um --duration 30fs --center 0 | centroid >pulse.tsv
    near "$(last energy <pulse.tsv)" '26.81e-3 / 2' 0.005
    near "$(last y <pulse.tsv)" '5e-6 / sqrt(2 * pi)' 0.01
    mkgrid --x -20um:20um --dx 0.3um --z 0:2um --dz 0.5um --stretch x=3:2um:3um |
        loadplasma --density 1e18cm-3 --profile 'exp(-((x-4*um)/(3*um))^2)' -o plasma.nc
    near "$(centroid --of electrons plasma.nc | last x)" 4e-6 1e-4
    near "$(pic-stats plasma.nc | last charge)" '-1.602176634e-19 * 1e24 * 2e-6 * sqrt(pi) * 3e-6' 1e-4
    pic-plot --of electrons plasma.nc -o plasma.svg
    grep -F '<text>9e+17</text>' plasma.svg
}

# bats test_tags=long
@test "Gauss's law stays exact with mirrors and stretching, for every shape" {
    for shape in 0 1 2 3 4; do
        mkgrid --x 0:2um --dx 0.1um --y -1um:1um --dy 0.1um --z 0:1um --dz 0.1um --stretch x=2:0.3um:0.5um,y=3:0:0.4um \
            --boundary x=mirror:conductor,y=periodic,z=absorb:mirror --layer 8 | mkbanded --shape $shape |
            loadplasma --density 0.1nc --temperature 100keV --random --bare | poisson | pic-step --steps 60 | pic-stats >stats.tsv
        below "$(last gauss_error <stats.tsv)" 1e-11
    done
}
