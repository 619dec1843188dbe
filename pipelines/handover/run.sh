#!/usr/bin/env bash
# A bunch from ionisation injection goes on in the laboratory frame, and in a boosted one. Usage: run.sh GEOMETRY
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"

if [[ $1 == 2d ]]; then
    box=(--x 0:28um --dx 1um --boundary x=mirror:absorb) host=1,1 dopant=4,2
else
    box=(--r 0:28um --dr 1um) host=2,4,1 dopant=2,4,1
fi
mkgrid "${box[@]}" --layer 8 --z -28um:0 --dz lambda/8 |
    loadlaser --a0 2.5 --waist 10um --duration 16fs --center -10um --focus 30um --polarization y |
    loadplasma --density 4e18cm-3 --ramp 0:0,20um:1 --ppc $host --profile '1 + 0.15 * min(r / (10*um), 2)^2' |
    loadplasma --element N --charge-state 5 --immobile --density 1e16cm-3 --ramp 20um:0,30um:1,50um:1,60um:0 --profile 'r < 8*um' \
        --ppc $dopant --electrons beam |
    pic-step --window --precision single --until 200um -o injected.nc

TIMEFORMAT='%U %S'
for boost in auto 1; do
    { time pic-step --boost $boost --until "$(sized 400um 1200um 1200um)" --every 100um --keep beam injected.nc 2>&3 >frames.nc; } 3>&2 2>"cpu-$boost.txt"
    pic-stats --of beam --min-energy 12MeV frames.nc -o "bunch-$boost.tsv"
done
rm injected.nc frames.nc
