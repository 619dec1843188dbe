#!/usr/bin/env bash
# A bubble that traps electrons on a density step, with 3D physics on a cylindrical grid.
# Usage: wakefield-cylinder.sh FOLDER [DISTANCE [MODES]]
set -euo pipefail
out=${1:?name a folder for the results}

mkgrid --r 0:24um --dr 0.4um --z -30um:0 --dz lambda/8 --modes "${3:-2}" --stretch r=3:9um:4um --layer 8 |
    loadlaser --a0 3 --waist 7um --duration 14fs --center -11um --focus 20um |
    loadplasma --density 8e18cm-3 --ramp 0:0,15um:1.5,25um:1.5,30um:1 |
    poisson |
    pic-step --window --until "${2:-200um}" -o "$out/wake.nc"

pic-plot --of electrons --field Ex "$out/wake.nc" -o "$out/bubble.png"
pic-export "$out/wake.nc" -o "$out/openpmd/data%T.h5"
pic-info "$out/wake.nc" | grep '^  m = '
pic-stats --of electrons --min-energy 10MeV "$out/wake.nc" -o "$out/bunch.tsv"
echo "The picture is $out/bubble.png, and the trapped bunch is in bunch.tsv."
