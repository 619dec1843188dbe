# bats file_tags=long
load long-runs

# `make soak` has this wake with other methods, and a 3D one that is finer than the tiny linear-wake benchmark.
@test "the nonlinear 2D wake meets Smilei's to 1% at lambda/8" {
    below "$(error_from_smilei)" 0.01
}

@test "1e18 cm-3 gives a wake of period 33.39 um" {
    mkgrid --z -100um:0 --dz lambda/8 | loadlaser --a0 0.01 --length 7um --center -22um |
        loadplasma --density 1e18cm-3 --ramp 0:0,2um:1 | pic-step --window --until 105um -o wake.nc
    paste <(values wake.nc z_half -d z_half,8e-6,60e-6) <(values wake.nc Ez -d z_half,8e-6,60e-6) >wake.txt
    near "$(awk 'previous * $2 < 0 { zero[n++] = $1 - 1e-7 * $2 / ($2 - previous) } { previous = $2 }
                 END { print zero[2] - zero[0] }' wake.txt)" 33.39e-6 1e-3
}
