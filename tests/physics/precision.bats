load long-runs

@test "single precision stays with a state, and gives the same bits when split or threaded" {
    plane | loadlaser --a0 2 --length 1um --waist 1.3um | loadplasma --density 0.02nc --temperature 20keV --random --ppc 8 |
        poisson -o start.nc
    pic-step --precision single --window --steps 100 start.nc -o whole.nc
    pic-step --precision single --window --steps 37 start.nc |
        OMP_NUM_THREADS=3 pic-step --steps 63 | pic-diff - whole.nc
    pic-step --window --steps 100 start.nc -o double.nc
    differ whole.nc double.nc
    pic-diff --tolerance 1e-3 whole.nc double.nc
}

@test "in single precision a plasma a centimetre from the origin moves as it does there" {
    field_from() {
        mkgrid --z "$1um:$(($1 + 32))um" --dz 0.1um --boundary periodic | loadlaser --a0 1 --length 2um |
            loadplasma --density 0.01nc | pic-step --precision "$2" --steps 300 | pic-slice --table | column Ez
    }
    paste <(field_from 10000 single) <(field_from 0 double) >fields.txt
    below "$(awk '{ error += ($1 - $2)^2; all += $2^2 } END { print sqrt(error / all) }' fields.txt)" 1e-3
}

@test "in single precision a 10 GeV electron gains the work of a strong and of a weak field" {
    gains_the_work 1e10 100 1e-4
    gains_the_work 1e7 100 5e-3
}

# bats test_tags=long
@test "in single precision a slow proton drifts and is accelerated along every axis" {
    printf 'x y z ux uy uz\n0.77e-6 0.73e-6 0.79e-6 1e-7 -2e-8 3e-9\n' >proton.txt
    mkgrid --x 0:0.8um --y 0:0.8um --z 0:0.8um --nx 8 --ny 8 --nz 8 --boundary periodic | mkbanded --order 2 |
        loadbeam --test --particle proton --file proton.txt -o start.nc
    pic-step --precision single --steps 2000 start.nc | pic-slice --table --keep beam >end.tsv
    path="c * $(last time <end.tsv)"
    near "$(calc "$(last x <end.tsv) - 0.77e-6")" "1e-7 * $path" 1e-3
    near "$(calc "$(last y <end.tsv) - 0.73e-6")" "-2e-8 * $path" 1e-3
    near "$(calc "$(last z <end.tsv) - 0.79e-6")" "3e-9 * $path" 1e-2
    loadfield --Ex 0.05 start.nc | pic-step --precision single --steps 2000 | pic-slice --table --keep beam >end.tsv
    near "$(calc "$(last ux <end.tsv) - 1e-7")" "0.05 * $path / 938.272088e6" 1e-2
}

@test "in single precision a weak magnetic field bends a 10 GeV electron that moves obliquely" {
    printf 'z ux uz\n2e-6 12000 16000\n' >electron.txt
    mkgrid --z 0:8um --dz 0.1um --boundary periodic | loadbeam --test --file electron.txt | loadfield --By 1 |
        pic-step --precision single --until 200um | pic-slice --table --keep beam >end.tsv
    kick="c * c * $(last time <end.tsv) / 510998.95"
    near "$(calc "$(last ux <end.tsv) - 12000")" "0.8 * $kick" 1e-3
    near "$(calc "$(last uz <end.tsv) - 16000")" "-0.6 * $kick" 1e-3
}

@test "in single precision a restart is bit-identical between walls, on a stretched axis and ten metres from the origin" {
    for box in '--x -1.03um:1um --nx 20 --z 0.37um:4um --nz 40 --boundary conductor --stretch x=2:0.3um:0.3um' \
        '--z 10m:10.000013m --nz 130 --boundary conductor:mirror'; do
        read -ra options <<<"$box"
        mkgrid "${options[@]}" | loadplasma --density 0.02nc --temperature 50keV --random --ppc 4 -o start.nc
        pic-step --precision single --steps 60 start.nc -o whole.nc
        pic-step --precision single --steps 23 start.nc | pic-step --steps 37 | pic-diff - whole.nc
        below "$(pic-stats whole.nc | last gauss_error)" 1e-4
    done
}
