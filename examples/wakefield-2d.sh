#!/usr/bin/env bash
# A laser drives a bubble in a plasma. Electrons fall into it where the density drops, and ride it to tens of MeV.
# Usage: wakefield-2d.sh FOLDER [DISTANCE]
set -euo pipefail
out=${1:?name a folder for the results}
distance=${2:-200um}

mkgrid --x -16um:16um --dx 0.32um --z -30um:0 --dz lambda/8 |
    loadlaser --a0 3.5 --waist 6um --duration 14fs --center -11um --focus 20um --polarization y |
    loadplasma --density 8e18cm-3 --ramp 0:0,15um:1.5,25um:1.5,30um:1 --ppc 2,2 |
    poisson |
    pic-step --window --until "$distance" -o "$out/wake.nc"

pic-plot --of electrons --field Ey "$out/wake.nc" -o "$out/bubble.png"
pic-plot --field Ez "$out/wake.nc" -o "$out/wake.png"
spectrum --of electrons --min-energy 3MeV --bins 40 "$out/wake.nc" -o "$out/spectrum.tsv"
pic-plot --title 'Accelerated electrons' "$out/spectrum.tsv" -o "$out/spectrum.png"
echo "The pictures are $out/bubble.png, wake.png and spectrum.png."
