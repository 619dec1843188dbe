# shellcheck disable=SC2016 # each rank's shell expands its own variables
load ranks

# A process that MPI does not take for a rank needs no daemon.
export OMPI_MCA_ess_singleton_isolated=1

# mixed_up WORDS SCRIPT: two ranks that run it, with their number in r, are refused once and write nothing.
mixed_up() {
    run -1 on 2 bash -c "r=\$OMPI_COMM_WORLD_RANK; $2"
    [[ $(grep -c -- "$1" <<<"$output") == 1 && -z $(find . -name 'end*') ]]
}

@test "ranks with different jobs are refused" {
    for r in 0 1; do
        line | loadlaser --a0 $((r + 1)) --length 2um -o case$r.nc
        mkdir folder$r && cp case$r.nc folder$r/start.nc
    done
    mixed_up "rank 0 was given 'pic-step .*case0.nc.* rank 1 'pic-step .*case1.nc.*EXPIC_MPI=off" 'pic-step --steps 1 case$r.nc -o end$r.nc'
    mixed_up 'loadplasma: ranks share one job' 'loadplasma --density 0.0${r}1nc case0.nc -o end.nc'
    mixed_up 'folder0/start.nc.*folder1/start.nc' 'cd folder$r; poisson start.nc -o "$OLDPWD/end.nc"'
    # This is how a name on each machine's own disk looks.
    mixed_up 'different files under this name' 'exec 7<case$r.nc; pic-slice --keep Ex /dev/fd/7 -o end.nc'
    EXPIC_MPI=off on 2 bash -c 'r=$OMPI_COMM_WORLD_RANK; pic-step --steps 1 case$r.nc -o end$r.nc'
    pic-step --steps 1 case1.nc | pic-diff - end1.nc
}

@test "ranks in different folders share a job whose files are the same" {
    mkdir folder0 folder1
    line | loadlaser --a0 1 --length 2um -o start.nc
    on 2 bash -c 'cd folder$OMPI_COMM_WORLD_RANK; pic-step --steps 1 ../start.nc -o "$OLDPWD/end.nc"'
    pic-step --steps 1 start.nc | pic-diff --tolerance 1e-10 - end.nc
}

@test "a rank that MPI does not join to those of the launcher is refused, in every tool that shares a state" {
    launchers=(PMI_SIZE SLURM_STEP_NUM_TASKS MV2_COMM_WORLD_SIZE) n=0
    for tool in mkgrid mkbanded loadlaser loadplasma loadbeam loadfield poisson pic-step pic-slice; do
        variable=${launchers[n++ % 3]}
        run -1 env "$variable=4" "$tool" -o out.nc
        [[ $output == *"$tool: the launcher has started 4 ranks ($variable), but MPI has joined only 1"* ]]
    done
    PMI_SIZE=4 EXPIC_MPI=on refused 1 'has joined only 1' mkgrid --z 0:1um --nz 64 -o out.nc
    [[ ! -e out.nc ]]
    PMI_SIZE=4 EXPIC_MPI=off mkgrid --z 0:1um --nz 64 -o out.nc
    # mpirun within a job of Slurm has the last word.
    SLURM_STEP_NUM_TASKS=4 on 2 mkgrid --z 0:40um --nz 400 -o out.nc
}

@test "a rank that is bound to fewer cores than its threads could use says so" {
    (($(env -u OMP_NUM_THREADS nproc) > 1)) || skip 'there is only one core'
    bound() { timeout 60 mpirun --oversubscribe --stdin none --bind-to hwthread:overload-allowed -n "$1" mkgrid --z 0:40um --nz 400 -o out.nc 2>&1; }
    [[ $(OMP_NUM_THREADS=2 bound 2 | grep -c 'warning: a rank has 2 threads, but is bound to 1 core; give mpirun --bind-to none') == 1 ]]
    (unset OMP_NUM_THREADS && bound 1) | grep 'the rest stay idle; give it --bind-to none'
    [[ -z $(OMP_NUM_THREADS=1 bound 1) && -z $(OMP_NUM_THREADS=2 on 2 mkgrid --z 0:40um --nz 400 -o out.nc 2>&1) ]]
}
