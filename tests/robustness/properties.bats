# Each test holds for every one of some small random set-ups. SEEDS='1 2 3' picks others.
load ../helpers

# Bash's own random numbers differ between its versions.
roll() { seed=$(((seed * 1103515245 + 12345) % 2147483648)) && rolled=$((seed / 65536 % $1)); }
pick() { roll $# && picked=${*:rolled+1:1}; }

# Sets `grid`, `scheme`, `plasma` and `method`, and `closed` if no wall absorbs.
set_up() {
    local seed=$1 rolled picked axis walls
    grid=() closed=1
    pick z 'x z' 'x z' 'x y z' && local axes=$picked
    pick open closed && local kind=$picked
    for axis in $axes; do
        pick periodic conductor mirror conductor:mirror
        [[ $kind == closed ]] || pick periodic absorb absorb mirror:absorb absorb:conductor
        [[ $picked != *absorb* ]] || closed=
        walls+=${walls:+,}$axis=$picked
        roll $((${#axes} == 5 ? 8 : 40))
        grid+=("--n$axis" $((rolled + 3)) "--$axis" "0:$((rolled + 3))00nm")
    done
    grid+=(--boundary "$walls")
    [[ -n $closed ]] || grid+=(--layer 8)
    pick 2 4 8 16 24 && scheme=(--order "$picked")
    pick 0 1 2 3 4 && scheme+=(--shape "$picked")
    pick none binomial lowpass-a lowpass-c && scheme+=(--filter "$picked")
    pick 1keV 50keV 2MeV && plasma=(--density 0.05nc --random --seed "$1" --temperature "$picked")
    pick 1 2 5 && plasma+=(--ppc "$picked")
    pick taylor:4 taylor:8 taylor:12 split:4 split:6 && method=(--propagator "$picked")
    pick higuera-cary boris boris2 && method+=(--pusher "$picked")
    pick --supersample=off --supersample=off --supersample --substeps=2 && method+=("$picked")
    roll 20 && first=$((rolled + 1))
    echo "seed $1: ${grid[*]}; ${scheme[*]}; ${plasma[*]}; ${method[*]}"
}

seeds() { echo "${SEEDS:-$(seq 16)}"; }

setup_file() {
    set -o pipefail
    for n in $(seeds); do
        set_up "$n"
        mkgrid "${grid[@]}" | mkbanded "${scheme[@]}" | loadplasma "${plasma[@]}" | pic-step --steps 0 "${method[@]}" -o "$BATS_FILE_TMPDIR/start$n.nc"
        pic-step --steps 40 "$BATS_FILE_TMPDIR/start$n.nc" -o "$BATS_FILE_TMPDIR/end$n.nc"
    done
}

# for_each_set_up CHECK: it sees the set-up's variables, and the files `start` and `end`.
for_each_set_up() {
    for n in $(seeds); do
        set_up "$n"
        start=$BATS_FILE_TMPDIR/start$n.nc end=$BATS_FILE_TMPDIR/end$n.nc
        "$1"
    done
}

dump() { ncdump -p 9,17 "$1" | sed '1d; /:history/,/;$/d'; }
listing() { pic-slice --table --keep electrons "$1" | awk '{ print $NF, $(NF - 1) }'; }

copies_whole() { pic-slice --frame 0 "$end" -o copy.nc && dump "$end" >original.cdl && dump copy.nc | cmp - original.cdl; }
splits_exactly() { pic-step --steps "$first" "$start" | pic-step --steps $((40 - first)) | pic-diff - "$end"; }
keeps_gauss() { below "$(pic-stats "$end" | last gauss_error)" 1e-11; }
keeps_particles() { [[ -z $closed ]] || { listing "$start" >loaded.txt && listing "$end" | cmp - loaded.txt; }; }

@test "writing and reading a state changes no byte but its history" {
    for_each_set_up copies_whole
}

@test "a split run equals a whole one" {
    for_each_set_up splits_exactly
}

@test "Gauss's law holds" {
    for_each_set_up keeps_gauss
}

@test "div B stays zero" {
    "${PYTHON:-/usr/bin/python3}" -W ignore "$ROOT/tests/robustness/div_b.py" "$BATS_FILE_TMPDIR"/end*.nc >divergence.txt
    below "$(largest <divergence.txt)" 1e-12
}

@test "a closed box keeps its particles" {
    for_each_set_up keeps_particles
}

# A table leaves the layers out, and what is in them can come back, so each set-up is closed here. A split step keeps
# an energy of its own, which is only near this one.
# bats test_tags=long
@test "the energy in a vacuum never grows" {
    check() {
        local noise='sin(1e9*(x+y+z)*(1+(x+2*y+3*z)/um))' options="${grid[*]}"
        options=${options/--layer 8/}
        read -ra grid <<<"${options//absorb/conductor}"
        mkgrid "${grid[@]}" | mkbanded "${scheme[@]}" | loadfield --Ex "1e9*$noise" --Ez "1e9*$noise" --By "2*$noise" |
            pic-step --steps 60 --every-steps 1 --keep centroid --propagator "${method[1]/split:?/taylor:16}" | centroid | column energy >energy.txt
        awk 'NR > 1 && $1 > last * (1 + 1e-13) { print "it grows in step", NR - 1; grew = 1 } { last = $1 } END { exit grew || !(last > 0) }' energy.txt
    }
    for_each_set_up check
}
