#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

# On the axis: the mean density from 3 to 7 um behind the pulse's centre over the plasma's, and half the way from that
# centre to the peak of density that closes the bubble.
bubble() {
    columns x z electrons_density Ex <"runs/$1/plane.tsv" | awk '
        $1^2 < 1e-12 { z[++count] = $2 * 1e6; n[count] = $3 / 1.1149e25; moment += $4^2 * z[count]; energy += $4^2
                       if ($3 > most) { most = $3; rear = z[count] } }
        END { pulse = moment / energy
              for (i in z) if (pulse - z[i] > 3 && pulse - z[i] < 7) { sum += n[i]; inside++ }
              print sum / inside "\t" (pulse - rear) / 2 }'
}

# Of the electrons with uz above 50: the charge in pC, on both sides of the mirror, and the mean uz. Then the cut-off,
# above which 1 pC is left, and the highest uz, which is that of a single macroparticle.
bunch() {
    columns uz w <"runs/$1/electrons.tsv" | sort -g -r | awk '{ charge = 2 * $2 * 1.602177e-7; above += charge }
        NR == 1 { highest = $1 }
        above >= 1 && !cutoff { cutoff = $1 }
        $1 > 50 { trapped += charge; sum += $1 * charge }
        END { print trapped + 0 "\t" (trapped ? sum / trapped : 0) "\t" cutoff + 0 "\t" highest + 0 }'
}

{
    row run axis_density radius charge mean_uz cutoff_uz highest_uz
    for run; do
        row "$run" "$(bubble "$run")" "$(bunch "$run")"
    done
} >results.tsv

# The coarse and the fine grid of the paper's method, and of the defaults.
read -r paper_coarse paper_fine coarse fine <<<"$(sized '- - 6 -' '12 20 8 12' '20 33 20 33')"
is_a_bubble() {
    below "$1: density in the bubble, over the plasma's" "$(result "$1" axis_density)" "$(sized 0.5 0.2 0.2)"
    near "$1: its radius in um, against 2·sqrt(a0)/kp" "$(result "$1" radius)" '2 * sqrt(3) * 10 / (2 * pi)' 20
}

is_a_bubble "default_$coarse"
end_if_tiny
for run in "default_$fine" "paper_$paper_fine"; do
    is_a_bubble "$run"
    above "$run: trapped charge, in pC" "$(result "$run" charge)" 1
done
below 'Paper: cut-off on the coarse grid, against the fine one' \
    "$(result "paper_$paper_coarse" cutoff_uz)" "$(result "paper_$paper_fine" cutoff_uz)"
near 'Defaults: cut-off on the coarse grid, against the fine one' \
    "$(result "default_$coarse" cutoff_uz)" "$(result "default_$fine" cutoff_uz)" 20
below "The paper's cut-off on its fine grid, against the defaults'" \
    "$(result "paper_$paper_fine" cutoff_uz)" "$(result "default_$fine" cutoff_uz)"
