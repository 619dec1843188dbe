#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

plasma=5e-4 diffraction=$(calc '(0.8 / (2 * pi * 16))^2 / 2')

# 1 - v/c, by a straight line through the centroids.
slowing() {
    columns time z <"runs/$1/centroid.tsv" | awk '
        { path = 299792458 * $1; lag = path - $2; p += path; l += lag; pp += path * path; pl += path * lag }
        END { print (NR * pl - p * l) / (NR * pp - p * p) }'
}

# The gather and the deposit each weaken the plasma's response by F = sinc(x)^(shape + 1), with x = k·dz/2.
# From ω² = k² + F·ωp², the plasma's part of the slowing is then multiplied by F - k·dF/dk.
smoothed() {
    local x gather=$2 n=$(($1 + 1))
    x=$(calc "pi / $3")
    calc "$diffraction + $plasma * (sinc($x) * sinc($x / $gather))^$n * \
        (1 + $n * (2 - cos($x) / sinc($x) - cos($x / $gather) / sinc($x / $gather)))"
}

{
    row run method cells slowing error
    for run; do
        row "$run" "${run%_*}" "${run#*_}" "$(slowing "$run")" "$(calc "$(slowing "$run") / ($plasma + $diffraction) - 1")"
    done
} >results.tsv

near 'Defaults, lambda/8: 1 - v/c' "$(result default_8 slowing)" 5.317e-4 1
near 'Paper, lambda/8: against the theory with the shape in it' "$(result paper_8 slowing)" "$(smoothed 3 1 8)" 1.5
end_if_tiny
near 'Defaults, lambda/16: 1 - v/c' "$(result default_16 slowing)" 5.317e-4 0.3
near 'Paper, lambda/16: against the theory with the shape in it' "$(result paper_16 slowing)" "$(smoothed 3 1 16)" 0.5
near 'Shape 2, lambda/16: likewise' "$(result shape2_16 slowing)" "$(smoothed 2 1 16)" 0.5
near 'Supersampled, lambda/16: likewise' "$(result super_16 slowing)" "$(smoothed 3 2 16)" 0.5
below "Error of shape 2 at lambda/8, against shape 3's" "$(result shape2_8 error)" "$(result paper_8 error)"
below "Error with supersampling at lambda/8, against shape 2's" "$(result super_8 error)" "$(result shape2_8 error)"
below 'Defaults at lambda/8, against supersampled lambda/16' "$(result default_8 error)" "$(result super_16 error)"
above 'Order 20 over order 30 at lambda/4' "$(ratio order20_4 paper_4 slowing)" 1.2
near 'and at lambda/5' "$(ratio order20_5 paper_5 slowing)" 1 2
