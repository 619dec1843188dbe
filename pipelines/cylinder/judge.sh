#!/usr/bin/env bash
# shellcheck source=pipelines/checks.sh
source "$(dirname "$0")/../checks.sh"

# The pulse's errors: the energy that it loses, its lag behind light over 1/(k·w0)², and the worst of its waists.
pulse_errors() {
    columns time energy z <"runs/$1/path.tsv" | awk -v OFS='\t' -v ORS='\t' 'NR == 1 { energy = $2; start = $3 }
        END { print 1 - $2 / energy, (1 - ($3 - start) / (299792458 * $1)) * (2 * atan2(0, -1) * 3 / 0.8)^2 - 1 }'
    columns time waist <"runs/$1/waist.tsv" | awk '{ rayleigh = atan2(0, -1) * 3e-6^2 / 0.8e-6
        error = $2 / (3e-6 * sqrt(1 + ((299792458 * $1 - 88.4e-6) / rayleigh)^2)) - 1; if (error^2 > worst^2) worst = error }
        END { print worst }'
}

{
    row run loss lag waist
    for run; do
        [[ $run != pulse* ]] || row "$run" "$(pulse_errors "$run")"
    done
} >results.tsv

# Theory is paraxial and has one frequency, which is good to (λ/πw0)² + (λ/πL)² = 2.3%.
below 'A pulse over five Rayleigh lengths: the share of its energy that is lost' "$(result pulse_cylinder loss)" 1e-4
below 'The relative error of its lag behind light' "$(result pulse_cylinder lag)" 0.023
below 'The worst relative error of its waist' "$(result pulse_cylinder waist)" 0.023
end_if_tiny
for name in loss lag waist; do
    below "The error of the $name in the cylinder, over that in 3D" "$(ratio pulse_cylinder pulse_3d $name)" 1.1
done
below 'The wake of a bunch: L2 distance of Ez on the axis from that in 3D' \
    "$(paste <(columns Ez <runs/bunch_cylinder/axis.tsv) <(columns Ez <runs/bunch_3d/axis.tsv) | l2_error)" 0.02
