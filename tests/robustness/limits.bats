load ../helpers

# A refusal must come within 10 s of CPU time and 2 GB. The sanitizers need all addresses.
capped() { (ulimit -t 10 && { [[ -n ${SANITIZED:-} ]] || ulimit -v 2000000; } && refused "$@"); }

repeat() { printf "%$2s" '' | sed "s/ /$1/g"; }

@test "a set-up that will not fit in memory is refused at once, with the size that it needs" {
    capped 1 'a state of 8.39e+09 cells needs 4' mkgrid --x 0:1mm --y 0:1mm --z 0:1mm --nx 2000 --ny 2000 --nz 2000
    mkgrid --x 0:100um --z 0:100um --nx 1000 --nz 1000 -o box.nc
    capped 1 'a state with 1e+12 more particles needs 6.0' loadplasma --density 1nc --ppc 1000,1000 box.nc
    EXPIC_MEMORY_GB=10 capped 1 'needs 121 GB' loadbeam --test --gamma 2 --sigma-z 1um --sigma-r 1um --count 2e9 box.nc
    loadplasma --density 0.001nc --ramp 100um:0,101um:1 --ppc 5,5 box.nc -o ahead.nc
    size=1.7
    [[ -z ${SANITIZED:-} ]] || size=1. # it includes what the process holds, which is then the sanitizers' memory too
    EXPIC_MEMORY_GB=1 capped 1 "a run of 1.07e+06 cells and 2.5e+07 particles needs $size" pic-step --window --until 1mm ahead.nc
    EXPIC_MEMORY_GB=1 pic-step --steps 1 ahead.nc -o later.nc
    EXPIC_MEMORY_GB=lots refused 1 'EXPIC_MEMORY_GB must be' pic-info box.nc
}

# bats test_tags=long
@test "the size that a run is said to need is what it takes" {
    mkgrid --x 0:1mm --y 0:1mm --z 0:1mm --nx 64 --ny 64 --nz 128 | loadplasma --density 1e12cm-3 -o box.nc
    EXPIC_MEMORY_GB=0.4 run -1 pic-step --steps 1 box.nc -o end.nc
    near "$(grep -o 'needs [0-9.]*' <<<"$output" | cut -c 7-)" \
        "$(pic-step --steps 1 --timings box.nc -o end.nc 2>&1 | awk '$2 == "memory" { print $3 / 1000 }')" 0.15
}

@test "input beyond a limit gets a quick refusal" {
    line -o box.nc
    capped 2 'longer than 4000 characters' loadplasma --density 1nc --profile "1$(repeat +1 50000)"
    capped 2 'more than 100 nested brackets' loadfield --Ex "$(repeat '(' 1000)1$(repeat ')' 1000)"
    capped 2 'would have 1e+18 cells' mkgrid --z 0:1m --dz 1e-6pm
    capped 2 'cells are too many' mkgrid --x 0:1m --y 0:1m --z 0:1m --nx 1e8 --ny 1e8 --nz 1e8
    capped 1 'a cell takes 1 to' loadplasma --density 1nc --ppc 1048576,1048576 <(plane)
    capped 1 'steps are too many' pic-step --until 1s box.nc
    capped 2 'fit 200 bytes' loadplasma --density 1nc --name "$(repeat a 100000)"
    repeat '1 ' 100000 >wide.txt
    capped 1 'fewer than 256 columns' pic-plot wide.txt
    capped 1 'must be smaller than' pic-plot <(yes '1 2')
    capped 1 'line 2 is longer than' pic-plot <(echo 'a b' && head -c 50000000 /dev/zero | tr '\0' 7)
    # A header that announces a name of 2^60 bytes, and one whose only variable has 2^45.
    capped 1 'header is damaged' pic-info <(printf 'CDF\5\0\0\0\0\0\0\0\0\0\0\0\12\0\0\0\0\0\0\0\1\20\0\0\0\0\0\0\0')
    python 'import struct, sys
sys.stdout.buffer.write(b"CDF\5" + struct.pack(">qiqq4sqiqiqq4sqqiqiqq", 0, 10, 1, 1, b"z", 2**42, 0, 0, 11, 1, 1, b"z", 1, 0, 0, 0, 6, 0, 128))' >huge.nc
    capped 1 'the state in the pipe needs 3.52e+04 GB' pic-info <(cat huge.nc)
    capped 1 'cut off' pic-info huge.nc
}

@test "ulimit -v counts as the room, so a state beyond it is refused with its size" {
    [[ -z ${SANITIZED:-} ]] || skip 'the sanitizers need all addresses'
    # Six components and the background, in doubles.
    (ulimit -v 1000000 && refused 1 'needs' mkgrid --x 0:1mm --y 0:1mm --z 0:1mm --nx 300 --ny 300 --nz 300 --boundary periodic)
    near "$(grep -o 'needs [0-9.]*' refused.err | cut -c 7-)" '300^3 * 7 * 8e-9' 0.15
}

@test "formulas, names, tables and steps are taken up to the manual's limits, and not beyond" {
    line -o box.nc
    loadfield --Ex "10$(repeat +1 1999)" box.nc -o sum.nc
    near "$(values sum.nc 'Ex(400)')" 2009 1e-12
    capped 2 'longer than 4000 characters' loadfield --Ex "100$(repeat +1 1999)" box.nc
    loadfield --Ex "$(repeat '(' 100)1$(repeat ')' 100)" box.nc -o /dev/null
    capped 2 'more than 100 nested brackets' loadfield --Ex "$(repeat '(' 101)1$(repeat ')' 101)" box.nc
    loadplasma --density 0.01nc --name "$(repeat a 200)" box.nc | pic-step --steps 1 | pic-info | grep -F "$(repeat a 200): charge"
    capped 2 'fit 200 bytes' loadplasma --density 0.01nc --name "$(repeat a 201)" box.nc
    { seq -s ' ' 255 && seq -s ' ' 2 256; } | pic-plot -o wide.svg
    capped 1 'fewer than 256 columns' pic-plot <(seq -s ' ' 256 && seq -s ' ' 2 257)
    printf '0 0\n1%1048575s\n' 1 | pic-plot -o long.svg
    capped 1 'line 2 is longer than 1 MiB' pic-plot <(printf '0 0\n1%1048576s\n' 1)
    capped 2 'would have 1.34e+08 cells' mkgrid --z 0:134217729um --dz 1um
    capped 2 '--nz' mkgrid --z 0:1m --nz $((2 ** 27 + 1))
    edit box.nc 'step=step+2147483646'
    pic-step --steps 1 box.nc -o last.nc
    [[ $(centroid last.nc | last step) == 2147483647 ]]
    capped 1 'steps are too many' pic-step --steps 1 last.nc
}

# bats test_tags=long
@test "a state holds 64 antennas and no more, and none of over 2^20 frequencies" {
    mkgrid --z 0:4um --dz lambda/8 -o box.nc
    capped 1 'an antenna takes 1 to 1048576 frequencies' loadlaser --a0 1 --length 1um --chirp 1.6e5fs2 --antenna 1um box.nc
    capped 1 'an antenna takes 1 to 1048576 frequencies' loadlaser --a0 1 --length 1um --chirp 3e6fs2 --antenna 1um box.nc
    for _ in $(seq 64); do
        loadlaser --a0 1 --length 1um --antenna 1um box.nc -o box.nc
    done
    [[ $(pic-step --steps 1 box.nc | pic-info | grep -c '^antenna') == 64 ]]
    capped 1 'at most 64 antennas' loadlaser --a0 1 --length 1um --antenna 1um box.nc
}

@test "a density map of over 2^30 points gets a quick refusal, also if their count overflows" {
    line -o box.nc
    for side in 1025 4194304; do
        # netCDF-4 stores no value that was not written.
        python 'import netCDF4, sys
with netCDF4.Dataset("map.nc", "w") as file:
    for axis in "xyz":
        file.createDimension(axis, int(sys.argv[1]) if axis != "y" else 1024)
        file.createVariable(axis, "f8", axis, chunksizes=[8])
    file.createVariable("n", "f4", tuple("xyz"), chunksizes=[8, 8, 8])' $side
        capped 1 'a map must have 1 to 1073741824 points' loadplasma --density 1nc --profile-file map.nc box.nc
    done
}

# bats test_tags=long
@test "a header of 63 MiB is read, and one of over 64 MiB gets a quick refusal" {
    with_note() {
        line -o noted.nc
        python 'import netCDF4, sys
with netCDF4.Dataset("noted.nc", "a") as state:
    state.note = "a" * (int(sys.argv[1]) << 20)' "$1"
    }
    with_note 63
    [[ $(centroid noted.nc | last step) == 0 ]]
    with_note 64
    capped 1 'header' centroid noted.nc
}
