#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

# Diffraction delays a 2D pulse by (λ/2πw)²/2 of its path; the rest of the lag is the method's.
delay=$(calc '125 * (0.8 / (2 * pi * 16))^2 / 2')
{
    row run propagator order cells courant loss lag half_loss half_lag expected_loss expected_lag
    for run; do
        IFS=_ read -r propagator order cells courant <<<"$run"
        theory=$(row nan nan)
        [[ $propagator != taylor-* || $order == *e* ]] ||
            theory=$(awk -v terms="${propagator#*-}" -v order="$order" -v cells="$cells" -v courant="$courant" \
                -f "$(dirname "$0")/theory.awk")
        row "$run" "$propagator" "$order" "$cells" "$courant" "$(columns time energy z <"runs/$run/centroid.tsv" |
            awk -v delay="$delay" 'NR == 1 { energy = $2; z = $3 }
                { path = 299792458 * $1; loss[NR] = 1 - $2 / energy; lag[NR] = (path + z - $3) / 0.8e-6 - delay * path / 1e-4 }
                END { printf "%.6g\t%.6g\t%.6g\t%.6g", loss[3], lag[3], loss[2], lag[2] }')" "$theory"
    done
} >results.tsv

# The largest share by which a column misses its theory, among the runs where that is above a floor.
worst() {
    columns "$1" "expected_$1" <results.tsv | grep -v nan |
        awk -v floor="$2" '$2^2 > floor^2 { miss = ($1 / $2 - 1)^2; if (miss >= most) most = miss } END { print most ? sqrt(most) : "" }'
}
below 'Energy losses above 1e-7: worst relative miss of the dispersion theory' "$(worst loss 1e-7)" 0.02
below 'Lags above 1e-4 wavelengths: worst relative miss of that theory' "$(worst lag 1e-4)" 0.02
near 'Loss after 100 um over that after 50 um' \
    "$(calc "$(result taylor-8_30_5_1 loss) / $(result taylor-8_30_5_1 half_loss)")" 2 2
below 'Lag at lambda/5 with order 24, in wavelengths' "$(result taylor-12_24_5_1 lag)" 1e-4
end_if_tiny
near 'Delay by diffraction, in wavelengths' "$(calc "$delay + $(result taylor-12_30_10_1 lag)")" "$delay" 0.2
below 'Lag at lambda/10 with order 12' "$(result taylor-12_12_10_1 lag)" 1e-4
above "Lag at lambda/4 with order 32, which the paper puts under 1e-4" "$(result taylor-12_32_4_1 lag)" 3e-4
below 'and with order 36' "$(result taylor-12_36_4_1 lag)" 1e-4
near 'Halving dt cuts the lag of taylor:4 by' "$(ratio taylor-4_30_10_0.5 taylor-4_30_10_0.25 lag)" 16 10
near 'and its loss, which the paper gives the same factor, by' "$(ratio taylor-4_30_10_0.5 taylor-4_30_10_0.25 loss)" 32 10
near 'Halving dt cuts the loss of taylor:8 by' "$(ratio taylor-8_30_8_1 taylor-8_24_8_0.5 loss)" 512 10
near 'Loss of taylor:8 over taylor:9 at lambda/5' "$(ratio taylor-8_30_5_1 taylor-9_30_5_1 loss)" '1.9e-5 / 9.3e-7' 10
below 'Lag at lambda/4 with order 24 enhanced by 2, against order 32' \
    "$(result taylor-12_24e2_4_1 lag)" "$(result taylor-12_32_4_1 lag)"
below 'Defaults at lambda/8: energy loss' "$(result taylor-8_24_8_0.5 loss)" 1e-6
below 'Defaults at lambda/8: lag' "$(result taylor-8_24_8_0.5 lag)" 1e-5
below 'split:6 at lambda/4: energy loss' "$(result split-6_24_4_0.5 loss)" 1e-6
