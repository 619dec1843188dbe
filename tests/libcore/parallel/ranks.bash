# What the tests under mpirun share. All ranks are on this machine, and talk through its memory alone.
load "${BASH_SOURCE[0]%/*}/../../helpers"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
export OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_orte_execute_quiet=1 OMPI_MCA_odls_base_sigkill_timeout=0
# MPI keeps much of its memory to the end.
[[ -z ${SANITIZED:-} ]] || export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0

LAUNCH=(mpirun --oversubscribe --bind-to none --stdin none -n)
# Where cores are few, the ranks stay on this shell's core. A rank that waits then yields to another, not to another test.
(($(env -u OMP_NUM_THREADS nproc) > 4)) || LAUNCH=(taskset --cpu-list "$(cut -d ' ' -f 39 /proc/$$/stat)" "${LAUNCH[@]}")

on() { timeout 300 "${LAUNCH[@]}" "$@"; }

# matches RANKS COMMAND...: they give the state that one process gives. Their messages are left in `messages`.
matches() {
    [[ $(cat alone.command 2>/dev/null) == "${*:2}" ]] || { "${@:2}" -o alone.nc && echo "${*:2}" >alone.command; }
    on "$@" -o shared.nc 2>messages || { cat messages && false; }
    pic-diff --tolerance 1e-10 alone.nc shared.nc
}

# in_turn RANKS COMMAND...: each command is run on the state so far, alone and by the ranks.
in_turn() {
    local command words input=()
    for command in "${@:2}"; do
        read -ra words <<<"$command"
        matches "$1" "${words[@]}" "${input[@]}"
        mv shared.nc state.nc
        rm alone.command
        input=(state.nc)
    done
}
