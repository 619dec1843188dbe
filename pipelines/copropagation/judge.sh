#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

awk -v distance="$(sized 400 1000 1000)" -f "$(dirname "$0")/theory.awk" >theory.tsv
momenta() { columns uy <"runs/$1/electron.tsv"; }
peak() { awk '$1^2 > most { most = $1^2 } END { print sqrt(most) }'; }
# The largest difference between two lists of momenta, over a0.
gap() { paste "$1" "$2" | awk '{ print ($1 - $2) / 0.2 }' | peak; }

{
    row run method cells amplitude error
    for run; do
        row "$run" "${run%_*}" "${run#*_}" "$(calc "$(momenta "$run" | peak) / $(columns uy <theory.tsv | peak)")" \
            "$(gap <(momenta "$run") <(columns uy <theory.tsv))"
    done
} >results.tsv

near 'Paper, lambda/5: peak of uy over theory, against the shape factor' "$(result paper_5 amplitude)" 'sinc(pi / 5)^4' 2
near 'Supersampled, lambda/5: against the factor of lambda/10' "$(result super_5 amplitude)" 'sinc(pi / 10)^4' 2
below 'Defaults, lambda/5: largest error of uy, over a0' "$(result default_5 error)" 0.02
end_if_tiny
for cells in 10 20; do
    near "Paper, lambda/$cells: peak of uy over theory, against the shape factor" \
        "$(result "paper_$cells" amplitude)" "sinc(pi / $cells)^4" 2
done
below 'Supersampled lambda/5 against plain lambda/10: largest gap, over a0' "$(gap <(momenta super_5) <(momenta paper_10))" 0.02
below 'Supersampled lambda/10 against plain lambda/20' "$(gap <(momenta super_10) <(momenta paper_20))" 0.02
below 'Boris-2 against Higuera-Cary at lambda/4' "$(gap <(momenta boris2_4) <(momenta paper_4))" 0.02
below 'Defaults, lambda/10: largest error of uy, over a0' "$(result default_10 error)" 0.02

# E and v×B cancel to 1/2γ², so what the interpolation of order 24 takes from B counts 2γ² times. At lambda/4, that is
# the tail of the series of 1/cos x in sin² x, with x = π/4.
uncancelled=$(awk 'BEGIN { term = 1; for (m = 1; m < 60; m++) { term *= (m - 0.5) / m / 2; if (m >= 12) tail += term }
                           print 1 + 2 * 25^2 * tail * sqrt(0.5) }')
near 'Paper, lambda/4: peak of uy over theory, against shape and interpolation' \
    "$(result paper_4 amplitude)" "sinc(pi / 4)^4 * $uncancelled" 2
near 'Defaults, lambda/4: against the interpolation alone' "$(result default_4 amplitude)" "$uncancelled" 2
