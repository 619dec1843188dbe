#!/usr/bin/env bash
# A bubble in 3D, in half a box with stretched sides, exported for openPMD-viewer.
# Usage: wakefield-3d.sh FOLDER [DISTANCE]
set -euo pipefail
out=${1:?name a folder for the results}
distance=${2:-50um}

mkgrid --x -16um:16um --dx 0.5um --y 0:16um --dy 0.5um --z -20um:0 --dz lambda/8 \
    --boundary y=mirror:absorb --layer 8 --stretch x=3:4um:3um,y=3:4um:3um |
    loadlaser --a0 3 --waist 5um --duration 8fs --center -6um --focus 10um |
    loadplasma --density 1e19cm-3 --ramp 0:0,10um:1 |
    poisson |
    pic-step --window --until "$distance" -o "$out/wake.nc"

pic-plot --of electrons --field Ex "$out/wake.nc" -o "$out/bubble.png"
destagger "$out/wake.nc" | pic-export -o "$out/openpmd/data%T.h5"
echo "The picture is $out/bubble.png."
