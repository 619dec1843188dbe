#!/usr/bin/env bash
# Runs a fuzzer from fresh seeds and all that it has found before. Usage: run.sh PROGRAM SECONDS
# With 0 seconds it only replays them.
set -euo pipefail
program=$(realpath "$1")
name=$(basename "$program")
data=$(realpath "$(dirname "$0")/../data")
mkdir -p "$program-corpus"
cd "$program-corpus"

seed_states() {
    # Its lists of species, antennas and unknown variables are null, and only clang's UBSan objects to null + 0.
    mkgrid --z 0:1um --nz 4 --boundary periodic -o vacuum.nc
    mkgrid --z 0:1um --nz 4 --boundary periodic | mkbanded --order 2 --filter none --compensate off --shape 1 |
        loadplasma --density 0.01nc --ppc 1 --profile 'z < 1*um' --ramp 0:1,1um:2 -o periodic.nc
    pic-slice --keep Ez,electrons_density,electrons --stride 2 periodic.nc -o slice.nc
    mkgrid --z 0:1.6um --nz 16 --layer 8 | mkbanded --order 2 --filter none --compensate off |
        loadlaser --a0 1 --length 0.5um --antenna 0 | loadplasma --profile-file <(pic-slice --keep electrons_density periodic.nc) --ppc 1 |
        pic-step --window --steps 1 -o window.nc
    mkgrid --x 0:1um --nx 3 --z 0:1um --nz 2 --boundary x=mirror,z=conductor --stretch x=2:0:2um | mkbanded --order 2 --filter none --compensate off |
        loadbeam --test --gamma 2 --sigma-z 0.1um --sigma-r 0.1um --count 2 | loadfield --external --Ex t -o plane.nc
    mkgrid --r 0:1um --nr 4 --z 0:1um --nz 2 --boundary r=conductor,z=periodic | mkbanded --order 2 --filter none --compensate off |
        loadbeam --test --gamma 2 --sigma-z 0.1um --sigma-r 0.1um --count 2 -o cylinder.nc
    ncap2 -O -5 -s 'shot=17;electrons_tag=double(electrons_id)' periodic.nc extras.nc
}

seed_texts() { for text; do seeds=$((seeds + 1)) && printf '%b' "$text" >"seed$seeds"; done; }

seeds=0 leaks=1 options=()
case $name in
bunch) cp "$data"/bunches/*.{astra,gpt,sdds,txt,tsv} . ;;
header) seed_states ;;
state)
    seed_states
    # Doubles that random bytes seldom are, as netCDF stores them: 0, -1, 1e-310, 1e-300, 1e-9, 2^31, 2^39, 2^53 and ±1e300.
    printf '%s\n' 0000 bff0 0001 01a5 3e11 41e0 4260 4340 7e37 fe37 | sed -E 's/(..)(..)/"\\x\1\\x\2\\x00\\x00\\x00\\x00\\x00\\x00"/' >"$program.dict"
    options=(-dict="$program.dict")
    ;;
quantity) seed_texts 0.8µm lambda/8 '1e18 cm^-3' 2-12:00:00 5um/c '10^18 1/cm**3' 'x<1 && sin(z)>0 ? exp(-t/fs) : max(1,2)' ;;
table) seed_texts 'z [mm];n (cm^-3)\r\n0;1,5\r\n1;2D3\r\n' '# z: m\n# n: 1\nz\tn\n0\t1\n1e-6\tnan\n' 'Title\n"z, m","n"\n0,"1,234.5"\n' '\xff\xfe1\0 \x002\0\n\0' ;;
options)
    seed_texts '--keep\nEx,a\n--at\nx=0,y=2um\n--stride=x=2\n-o\nout\nin' '--window=0.5\n--name\na b\n--mass\n4u\n--charge-state\n2\n--\n-' '--help'
    leaks=0 options=(-close_fd_mask=3) # a tool that exits frees nothing
    ;;
esac
(($2 > 0)) || options+=(-runs=0)

export OMP_NUM_THREADS=1 EXPIC_MEMORY_GB=2 ASAN_OPTIONS=allocator_may_return_null=1:detect_leaks=$leaks
"$program" -max_total_time="$2" -timeout=20 -rss_limit_mb=4000 -artifact_prefix="$program-" "${options[@]}" . 2>"$program.log" ||
    { tail -n 60 "$program.log" && exit 1; }
echo "$name: $(grep '^Done' "$program.log"), with no finding"
