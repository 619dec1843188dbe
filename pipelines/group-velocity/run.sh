#!/usr/bin/env bash
# A weak pulse enters a plasma of 0.001 nc, and is timed from its focus on, in 2D. Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"

across=(--x 0:56um --dx 4um --boundary x=mirror:conductor)
[[ $SIZE != paper ]] || across=(--x -70um:70um --dx 0.2um --stretch x=2:10um:15um)
order=30 shape=3 propagator=taylor:12
case $method in
order20) order=20 ;;
shape2) shape=2 ;;
default) order=24 propagator=taylor:8 ;;
esac

mkgrid "${across[@]}" --z -94um:-34um --dz "lambda/$cells" |
    mkbanded --order "z=$order" --shape $shape --compensate "$(compensation "$method")" |
    loadlaser --a0 0.01 --waist 16um --length 10um --center -64um --focus 0 --polarization y |
    loadplasma --density 0.001nc --ramp -34um:0,-32um:1 --ppc 1,2 |
    poisson |
    pic-step --window --until 64um --propagator $propagator --supersample="$(supersampling "$method")" |
    pic-step --until "$(sized 74um 114um 114um)" --every 10um |
    centroid -o centroid.tsv
