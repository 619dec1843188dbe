#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

# x and z from the bunch in um, then Ex - cBy and Ex + cBy over the peak of the latter.
fields() {
    columns x z Ex By <"runs/$1/fields.tsv" | awk -v OFS='\t' '
        { x[NR] = $1; z[NR] = $2; force[NR] = $3 - 299792458 * $4; wave[NR] = $3 + 299792458 * $4
          if (wave[NR]^2 > peak^2) { peak = wave[NR]; bunch = $2 } }
        END { for (n = 1; n <= NR; n++) print x[n] * 1e6, (z[n] - bunch) * 1e6, force[n] / peak, wave[n] / peak }'
}

# largest RUN COLUMN CONDITION
largest() {
    columns x z "$2" <"fields-$1.tsv" | awk "{ x = \$1; z = \$2 } $3 && \$3^2 > most { most = \$3^2 } END { print sqrt(most) }"
}

# The kz of the strongest short wave, over that of the grid's shortest, which is harmonic 2.
wave_number() {
    columns harmonic_x harmonic_z intensity <"runs/$1/spectrum.tsv" |
        awk '$2 > 0.2 && $3 > most { most = $3; at = $2 / 2 } END { print at }'
}

{
    row run spurious cherenkov kz ripple far_ripple
    for run; do
        { row x z force wave && fields "$run"; } >"fields-$run.tsv"
        row "$run" "$(largest "$run" force 'x^2 + z^2 < 0.5')" "$(largest "$run" force 'z < -2')" "$(wave_number "$run")" \
            "$(largest "$run" wave 'z < -1.1 && x < 0.5')" "$(largest "$run" wave 'z < -1.1')"
    done
} >results.tsv

# The paper gives orders of magnitude.
about() { within "$1" "$2" "$3 / sqrt(10)" "$3 * sqrt(10)"; }
usual=paper_24_lowpass-a
near 'Halving dt from dz/2c cuts the spurious field in the bunch by' "$(ratio ${usual}_0.5 ${usual}_0.25 spurious)" 4 25
about 'Cherenkov radiation with order 4 and no filter' "$(result paper_4_none_0.5 cherenkov)" 1e-2
end_if_tiny
near 'Halving dt from dz/c cuts the spurious field by' "$(ratio ${usual}_1 ${usual}_0.5 spurious)" 4 25
near 'That field with order 18, over that with order 30' "$(ratio paper_{18,30}_lowpass-a_0.5 spurious)" 1 10
above 'kz of the Cherenkov radiation with order 12, over the highest' "$(result paper_12_none_0.5 kz)" 0.5
for order in 24 24e3 30; do
    about "Cherenkov radiation with order $order and filter A" "$(result "paper_${order}_lowpass-a_0.5" cherenkov)" 1e-4
done
above 'One binomial pass leaves more of it than filter A, by' "$(ratio paper_24_binomial_0.5 ${usual}_0.5 cherenkov)" 1
above 'and filter A more than filter C, by' "$(ratio ${usual}_0.5 paper_24_lowpass-c_0.5 cherenkov)" 1
about 'Cherenkov radiation with the defaults' "$(result default_24_lowpass-a_0.5 cherenkov)" 1e-4
about 'Ripple behind the bunch with order 30' "$(result paper_30_lowpass-a_0.5 ripple)" 1e-2
below 'Its peak off the axis with order 24 enhanced by 3, over that with order 30' "$(ratio paper_{24e3,30}_lowpass-a_0.5 far_ripple)" 1
