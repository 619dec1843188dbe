load ../helpers

@test "single precision stays with a state, and gives the same bits when split or threaded" {
    plane | loadlaser --a0 2 --length 1um --waist 1.3um | loadplasma --density 0.02nc --temperature 20keV --random --ppc 8 |
        poisson -o start.nc
    pic-step --precision single --window --steps 100 start.nc -o whole.nc
    pic-step --precision single --window --steps 37 start.nc |
        OMP_NUM_THREADS=3 OMP_WAIT_POLICY=passive pic-step --steps 63 | pic-diff - whole.nc
    pic-step --window --steps 100 start.nc -o double.nc
    differ whole.nc double.nc
    pic-diff --tolerance 1e-3 whole.nc double.nc
}

@test "in single precision an electron is right to 1e-6 of its path after a centimetre" {
    printf 'z uz\n2e-6 1000\n' >electron.txt
    mkgrid --z 0:4um --dz 0.1um | loadbeam --test --file electron.txt |
        pic-step --precision single --window --until 1cm | pic-slice --table --keep beam >end.tsv
    near "$(calc "$(last z <end.tsv) - 2e-6")" "c * $(last time <end.tsv) * 1000 / sqrt(1000001)" 1e-6
}

@test "in single precision a plasma a centimetre from the origin moves as it does there" {
    field_from() {
        mkgrid --z "$1um:$(($1 + 32))um" --dz 0.1um --boundary periodic | loadlaser --a0 1 --length 2um |
            loadplasma --density 0.01nc | pic-step --precision "$2" --steps 300 | pic-slice --table | column Ez
    }
    paste <(field_from 10000 single) <(field_from 0 double) >fields.txt
    below "$(awk '{ error += ($1 - $2)^2; all += $2^2 } END { print sqrt(error / all) }' fields.txt)" 1e-3
}
