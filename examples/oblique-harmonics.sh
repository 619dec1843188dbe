#!/usr/bin/env bash
# A p-polarised pulse meets a solid at 45°, and comes off it with even and odd harmonics.
# Usage: oblique-harmonics.sh FOLDER [CELLS_PER_WAVELENGTH]
set -euo pipefail
out=${1:?name a folder for the results}
cell=lambda/${2:-48}

mkgrid --x -6um:6um --dx "$cell" --z -6um:0.4um --dz "$cell" |
    loadlaser --a0 3 --waist 1.4um --duration 4fs --focus 0 --center -3.8um --angle 45deg |
    loadplasma --density 10nc --ramp -0.1um:0,0.05um:1 --ppc 2,2 |
    poisson |
    pic-step --until 7.6um -o "$out/reflected.nc"

pic-plot --of electrons --field By "$out/reflected.nc" -o "$out/reflected.png"
spectrum --field 'z < -0.5*um ? c*By : 0' --plane --table "$out/reflected.nc" -o "$out/spectrum.tsv"
echo "The picture is $out/reflected.png."
