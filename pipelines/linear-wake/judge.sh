#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

wake() {
    columns y z Ez Ey Bx <"runs/$1/plane.tsv" | awk -v OFS='\t' '$1 >= 0 && $1 < 25e-6 { print $1, $2, $3, $4 + 299792458 * $5 }' |
        awk -v pulse="$(sized 38e-6 74e-6 74e-6)" -f "$(dirname "$0")/theory.awk"
}

# error RUN FIELD: the multiple of the theory that fits the plane best, less 1.
error() {
    columns "$2" "expected_$2" <"wake-$1.tsv" | awk '{ fit += $1 * $2; norm += $2^2 } END { print fit / norm - 1 }'
}

{
    row run Ez force Ez_l2 force_l2
    for run; do
        { row y z Ez force expected_Ez expected_force && wake "$run"; } >"wake-$run.tsv"
        row "$run" "$(error "$run" Ez)" "$(error "$run" force)" "$(columns z Ez expected_Ez <"wake-$run.tsv" | l2_error)" \
            "$(columns z force expected_force <"wake-$run.tsv" | l2_error)"
    done
} >results.tsv

for field in Ez force; do
    below "Defaults, lambda/8: relative error of ${field/force/Ey + cBx}" "$(result default_8 $field)" "$(sized 0.05 0.02 0.02)"
    below 'and in the cylinder' "$(result cylinder_8 $field)" "$(sized 0.05 0.02 0.02)"
done
end_if_tiny
for field in Ez force; do
    within "Paper, lambda/8: that of ${field/force/Ey + cBx}, which it gives as 18%" "$(result paper_8 $field)" -0.20 -0.16
done
within 'With shape 1: that of Ez, which it gives as 10%' "$(result shape1_8 Ez)" -0.12 -0.08
near 'Halving dz cuts the error by' "$(ratio paper_8 paper_16 Ez)" 4 25
near 'Supersampling cuts it by' "$(ratio paper_8 super_8 Ez)" 4 25
