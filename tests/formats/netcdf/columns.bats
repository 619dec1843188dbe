load ../../libcore/backend/gpu

# A warm plasma whose particles carry two optional columns that can be told from their ids.
setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    small_plane --layer 8 | warm --ppc 2 --drift 0.3,0,0 -o start.nc
    edit start.nc 'electrons_level=int(electrons_id%7+1); electrons_depth=double(electrons_id%1000)/8'
    ncatted -O -a optional_columns,electrons_species,c,c,'level depth' -a units,electrons_depth,c,c,1 start.nc
}

# Particles that the window has loaded since have 0 in both.
columns_follow() {
    (($(values "$1" 'total(electrons_level > 0)') > 50))
    values "$1" 'max(abs(electrons_depth - (electrons_level > 0) * double(electrons_id % 1000) / 8))' | grep -qx 0
    values "$1" 'max((electrons_level > 0) * abs(electrons_level - double(electrons_id % 7 + 1)))' | grep -qx 0
}

@test "optional columns follow their particles through tiles, sorting, the window and a slice, in either precision" {
    for precision in double single; do
        pic-step --window --steps 40 --precision $precision start.nc -o end.nc
        columns_follow end.nc
        (($(values end.nc 'total(electrons_level == 0)') > 50))
        pic-slice --keep electrons --where 'ux > 0.2' end.nc -o slice.nc
        columns_follow slice.nc
    done
    ncdump -h end.nc | grep 'electrons_depth:units = "1"'
}

@test "optional columns follow their particles between ranks and through the GPU" {
    on 2 "$GPU_STEP" --device cuda --window --steps 6 --keep electrons start.nc -o gpu.nc
    columns_follow gpu.nc
    on 2 pic-step --window --steps 40 --keep electrons start.nc -o ranks.nc
    columns_follow ranks.nc
}

@test "pic-diff compares optional columns, and a list of them that cannot be right is refused" {
    cp start.nc other.nc
    edit other.nc 'electrons_depth(3)=-1'
    differ start.nc other.nc
    grep electrons_depth differences.tsv
    for case in 'level missing:electrons_missing' 'level level:in use' 'ux:in use' '2nd:cannot name' 'a b c d e:at most 4'; do
        ncatted -O -a optional_columns,electrons_species,o,c,"${case%:*}" start.nc bad.nc
        refused 1 "${case#*:}" pic-info bad.nc
    done
}
