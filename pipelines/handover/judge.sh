#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

{
    row run charge energy spread emittance_x emittance_y seconds
    for boost in 1 auto; do
        row $boost "$(columns charge mean_energy energy_spread emittance_x emittance_y <"runs/$1/bunch-$boost.tsv" |
            awk -v OFS='\t' 'END { print -1e12 * $1, $2 / 1.602176634e-13, $3 / 1.602176634e-13, 1e6 * $4, 1e6 * $5 }')" \
            "$(awk '{ print $1 + $2 }' "runs/$1/cpu-$boost.txt")"
    done
} >results.tsv

agrees() { near "$1: the $2 after a hand-over, against the run without a boost" "$(result auto "$2")" "$(result 1 "$2")" "$3"; }
agrees "$1" charge 2
agrees "$1" energy 3
agrees "$1" emittance_x 10
end_if_tiny
agrees "$1" emittance_y 10
