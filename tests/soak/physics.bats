load ../physics/long-runs

@test "absorber, window and order 32 together: the energy never rises in 20,000 steps in 2D" {
    energy_falls_in_2d 20000
}

@test "a weak bunch at gamma 100 coasts over 20 box lengths with its field energy steady to 1%" {
    bunch_coasts 200um
}

@test "the nonlinear 2D wake meets Smilei's to 1% at lambda/8, and as well with a split propagator or in single precision" {
    taylor=$(error_from_smilei)
    below "$taylor" 0.01
    below "$(error_from_smilei --propagator split:6)" "1.02 * $taylor"
    below "$(error_from_smilei --precision single)" "1.02 * $taylor"
}

@test "a linear 3D wake meets theory to 3%, on the axis and off it" {
    mkgrid --x -60um:60um --nx 12 --y 0:60um --ny 12 --z -46um:0 --dz lambda/8 --boundary x=periodic,y=mirror |
        loadlaser --a0 0.05 --waist 30um --length 5um --center -15um --focus 20um |
        loadplasma --density 0.001nc --ramp 0:0,1um:1 --ppc 1,1,1 2>/dev/null |
        poisson | pic-step --window --until 60um | destagger -o wake.nc
    local kp amplitude
    kp=$(calc 'sqrt(0.001) * 2 * pi / 0.8')
    amplitude=$(linear_wake "$kp" 0.05 5)
    peak() { values wake.nc "abs($1)" -d x,6 -d y,"$2" -d z,16e-6,29e-6 | largest; }
    near "$(peak Ez 0)" "$amplitude" 0.03
    near "$(peak Ez 4)" "$amplitude * exp(-8 / 9)" 0.03
    # The theory has no B. Transition radiation from the plasma's edge follows the pulse, and cancels in the force.
    near "$(peak 'Ey+Bx*299792458.0' 4)" "$amplitude * exp(-8 / 9) * 4 * 20 / ($kp * 30^2)" 0.03
}

@test "in single precision a 10 GeV electron gains the work of the field, however weak that is" {
    # This field changes uz by a thousandth of the last guard bit in a step.
    gains_the_work 1e4 20000 2e-2
}

@test "a twisted pulse arrives in 3D with the energy that is asked for" {
    mkgrid --x -6um:6um --y -6um:6um --nx 18 --ny 18 --z 0:9um --dz lambda/6 --layer 8 |
        loadlaser --energy 1mJ --length 1um --waist 2um --laguerre 0,1 --antenna 0.5um --center -3um |
        pic-step --until 8um --propagator taylor:12 | pic-stats >stats.tsv
    near "$(last field_energy <stats.tsv)" 1e-3 2e-3
    below "$(last gauss_error <stats.tsv)" 1e-13
}

@test "at 10 and 100 Debye lengths a higher shape and a filter heat less and compensation more, in runs and in the manual's table" {
    measured() {
        periodic_box --z 0:3.2um --nz 32 | mkbanded --shape "$2" --filter "$3" --compensate "$4" |
            loadplasma --density 1nc --temperature "$(calc "5110 / $1^2")eV" --ppc 16 --random | poisson |
            pic-step --until 1000um --every 1000um 2>/dev/null | pic-stats |
            awk '/^[0-9]/ { total = $3 + $4; if (!first) first = total } END { print total / first }'
    }
    tabulated() {
        awk -F ' *[|] *' -v heading="$1 λD, off" -v shape="$2" -v filter="$3" -v compensate="$4" '
            $2 == "Shape" { for (i = 4; i < NF; i++) if ($i == heading) at = i + (compensate == "on") }
            at && $2 == shape && $3 == filter { print $at }' "$ROOT/man/expic-method.md"
    }
    for lengths in 10 100; do
        for row in {1..4}' '{none,binomial,lowpass-a}' '{off,on}; do
            read -ra words <<<"$row"
            is_number "$(tabulated $lengths "${words[@]}")"
        done
        # Aliases drive the heating. A higher shape and a filter weaken them, and compensation strengthens them.
        for factor in measured tabulated; do
            plain=$($factor $lengths 1 none off)
            above "$plain" 1.01
            below "$($factor $lengths 3 none off)" "$plain"
            below "$($factor $lengths 1 binomial off)" "$plain"
            above "$($factor $lengths 1 none on)" "$plain"
        done
    done
}

@test "an electron at gamma 25 that a pulse overtakes keeps its canonical momentum to 2% at lambda/8" {
    # It starts ahead of the pulse, so that ux = a at all times. It slips by a wavelength in 1000 um.
    printf 'z uz\n4e-6 24.98\n' >electron.txt
    mkgrid --z -8um:8um --dz lambda/8 | loadlaser --a0 0.2 --length 1.2um --center 0 | loadbeam --test --file electron.txt |
        pic-step --window --until 6000um --every 150um -o 'frames/%02d.nc'
    for frame in frames/*.nc; do
        ncks -H -C -s '%.17g ' -v beam_ux,beam_z,time "$frame" | xargs
    done >path.txt
    # a = -∫E dz for the pulse of the manual.
    awk 'BEGIN { k = 2 * atan2(0, -1) / 0.8 }
        { place = $2 * 0.1 - $3 * 299792458e6; a = 0
          for (s = place + 0.0005; s < 6; s += 0.001) a += 0.2 * k * exp(-(s / 1.2)^2) * cos(k * s) * 0.001
          print $1, a, ($1 + a)^2 }' path.txt >compared.txt
    above "$(cut -d ' ' -f 1 compared.txt | largest)" 0.15
    below "$(cut -d ' ' -f 3 compared.txt | largest)" '(0.02 * 0.2)^2'
}

@test "in single precision an electron is right to 1e-6 of its path after a centimetre" {
    printf 'z uz\n2e-6 1000\n' >electron.txt
    mkgrid --z 0:4um --dz 0.1um | loadbeam --test --file electron.txt |
        pic-step --precision single --propagator taylor:4 --window --until 1cm | pic-slice --table --keep beam >end.tsv
    near "$(calc "$(last z <end.tsv) - 2e-6")" "c * $(last time <end.tsv) * 1000 / sqrt(1000001)" 1e-6
}

@test "the layers return under 1e-5 with every propagator, and let no noise grow up to the stable limit" {
    mkgrid --x 0:6um --dx lambda/4 --z 0:12um --dz lambda/8 --boundary x=mirror:absorb |
        loadlaser --a0 1 --length 1.5um --waist 1um -o pulse.nc
    mkgrid --x -1um:1um --dx 0.1um --z 0:2um --dz 0.1um |
        loadfield --Ey 'abs(x)<um && abs(z-um)<um ? sin(1e19*x*z+1e17*x^2) : 0' -o noise.nc
    for choice in taylor:9,1.15 split:4,0.8 split:6,0.8 split:8,0.8; do
        below "$(pic-step --propagator ${choice%,*} --until 20um --every 20um pulse.nc | field_left)" 1e-5
        below "$(pic-step --propagator ${choice%,*} --courant ${choice#*,} --steps 3000 --every-steps 3000 noise.nc | field_left)" 0.3
    done
}

@test "split:6 keeps the energy of a pulse at lambda/5 to 1e-4 over 20,000 wavelengths" {
    mkgrid --z 0:20lambda --dz lambda/5 | loadlaser --a0 1 --length 2.5lambda --center 11lambda 2>/dev/null |
        pic-step --window --propagator split:6 --courant 1 --until 20000lambda --every 2000lambda | centroid >run.tsv
    [[ $(last step <run.tsv) == 100000 ]]
    for energy in $(column energy <run.tsv); do
        near "$energy" "$(first energy <run.tsv)" 1e-4
    done
}

@test "Gauss's law holds in a warm plasma that a window goes on loading, and the noise does not grow" {
    for speed in 0.4 1; do
        mkgrid --z 0:5um --dz 0.1um --x 0:2um --dx 0.2um | loadplasma --density 0.01nc --temperature 2keV --random |
            pic-step --window=$speed --steps 3000 --every-steps 250 | pic-stats >stats.tsv
        below "$(column gauss_error <stats.tsv | largest)" 1e-12
        below "$(column field_energy <stats.tsv | largest)" "0.1 * $(first kinetic_energy <stats.tsv)"
    done
}

@test "a 2 keV plasma that touches the absorber keeps its energy bounded, and Gauss's law" {
    mkgrid --z 0:2um --dz 0.05um --x 0:1um --dx 0.05um | loadplasma --density 0.05nc --temperature 2keV --random --ppc 8 |
        poisson | pic-step --steps 4000 --every-steps 500 | pic-stats >stats.tsv
    below "$(last particles <stats.tsv)" "$(first particles <stats.tsv)"
    below "$(column gauss_error <stats.tsv | largest)" 1e-12
    below "$(awk '/^[0-9]/ { print $3 + $4 }' stats.tsv | largest)" "1.01 * $(first kinetic_energy <stats.tsv)"
}

@test "a 2D pulse at lambda/8 lags light by 1/(k w0)^2/2 = 3.166e-5" {
    mkgrid --x 0:70um --dx 2um --z -30um:30um --dz lambda/8 --boundary x=mirror:absorb |
        loadlaser --a0 1 --waist 16um --length 10um --center 0 --focus 50um |
        pic-step --window --until 100um --every 100um | centroid >path.tsv
    near "$(calc "1 - ($(last z <path.tsv) - $(first z <path.tsv)) / (c * $(last time <path.tsv))")" 3.166e-5 0.01
}
