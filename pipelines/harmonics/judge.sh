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

# Smilei's figures are the mean of its runs from lambda/512 on, because each is chaotic. So are ours.
fine=(energy-1d_default_[5-9]??.tsv)
[[ $SIZE != tiny ]] || fine=(energy-1d_default_256.tsv)
awk 'FNR > 1 { sum[$1] += $2 / (ARGC - 1) } END { print "harmonic\tenergy"; for (h = 1; h <= 30; h++) print h "\t" sum[h] }' \
    "${fine[@]}" >energy-mean.tsv

# The root mean square of the factor by which the odd harmonics of a run differ from those of the finest.
factor() {
    paste "energy-$1.tsv" energy-2d_paper_512.tsv |
        awk 'NR > 1 && $1 % 2 { sum += log($2 / $4)^2; count++ } END { print exp(sqrt(sum / count)) }'
}

# The largest distance of an odd harmonic from Smilei's mean, in its standard deviations.
deviations() {
    paste <(columns harmonic energy <"energy-$1.tsv") <(columns energy scatter <reference-energy.tsv) |
        awk 'NF == 4 && $1 % 2 { off = (($2 / $3 - 1) / $4)^2; if (off > most) most = off } END { print sqrt(most) }'
}

{
    row run early_error deviations factor
    for run; do
        if [[ $run == 1d_* ]]; then
            row "$run" "$(columns z Ex <"runs/$run/axis.tsv" | against reference-field.tsv Ex | l2_error)" "$(deviations "$run")" nan
        elif [[ $SIZE != tiny ]]; then
            row "$run" nan nan "$(factor "$run")"
        fi
    done
    row mean nan "$(deviations mean)" nan
} >results.tsv

below '1D, defaults, lambda/256: L2 error of the early reflected field' "$(result 1d_default_256 early_error)" 0.02
end_if_tiny
below "1D, the paper's method: likewise" "$(result 1d_paper_256 early_error)" 0.02
below "1D, mean of four runs: worst odd harmonic, in Smilei's standard deviations" "$(result mean deviations)" 3
for method in paper default; do
    below "2D, $method, lambda/256: factor between the odd harmonics and lambda/512's" "$(result "2d_${method}_256" factor)" 2
    below 'and against that factor at lambda/128' "$(result "2d_${method}_256" factor)" "$(result "2d_${method}_128" factor)"
done
for cells in 64 128; do
    below "2D, lambda/$cells: that factor with supersampling, against that without" \
        "$(result "2d_super_$cells" factor)" "$(result "2d_paper_$cells" factor)"
done
