#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
cp "$(dirname "$0")/reference.tsv" .

# Under the pulse, FBPIC's Ez has noise at the laser's frequency, which symmetry forbids on the axis, and which its
# extrapolation magnifies. A mean over one wavelength, which is eight points, removes that.
cycle_mean() {
    awk '{ ours[NR] = $2; theirs[NR] = $3; a += $2 - ours[NR - 8]; b += $3 - theirs[NR - 8] } NR >= 8 { print $1, a, b }'
}

# errors NAME: of z and two curves on standard input.
errors() {
    local curves
    curves=$(cat)
    row "$1" "$(awk '$1 <= 20' <<<"$curves" | l2_error)" "$(cycle_mean <<<"$curves" | l2_error)" "$(l2_error <<<"$curves")"
}

{
    row run behind cycle_mean whole
    for run; do
        columns z Ez <"runs/$run/axis.tsv" | against reference.tsv Ez | errors "$run"
    done
    columns z N16 N24 Ez <reference.tsv | awk '{ print $1, $3 + ($3 - $2) / (1.5^2 - 1), $4 }' | errors coarser_reference
} >results.tsv

if [[ $SIZE == tiny ]]; then
    below 'Defaults, lambda/6 and three cells per waist: L2 error of Ez on the axis' "$(result default_6 whole)" 0.15
fi
end_if_tiny
below 'Defaults, lambda/8: L2 error of Ez on the axis, behind the pulse' "$(result default_8 behind)" 0.02
below 'and all along, in the mean over a wavelength' "$(result default_8 cycle_mean)" 0.02
below "and all along as it is, against FBPIC's own doubt" "$(result default_8 whole)" "$(result coarser_reference whole)"
above "The paper's error over the defaults'" "$(ratio paper_8 default_8 behind)" 3
below 'The cylinder, lambda/8: L2 error of Ez on the axis, behind the pulse' "$(result cylinder_8 behind)" 0.02
below 'and its L2 distance from the 3D run, all along' \
    "$(paste <(columns Ez <runs/cylinder_8/axis.tsv) <(columns Ez <runs/default_8/axis.tsv) | l2_error)" 0.01
