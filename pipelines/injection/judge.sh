#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"
reference=$(dirname "$0")/reference.tsv

{
    row run particles charge energy spread emittance_x emittance_y seconds
    for run; do
        row "$run" "$(tail -n 1 "runs/$run/bunch.tsv")" "$(awk '{ print $1 + $2 }' "runs/$run/cpu.txt")"
    done
} >results.tsv

# meets_fbpic RUN QUANTITY:PERCENT...
meets_fbpic() {
    for check in "${@:2}"; do
        near "$1: ${check%:*}, against FBPIC" "$(result "$1" "${check%:*}")" "$(columns "${check%:*}" <"$reference")" "${check#*:}"
    done
}

# The emittance along the polarisation needs the finer grid.
meets_fbpic ionisation_8_24_500_2_4 charge:5 energy:5 emittance_y:10
end_if_tiny
meets_fbpic ionisation_16_32_250_2_4 charge:5 energy:5 emittance_x:10 emittance_y:10

# converges KIND QUANTITY: the second halving of the radial cell changes it less than the first.
converges() {
    local coarse middle fine
    coarse=$(result "$1_16_32_500_3_8" "$2") middle=$(result "$1_16_32_250_3_6" "$2") fine=$(result "$1_16_32_125_3_4" "$2")
    below "$1: the change of the $2 from dr = 250 to 125 nm, against that before" "$(calc "$fine - $middle")" "$middle - $coarse"
}

for kind in ramp self; do
    converges $kind charge
    converges $kind energy
    near "$kind: the charge with three modes, against four" "$(result ${kind}_8_16_500_3_8 charge)" "$(result ${kind}_8_16_500_4_8 charge)" 5
done
