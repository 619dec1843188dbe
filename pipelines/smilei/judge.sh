#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
cp "$(dirname "$0")"/{reference,yee}.tsv .

{
    row run method cells error
    for run; do
        row "$run" "${run%_*}" "${run#*_}" "$(columns z Ez <"runs/$run/axis.tsv" | against reference.tsv Ez | l2_error)"
    done
} >results.tsv

below 'Defaults, lambda/8: L2 error of Ez on the axis' "$(result default_8 error)" 0.01
end_if_tiny
below 'Defaults, lambda/16' "$(result default_16 error)" 0.01
below "Paper, lambda/16, against Smilei's own error there" "$(result paper_16 error)" 0.1267
near 'Paper: halving dz cuts the error by' "$(ratio paper_8 paper_16 error)" 4 25
