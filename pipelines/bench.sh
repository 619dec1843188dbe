#!/usr/bin/env bash
# Times thermal plasmas on one thread. Usage: bench.sh FMA_PEAK [BASELINE]
# BASELINE is a program that prints "particle_ns_per_step N". It runs in turn with each case, because only ratios
# within one run mean much on a shared machine. Every figure is the median of $ROUNDS.
set -euo pipefail
fma_peak=$1 baseline=${2:-} rounds=${ROUNDS:-5}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A periodic plasma at nc and kT = 0.01 mc², with cells of 0.2 c/ω. This wavelength makes c/ω one micron.
prepare() {
    local axes=$1 cells=$2 per_cell=$3 options=()
    for axis in $axes; do
        options+=("--$axis" "0:$((200 * cells))nm" "--n$axis" "$cells")
    done
    mkgrid --wavelength 6.283185307179586um --boundary periodic "${options[@]}" |
        loadplasma --density 1nc --temperature 5110eV --random --ppc "$per_cell" -o "$scratch/start.nc"
}

# The operations of a cell in the field update: 8 applications of H, with 4 differences along each axis.
field_operations() {
    local taps=0
    for axis in $1; do
        taps=$((taps + $([[ $axis == z ]] && echo 24 || echo 8)))
    done
    echo $((8 * 4 * 2 * taps))
}

measure() {
    local other=nan
    [[ -z $baseline ]] || other=$("$baseline" | awk '$1 == "particle_ns_per_step" { print $2 }')
    OMP_NUM_THREADS=1 pic-step --courant 0.5 --steps 4 --timings "$scratch/start.nc" -o "$scratch/end.nc" 2>&1 |
        awk -v peak="$("$fma_peak")" -v operations="$1" -v other="$other" '
            $2 == "total" { step = $5; cell = $4 }
            $2 == "particles" { particles = $5 }
            $2 == "fields" { fields = $4 }
            $2 == "memory" { print step, particles, cell, fields, operations / fields / peak, $3, other == "nan" ? other : step / other }'
}

median() {
    cut -d ' ' -f "$1" "$scratch/rounds" | sort -g | awk '{ value[NR] = $1 } END { printf "\t%.4g", value[int((NR + 1) / 2)] }'
}

run_case() {
    prepare "${@:2}"
    for ((round = 0; round < rounds; round++)); do
        measure "$(field_operations "$2")"
    done >"$scratch/rounds"
    printf '%s' "$1"
    for column in 1 2 3 4 5 6 7; do
        median $column
    done
    echo
}

cat <<TEXT
# step, particles: ns per particle-step, of the whole step and of the particles' part
# cell, fields: ns per cell-step, of the whole step and of the field update
# fma_share: of the field update, out of a peak of $("$fma_peak") GFLOP/s
# memory: MB at the peak
# to_baseline: step over the baseline's ns per particle-step
TEXT
printf 'case\tstep\tparticles\tcell\tfields\tfma_share\tmemory\tto_baseline\n'
run_case dense-3d 'x y z' 64 32
run_case sparse-3d 'x y z' 128 2
run_case dense-2d 'x z' 512 32
