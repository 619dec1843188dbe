#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
cp "$(dirname "$0")/reference.tsv" .

{
    row run error
    for run; do
        row "$run" "$(columns z Ez <"runs/$run/axis.tsv" | against reference.tsv Ez | l2_error)"
    done
} >results.tsv

if [[ $SIZE == tiny ]]; then
    below 'Defaults, lambda/6 and three cells per waist: L2 error of Ez on the axis' "$(result default_6 error)" 0.15
fi
end_if_tiny
below 'Defaults, lambda/8: L2 error of Ez on the axis' "$(result default_8 error)" 0.02
above "The paper's error over that" "$(ratio paper_8 default_8 error)" 3
