#!/usr/bin/env bash
# The nonlinear 2D wake of reference.tsv. It is symmetric, so half of Smilei's periodic box will do.
# Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"

mkgrid --x 0:20lambda --dx "lambda/$(sized 2 2 8)" --z 0:80lambda --dz "lambda/$cells" --boundary x=mirror |
    mkbanded --compensate "$(compensation "$method")" |
    loadlaser --a0 2 --waist 5lambda --length 4lambda --center 14lambda --polarization y --phase -90deg |
    loadplasma --density 0.01nc --ramp 26lambda:0,36lambda:1 --ppc 2,2 |
    poisson |
    pic-step --until 50lambda |
    pic-slice --table --keep Ez --at x=0 -o axis.tsv
