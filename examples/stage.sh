#!/usr/bin/env bash
# A 20 mm stage in a boosted frame: a guided pulse takes a witness bunch from 200 MeV to 800 MeV.
# Usage: stage.sh FOLDER [GAMMA [DISTANCE]]
set -euo pipefail
out=${1:?name a folder for the results}

mkgrid --r 0:120um --dr 2um --z -80um:0 --dz lambda/8 |
    loadlaser --a0 1.5 --waist 30um --duration 35fs --center -26um --focus 1mm |
    loadplasma --density 5e17cm-3 --ramp 0:0,1mm:1,19mm:1,20mm:0 --profile '1 + 0.25*(r/(30*um))^2' |
    loadbeam --charge 10pC --energy 200MeV --sigma-z 1um --sigma-r 1um --emittance 1um --center -56um --focus 0.5mm |
    poisson |
    pic-step --window --boost "${2:-auto}" --until "${3:-20.2mm}" --every 2mm -o "$out/frames/%02d.nc"

pic-stats --of beam "$out"/frames/*.nc -o "$out/witness.tsv"
pic-plot --x time --y mean_energy "$out/witness.tsv" -o "$out/energy.png"
pic-plot --of electrons --field Ex "$out"/frames/*.nc -o "$out/wake.gif"
echo "The witness's energy along the way is in $out/energy.png, and its wake in wake.gif."
