#!/usr/bin/env bash
# A guided wake with a light witness, and a bunch of 50 pC behind that, which loads it. Usage: run.sh GEOMETRY_GAMMA
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r geometry gamma <<<"$1"

# The 2D case is long, and the others have a smaller wake and pulse. Lengths are in um.
if [[ $geometry == 2d ]]; then
    read -r waist density duration center witness rear ramp length <<<"14 1.5e18 20 -14 -30 -40 $(sized "50 300" "400 5000" "400 5000")"
    box=(--x 0:50um --dx 1.25um --boundary x=mirror:absorb)
    plane=() polarization=y charges=(1e-9C/m 2e-6C/m) # 50 pC over a width of 25 um
else
    read -r waist density duration center witness rear ramp length <<<"7 6e18 10 -7 -15 -20 40 200"
    box=(--r 0:16um --dr 1um)
    [[ $geometry == cylinder ]] || box=(--x -16um:16um --dx 1um --y 0:16um --dy 1um --boundary y=mirror:absorb --layer 8)
    plane=(--at y=0) polarization=x charges=(0.01pC 50pC)
fi

bunch() {
    loadbeam --name "$1" --charge "$2" --center "$3um" --energy 200MeV --sigma-z 0.5um --sigma-r 1.5um --emittance 2um --count 4000
}

mkgrid "${box[@]}" --z "${rear}um:0" --dz "lambda/$(sized 8 10 10)" |
    loadlaser --a0 1.5 --waist "${waist}um" --duration "${duration}fs" --center "${center}um" --polarization "$polarization" |
    loadplasma --density "${density}cm-3" --ramp "0:0,${ramp}um:1" --profile "1 + 0.38 * min(r / ($waist * um), 2)^2" |
    bunch witness "${charges[0]}" "$witness" |
    bunch load "${charges[1]}" "$(calc "$witness + $rear / 16")" |
    poisson -o start.nc

# Other runs share the cores, so it is the CPU time that counts.
TIMEFORMAT='bash: cpu %U %S'
{ time pic-step --window --boost "$gamma" --until "${length}um" --timings start.nc -o end.nc; } 2>timings.txt
cat timings.txt >&2
# Without a boost, the plasma ends on the front of the box.
pic-slice --table --keep Ez,electrons_density "${plane[@]}" --where "z < $((length - 1)) * um" end.nc -o plane.tsv
for name in witness load; do
    pic-stats --of $name end.nc -o $name.tsv
done
rm start.nc end.nc
