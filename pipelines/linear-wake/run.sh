#!/usr/bin/env bash
# A pulse of a0 = 0.01 leaves a linear wake, in 3D. Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"

if [[ $SIZE == paper ]]; then
    box=(--x -70um:70um --dx 0.2um --y 0:70um --dy 0.2um --boundary y=mirror:absorb --stretch 'x=2:10um:15um,y=2:10um:15um')
    order=30 propagator=taylor:12
else
    box=(--x -36um:36um --nx "$(sized 10 14 -)" --y 0:36um --ny "$(sized 5 9 -)" --boundary 'x=periodic,y=mirror')
    order=x=8,y=8,z=24 propagator=taylor:8
fi
# Shape 1 needs more particles: a single one in mid-cell takes the mean of two nodes, which leaves the wake 15% low.
shape=3 per_cell=1,1,1
[[ $method != shape1 ]] || shape=1 per_cell=$(sized - 2,2,4 1,1,4)
[[ $method != cylinder ]] || box=(--r 0:48um --dr 4um --boundary r=conductor) order=r=8,z=24 per_cell=2,4,1

# The focus is in the middle of the wake that is read.
mkgrid "${box[@]}" --z "$(sized -50um -64um -64um):0" --dz "lambda/$cells" |
    mkbanded --order $order --shape $shape --compensate "$(compensation "$method")" |
    loadlaser --a0 0.01 --waist 16um --length 10um --center -26um --focus "$(sized 25um 55um 55um)" |
    loadplasma --density 1.75e18cm-3 --ramp 0:0,2um:1 --ppc "$per_cell" |
    poisson |
    pic-step --window --until "$(sized 64um 100um 100um)" --propagator $propagator --supersample="$(supersampling "$method")" |
    pic-slice --table --keep Ez,Ey,Bx --at x=0 --stride z=4 -o plane.tsv
