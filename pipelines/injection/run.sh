#!/usr/bin/env bash
# A bunch is injected into a bubble, on a cylindrical grid. Usage: run.sh KIND_CELLS_STEPS_DR_MODES_RINGS
# CELLS is per wavelength along z, STEPS per laser period, and DR in nm. Where the bunch comes from, a cell has
# RINGS particles along r, and twice as many around the axis.
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r kind cells steps dr modes rings <<<"$1"
many=(--ppc "$rings,$((2 * rings)),1")

grid() { mkgrid --r 0:18um --dr "${dr}nm" --modes "$modes" --layer 8 --dz "lambda/$cells" "$@"; }
short_pulse() { grid --z -23.2um:0 | loadlaser --a0 2.8 --waist 7um --duration 10fs --center -7um --focus -7um; }

# plasma ZONE OPTION...: the electrons in the zone are the species "beam".
plasma() { loadplasma --profile "r < 12*um && !($1)" "${@:2}" | loadplasma --name beam --profile "$1" "${many[@]}" "${@:2}"; }

distance=60um least=5 # MeV
case $kind in
ionisation) # as ../fbpic/injection.py gives it to FBPIC
    short_pulse | loadplasma --density 8e18cm-3 --ramp 0:0,6um:1 --profile 'r < 12*um' |
        loadplasma --element N --charge-state 5 --immobile --density 8e16cm-3 --ramp 8um:0,10um:1,16um:1,18um:0 \
            --profile 'r < 6*um' "${many[@]}" --electrons beam
    ;;
ramp) short_pulse | plasma 'r < 4.5*um && z > 4*um && z < 20*um' --density 8e18cm-3 --ramp 0:0,4um:1.3,10um:1.3,16um:1 ;;
self) # the paper's case, as in ../wakefield
    distance=160um least=25
    grid --wavelength 1um --z 4um:26um | loadlaser --a0 3 --waist 5um --length 2um --center 20um --focus 83um |
        plasma 'r > 3*um && r < 4.5*um && z > 74*um && z < 120*um' --density 0.01nc --ramp 30um:0,80um:1
    ;;
esac >start.nc

TIMEFORMAT='%U %S'
{ time pic-step --window --until $distance --courant "$(calc "$cells / $steps")" --precision single start.nc -o end.nc 2>&3; } 3>&2 2>cpu.txt

# The bunch is all electrons above the least energy, in either species.
for species in beam electrons; do
    pic-slice --table --keep $species --where "gamma > 1 + $least / 0.51099895" end.nc | columns w gamma x ux y uy
done | awk -v OFS='\t' '
    function covariance(a, b) { return product[a, b] / all - sum[a] * sum[b] / all^2 }
    function emittance(a) { return 1e6 * sqrt(covariance(a, a) * covariance(a + 1, a + 1) - covariance(a, a + 1)^2) }
    { all += $1; for (a = 2; a <= NF; a++) { sum[a] += $1 * $a; for (b = a; b <= NF; b++) product[a, b] += $1 * $a * $b } }
    END { print "particles", "charge", "energy", "spread", "emittance_x", "emittance_y"
          print NR, 1.602176634e-7 * all, 0.51099895 * (sum[2] / all - 1), 0.51099895 * sqrt(covariance(2, 2)), emittance(3), emittance(5) }' >bunch.tsv
rm start.nc end.nc
