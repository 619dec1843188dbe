# bats file_tags=long
load ../helpers

# The L2 error of Ez on the axis. The wake is symmetric, so half of Smilei's periodic box will do.
error_from_smilei() {
    mkgrid --x 0:20lambda --dx lambda/2 --z 0:80lambda --dz lambda/8 --boundary x=mirror |
        loadlaser --a0 2 --waist 5lambda --length 4lambda --center 14lambda --polarization y --phase -90deg |
        loadplasma --density 0.01nc --ramp 26lambda:0,36lambda:1 --ppc 2,2 |
        poisson | pic-step --until 50lambda "$@" | destagger -o wake.nc
    values wake.nc Ez -d x,0 -d z,31.99e-6,56.01e-6 >ours.txt
    column Ez <"$ROOT/pipelines/smilei/reference.tsv" >smilei.txt
    [[ $(wc -l <ours.txt) == 241 && $(wc -l <smilei.txt) == 241 ]] || return
    paste ours.txt smilei.txt | awk '{ sum += ($1 / 4.013376e12 - $2)^2; all += $2^2 } END { print sqrt(sum / all) }'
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

@test "1e18 cm-3 gives a wake of period 33.39 um" {
    mkgrid --z -100um:0 --dz lambda/8 | loadlaser --a0 0.01 --length 7um --center -22um |
        loadplasma --density 1e18cm-3 --ramp 0:0,2um:1 | pic-step --window --until 105um -o wake.nc
    paste <(values wake.nc z_half -d z_half,8e-6,60e-6) <(values wake.nc Ez -d z_half,8e-6,60e-6) >wake.txt
    near "$(awk 'previous * $2 < 0 { zero[n++] = $1 - 1e-7 * $2 / ($2 - previous) } { previous = $2 }
                 END { print zero[2] - zero[0] }' wake.txt)" 33.39e-6 1e-3
}
