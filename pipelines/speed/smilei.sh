# shellcheck shell=bash
# The same work for Smilei, whose program is $PEER. The patches and the vectorisation are the fastest that were tried.

# smilei_step STEPS: the seconds per step of the namelist on standard input.
smilei_step() {
    {
        echo "common = dict(interpolation_order=2, solve_poisson=False, print_expected_disk_usage=False, number_of_timesteps=$1)"
        echo "electrons = dict(name='electrons', mass=1, charge=-1, pusher='boris')"
        cat
    } >namelist.py
    "$PEER" namelist.py | awk -v steps="$1" '$1 == "Time_in_time_loop" { print $2 / steps; found = 1 } END { exit !found }'
}

# smilei_thermal DIMENSIONS CELLS PER_CELL PATCH VECTORISATION: ns per particle-step.
smilei_thermal() {
    local seconds
    seconds=$(smilei_step 4 <<NAMELIST
Main(geometry='$1Dcartesian', cell_length=[0.2] * $1, number_of_cells=[$2] * $1, number_of_patches=[$2 // $4] * $1,
     timestep=0.1, EM_boundary_conditions=[['periodic']], **common)
Vectorization(mode='$5')
Species(position_initialization='random', momentum_initialization='maxwell-juettner', temperature=[0.01],
        particles_per_cell=$3, number_density=1, boundary_conditions=[['periodic']], **electrons)
NAMELIST
    )
    calc "1e9 * $seconds / ($2^$1 * $3)"
}

# The seconds of its time loop on the wake, with dz = λ/72 and dx = λ/4. That leaves 1.5%, so 1% takes longer. This times
# 20 of the 3637 steps. Plasma that the pulse has not reached can stay frozen, so only the share that moves on average,
# 55%, is there.
smilei_wake() {
    local seconds
    seconds=$(smilei_step 20 <<'NAMELIST'
wave = 6.283185307179586
Main(geometry='2Dcartesian', cell_length=[wave / 72, wave / 4], number_of_cells=[80 * 72, 160], number_of_patches=[32, 4],
     timestep=0.99 * wave / 72, EM_boundary_conditions=[['silver-muller'], ['periodic']], **common)
Species(position_initialization='regular', momentum_initialization='cold', particles_per_cell=4,
        number_density=trapezoidal(0.01, xvacuum=26 * wave, xplateau=0.55 * 54 * wave),
        boundary_conditions=[['remove'], ['periodic']], **electrons)
NAMELIST
    )
    calc "3637 * $seconds"
}
