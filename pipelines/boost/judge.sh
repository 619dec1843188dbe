#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

# distance RUN COLUMN: from the run without a boost, in L2.
distance() { paste <(columns "$2" <"runs/$1/plane.tsv") <(columns "$2" <"runs/${1%_*}_1/plane.tsv") | l2_error; }

gain() { calc "$(columns mean_energy <"runs/$1/$2.tsv") / 1.602176634e-13 - 200"; }

# cost RUN: its CPU seconds; those of the particles; the cell-steps; the particle-steps.
cost() {
    awk -v OFS='\t' '$2 == "particles" { particles = $3 } $2 == "total" { total = $3; cells = 1e9 * $3 / $4; pushed = 1e9 * $3 / $5 }
        $2 == "cpu" { print $3 + $4, particles / total * ($3 + $4), cells, pushed }' "runs/$1/timings.txt"
}

{
    row run wake density witness_gain load_gain witness_emittance load_emittance seconds particle_seconds cell_steps particle_steps
    for run; do
        row "$run" "$(distance "$run" Ez)" "$(distance "$run" electrons_density)" "$(gain "$run" witness)" "$(gain "$run" load)" \
            "$(columns emittance_x <"runs/$run/witness.tsv")" "$(columns emittance_x <"runs/$run/load.tsv")" "$(cost "$run")"
    done
} >results.tsv

# The gain in time if a cell-step and a particle-step cost what they do without a boost.
allowed() {
    local seconds particles
    seconds=$(result 2d_1 seconds) particles=$(result 2d_1 particle_seconds)
    calc "$seconds / (($seconds - $particles) * $(ratio "$1" 2d_1 cell_steps) + $particles * $(ratio "$1" 2d_1 particle_steps))"
}

for run; do
    [[ $run != *_1 ]] || continue
    name="${run%_*}, gamma ${run#*_}"
    below "$name: L2 distance of Ez from the run without a boost" "$(result "$run" wake)" "$(sized 0.03 0.015 0.015)"
    below 'and of the density' "$(result "$run" density)" 0.015
    [[ $SIZE != tiny ]] || continue
    for bunch in witness load; do
        near "and the energy gain of the $bunch, in MeV" "$(result "$run" ${bunch}_gain)" "$(result "${run%_*}_1" ${bunch}_gain)" 1
        near 'and its emittance' "$(result "$run" ${bunch}_emittance)" "$(result "${run%_*}_1" ${bunch}_emittance)" 3
    done
    [[ $run == 2d_* ]] || continue
    above 'and the gain in time, against half of what the steps allow' "$(ratio 2d_1 "$run" seconds)" "$(allowed "$run") / 2"
done
end_if_tiny
above 'The gain in time at gamma 10' "$(ratio 2d_1 2d_10 seconds)" 50
