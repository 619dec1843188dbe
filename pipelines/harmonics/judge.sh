#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
cp "$(dirname "$0")"/reference-*.tsv .

# The energy of harmonics 1 to 30, over that of the incident pulse: the mean square of its field in the box.
energies() {
    local incident='(6 * 3.210701e12)^2 * sqrt(pi / 8) * 1.5 / 11.5'
    [[ $1 == 2d_* ]] || incident='(6 * 4.013376e12)^2 * sqrt(pi / 8) * 2 / 24'
    columns harmonic intensity <"runs/$1/spectrum.tsv" | awk -v incident="$(calc "$incident")" '
        NR == 2 { spacing = $1 } { energy[int($1 + 0.5)] += $2 }
        END { for (h = 1; h <= 30; h++) print h "\t" energy[h] * spacing / incident }'
}

for run; do
    { row harmonic energy && energies "$run"; } >"energy-$run.tsv"
done

# The root mean square of the factor by which the odd harmonics of two runs differ, from the first given to the last.
factor() {
    paste <(energies "$1") <(energies "$2") | awk -v first="$3" -v last="$4" '
        $1 % 2 && $1 >= first && $1 <= last { sum += log($2 / $4)^2; count++ } END { print exp(sqrt(sum / count)) }'
}

# The largest distance of an odd harmonic from Smilei's mean, in its standard deviations, up to the one given.
deviations() {
    paste <(energies "$1") <(columns energy scatter <reference-energy.tsv) | awk -v last="$2" '
        NF == 4 && $1 % 2 && $1 <= last { off = (($2 / $3 - 1) / $4)^2; if (off > most) most = off } END { print sqrt(most) }'
}

finest=2d_paper_$(sized - 256 512)
{
    row run early_error deviations factor
    for run; do
        if [[ $run == 1d_* ]]; then
            row "$run" "$(columns z Ex <"runs/$run/axis.tsv" | against reference-field.tsv Ex | l2_error)" "$(deviations "$run" 29)" nan
        elif [[ $SIZE != tiny ]]; then
            row "$run" nan nan "$(factor "$run" "$finest" 1 29)"
        fi
    done
} >results.tsv

below '1D, defaults: L2 error of the early reflected field' "$(result 1d_default_256 early_error)" 0.02
end_if_tiny
below "1D, defaults: worst odd harmonic to 29, in Smilei's standard deviations" "$(result 1d_default_256 deviations)" 3
