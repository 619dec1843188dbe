load ranks

@test "poisson is shared between any walls, and on a stretched grid" {
    for box in '--boundary periodic' '--boundary x=mirror,z=conductor:absorb' '--boundary x=conductor:mirror,z=mirror --stretch x=2:1um:2um'; do
        read -ra options <<<"$box"
        mkgrid --x 0:6um --dx 0.25um --z 0:3um --dz 0.1um "${options[@]}" |
            loadplasma --density 0.001nc --random --bare | loadplasma --particle proton --density 0.001nc --bare -o charged.nc
        rm -f alone.command
        matches 4 poisson charged.nc
    done
    line | loadplasma --density 0.001nc --bare --profile 'z < 9*um' -o slab.nc
    matches 3 poisson slab.nc
}

# fails STATUS WORDS RANKS COMMAND...: with one message, and no file.
fails() {
    local status=0
    on "${@:3}" 2>messages || status=$?
    cat messages
    ((status == $1)) && [[ $(grep -v 'the time step is\|warning' messages | grep -c "^$4: ") == 1 && ! -e out.nc ]]
    grep -qF -- "$2" messages
}

@test "what ranks cannot share is refused once, with the reason" {
    line --boundary periodic -o box.nc
    mkbanded --spectral box.nc -o spectral.nc
    fails 1 'ranks cannot share them' 3 pic-step --steps 1 spectral.nc -o out.nc
    fails 1 'ranks cannot share them' 2 pic-step --steps 1 --propagator psatd box.nc -o out.nc
    fails 1 'put %04d in the name' 2 pic-step --steps 2 --every-steps 1 box.nc -o out.nc
    fails 2 'cannot write to a pipe' 2 pic-step --steps 1 box.nc
    fails 1 'cannot read a pipe' 2 pic-step --steps 1 -o out.nc
    fails 2 "did you mean --steps" 3 pic-step --stpes 1 box.nc -o out.nc
    fails 1 'use fewer ranks' 4 mkgrid --z 0:1um --nz 20 --boundary periodic -o out.nc
}

@test "an error on one rank ends all, with one message" {
    line | loadplasma --density 0.001nc -o start.nc
    ncap2 -s 'Ey(700)=nan' start.nc damaged.nc
    fails 1 'Ey holds a value that is not finite' 3 pic-step --steps 1 damaged.nc -o out.nc
    loadfield --external --Ez 't > 1*fs && z > 30*um ? 1e300 : 0' --Bx 't > 1*fs && z > 30*um ? 1e300 : 0' start.nc -o wild.nc
    fails 1 'has blown up' 4 pic-step --steps 100 --checkpoint saved.nc wild.nc -o out.nc
    fails 1 'cannot write start.nc/out.nc' 2 pic-step --steps 1 start.nc -o start.nc/out.nc
}

@test "a signal to one rank, or to mpirun, checkpoints all at the same step" {
    line | loadlaser --a0 1 --length 2um | loadplasma --density 0.001nc --temperature 1keV | pic-step --steps 0 -o start.nc
    for target in rank launcher; do
        rm -f saved.nc
        "${LAUNCH[@]}" 3 pic-step --steps 100000000 --max-walltime 2min --checkpoint saved.nc --checkpoint-steps 50 start.nc -o out.nc 2>messages &
        launcher=$!
        until [[ -e saved.nc ]] || ! kill -0 $launcher; do sleep 0.05; done
        kill -s USR1 "$([[ $target == launcher ]] && echo $launcher || pgrep -n -P $launcher)"
        status=0
        wait $launcher || status=$?
        [[ $status == 3 && $(grep -c 'stopped early by SIGUSR1' messages) == 1 ]]
        pic-step --steps "$(centroid saved.nc | last step)" start.nc | pic-diff --tolerance 1e-10 - saved.nc
    done
}

@test "a plain tool needs no MPI, and tools in a script that mpirun starts run on their own" {
    [[ $(ldd "$(command -v pic-step)") != *mpi* ]]
    # shellcheck disable=SC2016 # each rank's shell expands it
    on 2 bash -c 'mkgrid --z 0:1um --nz $((OMPI_COMM_WORLD_RANK + 4)) | pic-step --steps 1 -o case$OMPI_COMM_WORLD_RANK.nc'
    differ case0.nc case1.nc
    mkdir bin
    cp "$(command -v pic-step)" bin
    EXPIC_MPI=on PATH=$PWD/bin:$PATH refused 1 'built without MPI' pic-step --steps 1 case0.nc -o out.nc
}
