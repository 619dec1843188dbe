#!/usr/bin/env bash
# Two cold streams of electrons pass through each other, and the fastest wave between them grows at ωb/2γ^1.5.
# Usage: two-stream.sh FOLDER
set -euo pipefail
out=${1:?name a folder for the results}

# This wavelength makes c/ωb one micron at nc. With u = 0.2, the fastest wave has k·v = (√3/2)·ωb/γ^1.5.
mkgrid --wavelength 6.283185307um --z 0:1.46536um --nz 64 --boundary periodic |
    loadplasma --name forwards --density 1nc --ppc 8 --drift 0,0,0.2 |
    loadplasma --name backwards --density 1nc --ppc 8 --drift 0,0,-0.2 |
    loadfield --Ez '10 * sin(2*pi*z / (1.46536*um))' |
    pic-step --until 54um --every 1um -o "$out/%02d.nc"

pic-stats "$out"/??.nc -o "$out/energy.tsv"
pic-plot --x time --y field_energy --log "$out/energy.tsv" -o "$out/growth.png"
awk -F '\t' '/^[0-9]/ { time[frame + 0] = $2 * 299792458e6; energy[frame++] = $3 }
    END { printf "growth rate over ωb: %.4f; theory: %.4f\n",
                 log(energy[40] / energy[25]) / 2 / (time[40] - time[25]), 0.5 / 1.04^0.75 }' "$out/energy.tsv"
