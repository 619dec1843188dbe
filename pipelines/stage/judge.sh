#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
cp "$(dirname "$0")/reference.tsv" .

{
    row run energy spread emittance seconds
    for run; do
        read -r energy spread emittance < <(columns mean_energy energy_spread emittance_x <"runs/$run/witness.tsv" | tail -n 1)
        row "$run" "$(calc "$energy / 1.602176634e-13")" "$(calc "$spread / 1.602176634e-13")" "$(calc "1e6 * $emittance")" \
            "$(sed -n 's/^seconds: //p' "runs/$run/log")"
    done
} >results.tsv

fbpic() { columns ct "$1" <reference.tsv | awk -v end="$(sized 2 20.2 20.2)" '$1 == end { print $2 }'; }

for run; do
    near "Gamma $run: the witness's final energy in MeV, against FBPIC" "$(result "$run" energy)" "$(fbpic energy)" 2
done
end_if_tiny
near 'Gamma 20 against gamma 10' "$(result 20 energy)" "$(result 10 energy)" 1
