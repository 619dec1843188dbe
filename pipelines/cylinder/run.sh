#!/usr/bin/env bash
# Two round problems, each in a cylinder and in a quarter of the 3D box. Usage: run.sh pulse|bunch_cylinder|3d
# shellcheck source=pipelines/common.sh
source "$(dirname "$0")/../common.sh"
IFS=_ read -r problem geometry <<<"$1"

# grid RADIUS SPACING WALL OPTION...
grid() {
    if [[ $geometry == cylinder ]]; then
        mkgrid --r "0:$1" --dr "$2" --boundary "r=$3" "${@:4}"
    else
        mkgrid --x "0:$1" --dx "$2" --y "0:$1" --dy "$2" --boundary "x=mirror:$3,y=mirror:$3" "${@:4}"
    fi
}

# From 2.5 Rayleigh lengths before its focus to as many behind it.
pulse() {
    grid 30um "$(sized 1um 0.75um 0.75um)" absorb --z -7um:7um --dz "lambda/$(sized 6 8 8)" --layer 8 |
        loadlaser --energy 1mJ --waist 3um --length 2um --center 0 --focus 88.4um |
        pic-step --window --until 176.8um --every 22.1um -o 'frames/%d.nc'
    centroid --whole frames/*.nc -o path.tsv
    pic-slice --table --keep Ex --at x=0 frames/*.nc | columns time y Ex |
        awk -v OFS='\t' 'BEGIN { print "time", "waist" }
            $2 >= 0 { if (!($1 in sum)) time[frames++] = $1; sum[$1] += ($2 > 0 ? 2 : 1) * $3^2; spread[$1] += 2 * ($2 * $3)^2 }
            END { for (n = 0; n < frames; n++) print time[n], sprintf("%.9g", 2 * sqrt(spread[time[n]] / sum[time[n]])) }' >waist.tsv
    rm -r frames
}

# The driver is as dense as the plasma. A denser one ends its bubble in a spike that neither grid resolves. It is on a
# lattice, which keeps shot noise out of the comparison. The walls are far enough for their shape not to matter.
bunch() {
    grid 108um 2um conductor --z -130um:46um --dz 2um |
        loadplasma --name driver --density 1e17cm-3 --bare --drift 0,0,20000 \
            --profile '(r < 36*um && abs(z) < 42*um) * exp(-(r/(9*um))^2/2 - (z/(10*um))^2/2)' |
        loadplasma --density 1e17cm-3 --ramp 46um:0,66um:1 --ppc "$([[ $geometry == cylinder ]] && echo 2,4,1 || echo 2,2,1)" |
        poisson |
        pic-step --window --until 300um |
        pic-slice --table --keep Ez --at x=0,y=0 -o axis.tsv
}

"$problem"
