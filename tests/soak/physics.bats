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
