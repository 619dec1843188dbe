#!/usr/bin/env bash
# A pulse slips past an electron of gamma = 25, in 2D. Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"

if [[ $SIZE == paper ]]; then
    # The paper's 0.2 um is unstable with dt = dz/c up to lambda/6, so no cell is narrower than twice its length.
    box=(--x -100um:100um --dx "$(calc "$cells < 8 ? 1.6 / $cells : 0.2")um" --stretch x=2:10um:15um --z -30um:30um)
else
    box=(--x 0:80um --dx 8um --boundary x=mirror:conductor --z -20um:20um)
fi
stepping=(--courant 1 --propagator taylor:12 --supersample="$(supersampling "$method")")
[[ $method != boris2 ]] || stepping+=(--pusher boris2)
[[ $method != default ]] || stepping=()

printf 'x z uz\n0 0 %s\n' "$(calc 'sqrt(25^2 - 1)')" >electron.txt
mkgrid "${box[@]}" --dz "lambda/$cells" |
    mkbanded --compensate "$(compensation "$method")" |
    loadlaser --a0 0.2 --waist 25um --length 7um --center 0 --polarization y |
    loadbeam --test --file electron.txt |
    poisson |
    pic-step --window --until "$(sized 400um 1000um 1000um)" --every 8um "${stepping[@]}" |
    pic-slice --table --keep beam -o electron.tsv
rm electron.txt
