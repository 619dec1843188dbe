load ../physics/boost

@test "a plasma without a laser stays quiet for 20,000 steps, at any boost" {
    for gamma in 5 20 50; do
        stays_quiet $gamma 20000 1
        # The same plasma stays in the box. It has four cells, and ends short of the layer, as without a window.
        stays_quiet $gamma 20000 1e-9 --profile "z < 0.8*um * $gamma^2"
    done
}

@test "a Gaussian pulse diffracts over two Rayleigh lengths as theory says, in 2D and in a cylinder" {
    peak() { pic-slice --table --keep Ex --at "$1" "$2" | column Ex | awk '{ sum += $1^2 } END { print sum }'; }
    travel=$(calc '2 * pi * 8e-6^2 / 0.8e-6')m
    mkgrid --x -48um:48um --dx 2um --z -24um:0 --dz lambda/6 | loadlaser --a0 1 --waist 8um --length 4um --center -12um --focus -12um -o flat.nc
    pic-step --window --boost 10 --until "$travel" flat.nc -o end.nc
    near "$(peak x=0 end.nc)" "$(peak x=0 flat.nc) / sqrt(5)" 0.003
    mkgrid --r 0:48um --dr 2um --z -24um:0 --dz lambda/6 | loadlaser --a0 1 --waist 8um --length 4um --center -12um --focus -12um -o round.nc
    pic-step --window --boost 10 --until "$travel" round.nc -o end.nc
    near "$(peak x=0,y=0 end.nc)" "$(peak x=0,y=0 round.nc) / 5" 0.003
}

@test "chirped, twisted and circular pulses enter as they are" {
    export PULSE_AT=-10um
    mkgrid --x -24um:24um --dx 1um --stretch x=2:8um:8um --z -20um:0 --dz lambda/8 |
        short_pulse --a0 1 --waist 6um --chirp 20fs2 --polarization y -o start.nc
    enters 3 Ey Bx Bz
    export PULSE_AT=-7um
    mkgrid --r 0:20um --dr 1um --modes 3 --z -14um:0 --dz lambda/8 | short_pulse --a0 1 --waist 6um --laguerre 0,1 -o start.nc
    enters 3 Ex Ez By Bz
    mkgrid --x -12um:12um --dx 2um --y -12um:12um --dy 2um --boundary x=periodic,y=periodic --layer 8 --z -14um:0 --dz lambda/6 |
        short_pulse --a0 1 --waist 5um --polarization left -o start.nc
    enters 3 Ex Ey Ez Bz
}

@test "a bunch from ionisation injection is handed over with its charge, energy and emittance" {
    mkgrid --x 0:28um --dx 1um --layer 8 --boundary x=mirror:absorb --z -28um:0 --dz lambda/8 |
        loadlaser --a0 2.3 --waist 10um --duration 16fs --center -10um --focus 30um --polarization y |
        loadplasma --density 4e18cm-3 --ramp 0:0,20um:1 --ppc 1,1 --profile '1+0.25*min(r/(10*um),2)^2' |
        loadplasma --element N --charge-state 5 --immobile --density 1e16cm-3 --ramp 20um:0,30um:1,50um:1,60um:0 --profile 'r<6*um' \
            --ppc 4,2 --electrons beam |
        pic-step --window --until 200um -o start.nc
    both auto --until 600um
    near "$(of_beam boosted.nc charge)" "$(of_beam plain.nc charge)" 0.02
    near "$(of_beam boosted.nc mean_energy)" "$(of_beam plain.nc mean_energy)" 0.03
    near "$(of_beam boosted.nc emittance_x)" "$(of_beam plain.nc emittance_x)" 0.1
}

@test "a bunch drives the same wake in a boosted cylinder" {
    mkgrid --r 0:60um --dr 2um --modes 1 --layer 8 --z -90um:0 --dz 1um | loadplasma --density 4e17cm-3 --ramp 0:0,400um:1 |
        loadbeam --charge 30pC --energy 1GeV --sigma-z 6um --sigma-r 6um --emittance 5um --center -25um --count 3000 | poisson -o start.nc
    both 5 --window --until 700um
    below "$(distance Ez --at x=0,y=0)" 0.015
    below "$(distance electrons_density --at y=0)" 0.015
    below "$(distance beam_density --at y=0)" 0.03
    near "$(gain boosted.nc)" "$(gain plain.nc)" 0.01
}

@test "a cut while the frames are collected gives what pic-slice cuts from whole ones" {
    small_wake >flat.nc
    mkgrid --r 0:12um --dr 1.5um --layer 8 --z -16um:0 --dz lambda/6 | short_pulse --a0 1 --waist 5um | thin_plasma |
        witness --charge 1pC --sigma-r 1um | poisson -o round.nc
    for state in flat.nc round.nc; do
        pic-step --window --boost 5 --until 30um $state -o whole.nc
        for cut in '--keep Ey,electrons_density --at x=3um --stride z=2' '--keep beam --where id<9'; do
            read -ra options <<<"$cut"
            pic-step --window --boost 5 --until 30um "${options[@]}" $state | pic-diff --tolerance 1e-5 - <(pic-slice "${options[@]}" whole.nc)
        done
    done
}

@test "memory does not grow with the number of frames" {
    column_box | short_pulse --a0 1 | thin_plasma -o start.nc
    peak() { pic-step --window --boost 10 --until 200um --timings "$@" start.nc 2>&1 >/dev/null | awk '$2 == "memory" { print $3 }'; }
    # 250 frames of 500 records with 2 kB each are under way at once.
    below "$(peak --every-steps 20)" "$(peak) + 5"
}
