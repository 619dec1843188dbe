#!/usr/bin/env bash
# A bunch of 10 GeV electrons enters a plasma with its own field, and drives a wake. The run keeps only slices.
# Usage: beam-driven.sh FOLDER [CHARGE [DISTANCE]]
set -euo pipefail
out=${1:?name a folder for the results}

mkgrid --x -100um:100um --dx 2um --z -240um:60um --dz 2um |
    loadbeam --name driver --charge "${2:-100pC}" --energy 10GeV --sigma-z 15um --sigma-r 6um --emittance 50um --center 0 --count 50000 |
    loadplasma --density 1e17cm-3 --ramp 60um:0,120um:1 |
    poisson |
    pic-step --window --until "${3:-1.5mm}" --every 100um --keep Ez,electrons_density --checkpoint "$out/end.nc" -o "$out/frames/%04d.nc"

pic-plot --of electrons "$out"/frames/*.nc -o "$out/wake.gif"
pic-plot --field Ez --cut z "$out/end.nc" -o "$out/axis.png"
pic-plot --of driver --x z --y uz "$out/end.nc" -o "$out/driver.png"
echo "The pictures are $out/wake.gif, axis.png and driver.png."
