#!/usr/bin/env bash
# A pulse of a0 = 3 drives a bubble in 3D, which traps electrons. Usage: run.sh METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method cells <<<"$1"

if [[ $SIZE == paper ]]; then
    dx=$((cells > 20 ? 75 : 150))nm
    box=(--x -24um:24um --y 0:24um --z -2um:28um --boundary y=mirror:absorb --stretch 'x=2:10um:5um,y=2:10um:5um')
else
    dx=$(sized 1.25um 0.5um -) stretch=$(sized 3:2.5um:5um 3:4um:3um -)
    box=(--x -18um:18um --y 0:18um --z 4um:26um --boundary 'x=conductor,y=mirror:conductor' --layer 8
        --stretch "x=$stretch,y=$stretch")
fi
enhance=3 propagator=taylor:9
[[ $method != default ]] || enhance=0 propagator=taylor:8

mkgrid --wavelength 1um "${box[@]}" --dx "$dx" --dy "$dx" --dz "lambda/$cells" |
    mkbanded --enhance $enhance --compensate "$(compensation "$method")" |
    loadlaser --a0 3 --waist 5um --length 2um --center 20um --focus 83um |
    loadplasma --density 0.01nc --ramp 30um:0,80um:1 --ppc 1,1,2 |
    poisson |
    pic-step --window --until "$(sized 70um 160um 160um)" --courant 0.8 --propagator $propagator \
        --supersample="$(supersampling "$method")" -o end.nc

pic-slice --table --keep electrons_density,Ex,Ez --at y=0 end.nc -o plane.tsv
pic-slice --table --keep electrons --where 'uz > 10' end.nc -o electrons.tsv
rm end.nc
