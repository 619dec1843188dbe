#!/usr/bin/env bash
# The figures of expic-speed(7). Usage: bench.sh FMA_PEAK [PART...]
# Only ratios mean much on a shared machine, so each row alternates two short runs, and gives the medians of $ROUNDS.
#   PEER      Smilei's program
#   FBPIC     a Python that has FBPIC, and MKL to be fair to it
#             FBPIC_CELLS sets its cells per wavelength (40)
#   GPU_GBPS  the GPU's memory bandwidth (that of an A100)
#   BASELINE  a program that prints "particle_ns_per_step N", as a yardstick where Smilei is not at hand
pipelines=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=pipelines/checks.sh
source "$pipelines/checks.sh"
# shellcheck source=pipelines/speed/cases.sh
source "$pipelines/speed/cases.sh"
# shellcheck source=pipelines/speed/smilei.sh
source "$pipelines/speed/smilei.sh"

program() { realpath "$(command -v "$1")" 2>/dev/null || { echo "bench.sh: '$1' is not a program" >&2 && exit 1; }; }
fma_peak=$(program "$1")
PEER=${PEER:+$(program "$PEER")}
BASELINE=${BASELINE:+$(program "$BASELINE")}
FBPIC=${FBPIC:+$(realpath --no-symlinks "$(command -v "$FBPIC")")}
export OMP_NUM_THREADS=1 LC_ALL=C
scratch=$(mktemp -d)
trap 'status=$?; ((status == 0)) || cat "$scratch/log" >&3; rm -rf "$scratch"' EXIT
cd "$scratch"
exec 3>&2 2>log

median() { sort -g | awk '{ value[NR] = $1 } END { printf "%.4g", value[int((NR + 1) / 2)] }'; }

# compare WORK TARGET FIRST SECOND: each of the two is a command that prints a number.
compare() {
    local round first second
    for ((round = 0; round < ${ROUNDS:-5}; round++)); do
        first=$(eval "$3")
        second=$(eval "$4")
        row "$first" "$second" "$(calc "$first / $second")"
    done >rounds
    row "$1" "$(cut -f 1 rounds | median)" "$(cut -f 2 rounds | median)" "$(cut -f 3 rounds | median)" "$2"
}

# timing PHASE COLUMN OPTION...: a figure of --timings. Column 3 is in s (or MB), 4 in ns per cell-step, 5 per particle-step.
timing() {
    pic-step --timings "${@:3}" -o end.nc 2>&1 | awk -v phase="$1" -v column="$2" '$2 == phase { print $column; found = 1 } END { exit !found }'
}
per_particle() { timing total 5 --steps 4 "$@"; }
per_cell() { timing total 4 --steps 4 "$@"; }
megabytes() { timing memory 3 --steps 2 "$@"; }

# clock EXPRESSION COMMAND...: of the seconds `wall` and `cpu` that it takes. Its output goes to the file `output`.
clock() {
    local TIMEFORMAT='%R %U %S' times
    rm -f output
    times=$({ time "${@:2}" >output 2>>log; } 2>&1)
    awk "{ wall = \$1; cpu = \$2 + \$3; print $1 }" <<<"$times"
}

# The peer's figure, if there is a peer.
peer() { if [[ -n $PEER ]]; then "$@"; else echo 0; fi; }

part_wake() {
    compare 'Wake to 1%, CPU s: Smilei, ours' '>= 100' 'peer smilei_wake' 'clock cpu wake'
    row 'Its error in double and single' "$(cat output)" "$(wake --precision single)" - '<= 0.01'
}

# The slow runs are made once. FBPIC has the coarsest grid at which its error is no larger than ours.
part_cylinder() {
    ROUNDS=1 compare 'Round wake, CPU s: the whole 3D box, the cylinder' '>= 20' 'clock cpu round_wake 3d' 'clock cpu round_wake cylinder'
    row 'Its error behind the pulse' "$(cat output)" - - -
    [[ -n $FBPIC ]] || return 0
    ROUNDS=1 compare 'Round wake, CPU s: FBPIC, the cylinder' '>= 50' \
        "NUMBA_NUM_THREADS=1 MKL_NUM_THREADS=1 '$FBPIC' -B '$pipelines/fbpic/timed.py' ${FBPIC_CELLS:-40} | tee fbpic | cut -d ' ' -f 1" \
        'clock cpu round_wake cylinder'
    row 'Their errors behind the pulse' "$(cut -d ' ' -f 2 fbpic)" "$(cat output)" - -
}

part_steps() {
    thermal 'x y z' 64 32 >start.nc
    compare 'Dense 3D, ns per particle-step: Smilei, ours' '>= 2.5' 'peer smilei_thermal 3 64 32 8 on' 'per_particle start.nc'
    [[ -z $BASELINE ]] || compare 'Dense 3D: the baseline, ours' '>= 1' \
        "'$BASELINE' | awk '\$1 == \"particle_ns_per_step\" { print \$2 }'" 'per_particle start.nc'
    thermal 'x z' 512 32 >start.nc
    compare 'Dense 2D: Smilei, ours' '>= 3' 'peer smilei_thermal 2 512 32 16 on' 'per_particle start.nc'
    thermal 'x y z' 128 2 >start.nc
    compare 'Sparse 3D: Smilei, ours' '>= 1.5' 'peer smilei_thermal 3 128 2 32 off' 'per_particle start.nc'
}

# A step applies H eight times, and H takes 12 differences of 24 terms.
part_fields() {
    thermal_box 'x y z' 128 | mkbanded --order 24 | loadlaser --a0 1 --waist 5um --length 4um --center 12um >start.nc
    mkgrid --x 0:8um --nx 8 --y 0:8um --ny 8 --z 0:12.8um --nz 128 --boundary periodic | mkbanded --order 24 |
        loadlaser --a0 1 --length 2um >small.nc
    local level=
    ! grep -q avx512f /proc/cpuinfo || level=avx2
    compare 'H on 128^3 at order 24, GFLOP/s: ours, the 256-bit peak' '>= 0.5' \
        "calc \"8 * 576 / \$(timing fields 4 --steps 4 start.nc)\"" "${level:+EXPIC_VECTOR=$level} '$fma_peak'"
    compare 'The same on 8 x 8 x 128 cells, which fit the cache' - \
        "calc \"8 * 576 / \$(timing fields 4 --steps 300 small.nc)\"" "${level:+EXPIC_VECTOR=$level} '$fma_peak'"
}

part_single() {
    local state
    for state in "thermal 'x y z' 48 32" "thermal 'x y z' 96 2" "thermal 'x z' 384 32"; do
        eval "$state" >start.nc
        compare "$state, ns per particle-step: double, single" '>= 1.6' 'per_particle start.nc' \
            'per_particle --precision single start.nc'
    done
    compare 'The 2D wake, CPU s: double, single' '>= 1.6' 'clock cpu wake' 'clock cpu wake --precision single'
}

# The share of one thread's work that two threads do not share: the one that waits sleeps, and takes no CPU time.
serial_share() {
    local long short
    read -ra long <<<"$(OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive clock 'wall, cpu' pic-step --steps 22 "$@")"
    read -ra short <<<"$(OMP_NUM_THREADS=2 OMP_WAIT_POLICY=passive clock 'wall, cpu' pic-step --steps 2 "$@")"
    calc "2 * (${long[0]} - ${short[0]}) / (${long[1]} - ${short[1]}) - 1"
}

# What the machine gives two threads that share nothing.
side_by_side() {
    (mkdir -p other && cd other && per_cell "../$1" >/dev/null) &
    calc "$(per_cell "$1") / 2"
    wait $!
}

part_threads() {
    local state
    for state in "thermal 'x y z' 64 32" "thermal 'x y z' 96 32 --profile 'z < 1.92*um'" 'wakefield | pic-step --window --steps 0'; do
        eval "$state" >start.nc
        compare "$state, ns per cell-step: one thread, two" '>= 1.8' 'per_cell start.nc' 'OMP_NUM_THREADS=2 per_cell start.nc'
    done
    compare 'The same: one run alone, two runs side by side' - 'per_cell start.nc' 'side_by_side start.nc'
    ROUNDS=1 compare 'Share of that step in which one of two threads waits' - 'serial_share start.nc' 'echo 1'
}

# on RANKS FUNCTION ARGUMENT...: with pic-step under mpirun.
on() (
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ranks=$1
    # shellcheck disable=SC2317 # `timing` calls it
    pic-step() { mpirun --oversubscribe --stdin none -n "$ranks" pic-step "$@"; }
    "${@:2}"
)

part_ranks() {
    local state
    for state in "thermal 'x y z' 64 32" 'wakefield | pic-step --window --steps 0'; do
        eval "$state" >start.nc
        compare "$state, ns per cell-step: one process, two ranks" '>= 1.7' 'per_cell start.nc' 'on 2 per_cell start.nc'
        ROUNDS=1 compare 'The same, MB at the peak: the larger rank, one process' '<= 0.65' 'on 2 megabytes start.nc' 'megabytes start.nc'
    done
    compare 'The last: one run alone, two runs side by side' - 'per_cell start.nc' 'side_by_side start.nc'
}

# The model of expic-mpi(7). Two ranks time a part, and four, which are cut both ways, count its traffic.
part_prediction() {
    local columns slabs x z
    while read -r columns slabs; do
        x=$(((paper_cells[0] + columns - 1) / columns)) z=$(((paper_cells[2] + slabs - 1) / slabs))
        paper_part "$x" $((2 * z)) >two.nc
        paper_part $((2 * x)) $((2 * z)) >four.nc
        on 2 pic-step --timings --steps 0 two.nc -o end.nc 2>&1 | grep -q 'parts 2 along z'
        on 4 pic-step --timings --steps 2 four.nc -o end.nc 2>&1 | tee report | grep -c 'parts 2 along' | grep -qx 2
        row "$((columns * slabs)) ranks of $x x ${paper_cells[1]} x $z: ms of work, MB and messages per step" \
            "$(for _ in 1 2 3; do calc "250 * $(on 2 timing total 3 --steps 4 two.nc)"; done | median)" \
            "$(awk '$2 == "traffic" { print $3 "\t" $6 }' report)" -
    done <<<$'10 10\n25 10\n50 10\n50 20'
}

# Not among the usual parts. A stage of the series must move 18 values for each cell, and there are eight.
part_gpu() {
    local precision bytes=8
    for precision in double single; do
        thermal 'x y z' 128 32 >start.nc
        compare "Dense 3D in $precision precision, ns per particle-step: the GPU, one core" '1.5 ns in single' \
            "timing total 5 --steps 40 --device cuda --precision $precision start.nc" "per_particle --precision $precision start.nc"
        thermal_box 'x y z' 320 | loadlaser --a0 1 --waist 10um --length 8um >start.nc
        compare "The field update in $precision precision, GB/s: ours, \$GPU_GBPS" '>= 0.7' \
            "calc \"8 * 18 * $bytes / \$(timing fields 4 --steps 40 --device cuda --precision $precision start.nc)\"" "echo ${GPU_GBPS:-1555}"
        bytes=4
    done
}

part_window() {
    wakefield >start.nc
    wakefield closed >closed.nc
    compare 'Wakefield, ns per cell-step: with layers and window, closed' '<= 1.25' 'per_cell --window start.nc' 'per_cell closed.nc'
    ROUNDS=1 compare 'Wakefield, s: loading and poisson, 50 steps' '<= 1' 'clock wall wakefield' \
        "calc \"50 / 8 * \$(timing total 3 --steps 8 --window start.nc)\""
}

part_memory() {
    local cells per_cell
    while read -r cells per_cell; do
        thermal 'x y z' "$cells" "$per_cell" >start.nc
        ROUNDS=1 compare "$cells^3 cells of $per_cell particles, MB at the peak: ours, allowed" '<= 1' 'megabytes start.nc' \
            "calc '$cells^3 * (300 + 80 * $per_cell) / 1e6'"
    done <<<$'64 64\n160 1'
}

# tenfold WHAT: from small.nc to large.nc.
tenfold() {
    compare "Ten times the $1, ns per particle-step: large, small" '<= 1.2' 'per_particle large.nc' 'per_particle small.nc'
    ROUNDS=1 compare 'The same, MB: large, small' '<= 12' 'megabytes large.nc' 'megabytes small.nc'
}

part_scaling() {
    thermal 'x y z' 64 2 >small.nc
    thermal 'x y z' 138 2 >large.nc
    tenfold cells
    thermal 'x y z' 64 20 >large.nc
    tenfold particles
}

through_pipes() { dd if=start.nc bs=1M status=none | "$@" | cat; }

part_copying() {
    thermal 'x y z' 128 7 >start.nc
    compare "A state of $(($(stat -c %s start.nc) / 1000000)) MB from file to file, s: pic-step --steps 0, cat" '<= 4' \
        'rm -f end.nc; clock wall pic-step --steps 0 start.nc -o end.nc' 'clock wall cat start.nc'
    compare "The same with netCDF's own nccopy" - 'rm -f end.nc; clock wall nccopy start.nc end.nc' 'clock wall cat start.nc'
    compare 'The same between two pipes' '<= 4' 'clock wall through_pipes pic-step --steps 0' 'clock wall through_pipes cat'
    compare 'The same with dd, which only holds it whole' - \
        'clock wall through_pipes dd bs=1100M iflag=fullblock status=none' 'clock wall through_pipes cat'
}

parts=("${@:2}")
((${#parts[@]})) || parts=(wake cylinder steps fields single threads ranks prediction window memory scaling copying)
[[ -n $PEER ]] || echo "# Smilei's figures are 0, because PEER is not set."
row work first second ratio target
for part in "${parts[@]}"; do
    "part_$part"
done
