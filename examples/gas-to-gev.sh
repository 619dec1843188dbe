#!/usr/bin/env bash
# From a doped gas to a GeV: nitrogen injects a bunch in the laboratory frame, and a boosted frame takes it through the channel.
# Usage: gas-to-gev.sh FOLDER [HAND-OVER [DISTANCE]]
set -euo pipefail
out=${1:?name a folder for the results}

# The front of the pulse strips helium, and nitrogen's outer shell. The inner shell, which only its peak can ionise, becomes the beam.
mkgrid --r 0:54um --dr 1.5um --layer 8 --z -54um:0 --dz lambda/8 |
    loadlaser --a0 2.6 --waist 18um --duration 30fs --center -20um --focus 100um |
    loadplasma --gas He --preionize 100eV --immobile --density 6e17cm-3 --ramp 0:0,50um:1,11mm:1,12mm:0 \
        --profile '1 + 0.15 * min(r / (18*um), 2)^2' |
    loadplasma --gas N2 --preionize 100eV --immobile --density 4e15cm-3 --ramp 50um:0,60um:1,90um:1,100um:0 \
        --profile 'r < 12*um' --ppc 2,4,1 --electrons outer,6:beam |
    poisson |
    pic-step --window --precision single --until "${2:-350um}" -o "$out/injected.nc"
pic-step --boost auto --until "${3:-10mm}" --every 1mm --continue "$out/injected.nc" -o "$out/frames/%02d.nc"

pic-stats --of beam --min-energy 10MeV "$out/injected.nc" "$out"/frames/*.nc -o "$out/beam.tsv"
pic-plot --x time --y mean_energy "$out/beam.tsv" -o "$out/energy.png"
frames=("$out"/frames/*.nc)
spectrum --of beam "${frames[-1]}" | pic-plot -o "$out/spectrum.png"
pic-plot --of electrons --field Ex "${frames[@]}" -o "$out/wake.gif"
echo "The beam's charge and energy along the way are in $out/beam.tsv and energy.png, and its wake in wake.gif."
