#!/usr/bin/env bash
# A state is plain netCDF, so NCO can change it. This reverses B, and the pulse goes back to where it came from.
# Usage: edit-state.sh FOLDER
set -euo pipefail
out=${1:?name a folder for the results}

mkgrid --z 0:40um --dz lambda/8 | loadlaser --a0 1 --length 2um --center 10um | pic-step --until 20um -o "$out/there.nc"
ncap2 -O -s 'Bx = -Bx; By = -By' "$out/there.nc" "$out/turned.nc"
pic-step --until 40um --every 10um "$out/turned.nc" | centroid
