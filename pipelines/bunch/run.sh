#!/usr/bin/env bash
# A bunch of one cell is forced to gamma = 200 and coasts, in 2D. Usage: run.sh METHOD_ORDER_FILTER_COURANT
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r method order filter courant <<<"$1"

# exp(-(x² + z²)/dz²) on a lattice, for x > 0. The protons stay behind.
awk 'BEGIN { print "x z w"
             for (x = 0.25; x < 3; x += 0.5) for (z = -2.75; z < 3; z += 0.5) print 2e-7 * x, 2e-7 * z, 1e6 * exp(-x * x - z * z) }' >bunch.tsv

# With dt = dz/c the paper's taylor:12 is unstable on square cells.
compensate=off propagator=taylor:12 orders=${order%e*}
[[ $courant != 1 ]] || propagator=taylor:9
[[ $method != default ]] || compensate=on propagator=taylor:8 orders=x=8,z=24

mkgrid --x "0:$(sized 6 16 250)um" --dx 0.2um --z "$(sized -10um:2um -17um:3um -50um:10um)" --dz 0.2um --boundary x=mirror:absorb |
    mkbanded --order "$orders" --enhance "$(enhancement "$order")" --filter "$filter" --compensate $compensate |
    loadbeam --ballistic --file bunch.tsv |
    loadbeam --ballistic --file bunch.tsv --name protons --charge-state 1 --mass 1e15mp |
    loadfield --external --Ez 'c*t < 50*um ? -200 * 510999 / (50*um) : 0' |
    pic-step --window --until "$(sized 100um 500um 500um)" --courant "$courant" --propagator $propagator -o end.nc

pic-slice --table --keep Ex,By,Ez --where 'x < 8.1*um' end.nc -o fields.tsv
spectrum --field 'Ex-c*By' --plane --table end.nc -o spectrum.tsv
pic-stats --of beam end.nc -o beam.tsv
rm end.nc bunch.tsv
