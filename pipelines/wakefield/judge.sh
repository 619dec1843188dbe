#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
density=1.1149e25 pulse=$(sized 90e-6 180e-6 180e-6)

# In the 10 um behind the pulse: the mean density on the axis from 3 to 7 um behind it, and the farthest that the cavity
# reaches from the axis, where the density comes back to that of the plasma.
bubble() {
    columns x z electrons_density <"runs/$1/plane.tsv" | awk -v density=$density -v pulse="$pulse" '
        { behind = (pulse - $2) * 1e6; x = $1 * 1e6; n = $3 / density }
        x < -1e-6 || behind < 3 || behind > 7 { next }
        x < 1e-6 { sum += n; count++ }
        n >= 1 && !($2 in edge) && x > 1 { edge[$2] = x - (x - last_x[$2]) * (n - 1) / (n - last_n[$2]) }
        { last_x[$2] = x; last_n[$2] = n }
        END { for (z in edge) if (edge[z] > radius) radius = edge[z]; print sum / count "\t" radius }'
}

# The charge in pC, on both sides of the mirror, and the mean and highest uz, of the electrons with uz above 50.
bunch() {
    columns uz w <"runs/$1/electrons.tsv" | awk '$1 > 50 { count += $2; sum += $1 * $2; if ($1 > most) most = $1 }
        END { print 2 * count * 1.602177e-7 "\t" (count ? sum / count : 0) "\t" most + 0 }'
}

{
    row run axis_density radius charge mean_uz cutoff_uz
    for run; do
        row "$run" "$(bubble "$run")" "$(bunch "$run")"
    done
} >results.tsv

for run; do
    below "$run: density in the bubble, over the plasma's" "$(result "$run" axis_density)" "$(sized 0.5 0.2 0.2)"
    near "$run: its radius in um, against 2·sqrt(a0)/kp" "$(result "$run" radius)" '2 * sqrt(3) * 10 / (2 * pi)' 20
done
end_if_tiny
coarse=$(sized - 8 20) fine=$(sized - 12 33)
for run in default_{"$coarse","$fine"} "paper_$fine"; do
    above "$run: trapped charge, in pC" "$(result "$run" charge)" 1
done
below 'Paper: cut-off on the coarse grid, against the fine one' "$(result "paper_$coarse" cutoff_uz)" "$(result "paper_$fine" cutoff_uz)"
near 'Defaults: cut-off on the coarse grid, against the fine one' \
    "$(result "default_$coarse" cutoff_uz)" "$(result "default_$fine" cutoff_uz)" 20
