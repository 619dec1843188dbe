# bats file_tags=long
load cylinder

# `make soak` has the other four, and the noise in full.
@test "the modes of a conducting cylinder ring at Bessel's frequencies, and converge at the stencil's order" {
    converges Ez 0 14.9309177085
    converges Bz 1 14.8635886339
    converges Bz 2 16.3475223183
    converges Ez 3 19.4094152264
}

@test "noise in a cylinder never grows with a PML and a window" {
    noise_energy 3000 1 3 | never_rises
}

@test "a hot plasma in three modes keeps Gauss's law, also on a stretched grid and with each shape" {
    for shape in 1 2 3 4; do
        pipe --modes 3 --stretch r=2:1um:2um | mkbanded --shape $shape | loadplasma --density 0.01nc --temperature 200keV --random |
            loadbeam --charge 1pC --gamma 5 --sigma-z 0.3um --sigma-r 0.02um --emittance 0.01um --count 200 |
            poisson | pic-step --steps 100 -o hot.nc
        below "$(pic-stats hot.nc | last gauss_error)" 1e-10
    done
}

# The total energy after 2000 steps over that at the start, minus 1. A cell is two Debye lengths wide.
energy_drift() {
    loadplasma --density 0.01nc --temperature 3keV "$@" | pic-step --steps 2000 --every-steps 2000 | pic-stats |
        columns field_energy kinetic_energy | awk 'NR == 1 { start = $1 + $2 } END { print ($1 + $2) / start - 1 }'
}

@test "a warm plasma between conducting walls keeps its energy as well as in 3D" {
    round=$(mkgrid --r 0:1.6um --nr 8 --z 0:1.6um --nz 8 --boundary conductor | energy_drift --ppc 2,4,2)
    square=$(mkgrid --x 0:1.6um --nx 8 --y 0:1.6um --ny 8 --z 0:1.6um --nz 8 --boundary conductor | energy_drift --ppc 2,2,2)
    echo "$round $square"
    below "$round" "2 * abs($square)"
}

# Summed along z, the field is that of a line charge, whatever the noise of the sample is.
@test "a bunch of a tenth of a cell has its field to 1% from ten cells out" {
    mkgrid --r 0:30um --dr 1um --z -40um:40um --dz 1um |
        loadbeam --charge 10pC --gamma 1000 --sigma-z 6um --sigma-r 0.1um --center 0 | poisson -o bunch.nc
    for state in "cat" "pic-step --window --until 40um"; do
        $state <bunch.nc | pic-slice --table --keep Ex --at y=0 | columns x Ex |
            awk '$1 > 9.9e-6 { sum[$1] += $1 * $2 * 1e-6 } END { for (x in sum) print sum[x] }' >lines.txt
        below "$(worst_deviation '-10e-12 / (2 * pi * 8.8541878128e-12)' <lines.txt)" 0.01
    done
}

@test "a round wake feeds no other mode, and its particles form no spokes" {
    mkgrid --r 0:40um --dr 2um --z -100um:30um --dz 2um --modes 3 |
        loadplasma --name driver --density 1e17cm-3 --bare --drift 0,0,1000 --profile '(r < 15*um && abs(z) < 24*um) * exp(-(r/(6*um))^2 - (z/(10*um))^2)' |
        loadplasma --density 1e17cm-3 --ramp 30um:0,50um:1 | poisson | pic-step --window --until 160um -o wake.nc
    above "$(mode_energy wake.nc 0)" 1e-6
    below "$(calc "$(mode_energy wake.nc 1) + $(mode_energy wake.nc 2)")" "1e-12 * $(mode_energy wake.nc 0)"
    # Each ring has 8 particles, so spokes would show in the multiples of that.
    for m in 8 16; do
        below "$(pic-slice --table --keep electrons wake.nc | columns x y w |
            awk -v m=$m '{ re += $3 * cos(m * atan2($2, $1)); im += $3 * sin(m * atan2($2, $1)); all += $3 } END { print sqrt(re^2 + im^2) / all }')" 0.01
    done
}
