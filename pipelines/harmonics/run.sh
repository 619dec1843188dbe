#!/usr/bin/env bash
# A pulse of a0 = 6 is reflected by a plasma of 100 nc, with harmonics. Usage: run.sh 1d|2d_METHOD_CELLS
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r dimensions method cells <<<"$1"

# Smilei's case, with fixed ions.
line() {
    mkgrid --z 0:24lambda --dz "lambda/$cells" |
        mkbanded --compensate "$(compensation "$method")" |
        loadlaser --a0 6 --length 2lambda --center 8lambda --phase -90deg |
        loadplasma --density 100nc --ppc "$(sized 4 32 32)" \
            --profile 'z < 16.5*lambda || z >= 18*lambda ? 0 : exp(min(z/lambda - 17, 0) / 0.05)' |
        poisson |
        pic-step --until 17lambda -o end.nc
    spectrum --field 'z < 16*lambda ? Ex : 0' end.nc -o spectrum.tsv
    pic-slice --table --keep Ex --where 'z < 14*lambda' end.nc -o axis.tsv
}

# The paper's case, with protons. Supersampling goes with half the time step, as it does there.
plane() {
    local slab=(--density 100nc --ramp '-0.2um:0,0:1,1um:1,1.2um:0') stepping=(--courant 0.96)
    [[ $method != super ]] || stepping=(--courant 0.48 --supersample)
    [[ $method != default ]] || stepping=()
    mkgrid --wavelength 1um --x 0:5um --dx "$(sized 0.625um 0.25um 0.03125um)" --z -10um:1.5um --dz "lambda/$cells" \
        --boundary x=mirror:conductor |
        mkbanded --compensate "$(compensation "$method")" |
        loadlaser --a0 6 --waist 2um --length 1.5um --center -5um --focus 0 --polarization y |
        loadplasma "${slab[@]}" --ppc "$(sized 1,4 2,8 6,10)" |
        loadplasma "${slab[@]}" --ppc "$(sized 1,4 2,4 6,5)" --particle proton |
        poisson |
        pic-step --until 10um "${stepping[@]}" -o end.nc
    spectrum --field 'z < -0.5*um ? (Ey + c*Bx) / 2 : 0' end.nc -o spectrum.tsv
    pic-slice --table --keep Ey,electrons_density --stride "z=$((cells / 32))" end.nc -o plane.tsv
}

if [[ $dimensions == 1d ]]; then line; else plane; fi
rm end.nc
