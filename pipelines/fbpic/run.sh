#!/usr/bin/env bash
# A nonlinear 3D wake before injection, as reference.py gives it to FBPIC. Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"
dx=$(sized 2.6lambda 1lambda 0.25lambda)

box=(--x -24lambda:24lambda --dx "$dx" --y 0:24lambda --dy "$dx" --boundary 'x=conductor,y=mirror:conductor'
    --stretch 'x=2:6lambda:11lambda,y=2:6lambda:11lambda')
particles=(--ppc "$(sized 1,1,1 2,2,1 2,2,1)")
[[ $method != cylinder ]] || box=(--r 0:24lambda --dr "$dx" --boundary r=conductor --stretch r=2:6lambda:11lambda) particles=()

mkgrid "${box[@]}" --z -34lambda:0 --dz "lambda/$cells" |
    mkbanded --compensate "$(compensation "$method")" |
    loadlaser --a0 2 --waist 8lambda --length 4lambda --center -11lambda |
    loadplasma --density 0.01nc --ramp 0:0,5lambda:1 --profile 'r < 18*lambda' "${particles[@]}" |
    poisson |
    pic-step --window --until 36lambda |
    pic-slice --table --keep Ez --at x=0,y=0 -o axis.tsv
