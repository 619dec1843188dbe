#!/usr/bin/env bash
# A pulse goes through its focus in vacuum, in 2D. Usage: run.sh PROPAGATOR_ORDER_CELLS_COURANT
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r propagator order cells courant <<<"$1"

if [[ $SIZE == paper ]]; then
    # The paper's 0.2 um is unstable with dt = dz/c up to lambda/6, so no cell is narrower than twice its length.
    across=(--x -70um:70um --dx "$(calc "$cells < 8 ? 1.6 / $cells : 0.2")um" --stretch x=2:10um:15um --boundary x=conductor)
else
    across=(--x 0:68um --dx 4um --boundary x=mirror:conductor)
fi

mkgrid "${across[@]}" --z -80um:-20um --dz "lambda/$cells" |
    mkbanded --order "x=12,z=${order%e*}" --enhance "z=$(enhancement "$order")" |
    loadlaser --a0 1 --waist 16um --length 10um --center -50um --focus 0 --polarization y |
    poisson |
    pic-step --window --until 100um --every 50um --courant "$courant" --propagator "${propagator/-/:}" |
    centroid -o centroid.tsv
