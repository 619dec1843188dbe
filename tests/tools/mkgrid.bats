load ../helpers

@test "a range keeps its spacing and grows at its end, with the layers outside it" {
    mkgrid --z 1um:2.05um --dz 0.1um --layer 10 -o box.nc
    [[ $(values box.nc z | wc -l) == $((11 + 2 * 10 + 1)) ]]
    near "$(values box.nc 'z(10)')" 1e-6 1e-15
    near "$(values box.nc 'z_half(20)')" 2.05e-6 1e-15
}

@test "a periodic axis has as many nodes as cells, and each end can have its own wall" {
    mkgrid --x 0:1um --nx 8 --z 0:2lambda --nz 10 --wavelength 1um --boundary x=periodic,z=conductor:absorb -o box.nc
    [[ $(values box.nc x | wc -l) == 8 && $(values box.nc z | wc -l) == 27 ]]
    near "$(values box.nc 'z(10)')" 2e-6 1e-15
}

@test "a grid that makes no sense is refused" {
    refused 2 'MAX must lie above MIN' mkgrid --z 4um:0 --nz 4
    refused 2 'needs either --dz or --nz' mkgrid --z 0:4um
    refused 2 'not --x MIN:MAX' mkgrid --z 0:4um --nz 4 --dx 1um
    refused 2 'the axes must be' mkgrid --z 0:4um --nz 4 --y 0:4um --ny 4
    refused 2 'periodic at both ends' mkgrid --z 0:4um --nz 4 --boundary z=periodic:absorb
    refused 2 'far larger than the range' mkgrid --z 0:40um --dz 0.1m
    refused 2 'check the units' mkgrid --z 0:4m --dz 1nm
}

@test "mkbanded with no options gives what mkgrid has, and each option changes it" {
    plane -o box.nc
    mkbanded box.nc | pic-diff - box.nc
    for option in --order=12 --order=x=4 --filter=binomial --shape=2 --compensate=off; do
        mkbanded $option box.nc -o other.nc
        differ box.nc other.nc
    done
    refused 2 'is odd' mkbanded --order 7 box.nc
    refused 1 'no such axis' mkbanded --order y=4 box.nc
}

@test "compensation can be left out along one axis" {
    matrix() { plane | mkbanded "${@:2}" | mkbanded --print "gather_node_$1"; }
    [[ $(matrix x --compensate z=off) == "$(matrix x)" && $(matrix z --compensate z=off) != "$(matrix z)" ]]
    [[ $(matrix z --compensate z=off) == "$(matrix z --compensate off)" ]]
    plane -o box.nc
    refused 2 "did you mean 'off'" mkbanded --compensate z=of box.nc
}

@test "mkbanded prints the difference of fourth order, folded at the wall" {
    mkgrid --z 0:8m --nz 8 --boundary conductor | mkbanded --order 4 --print diff_to_half_z >matrix.tsv
    row() { awk -v row="$1" '$1 == row { printf "%g ", 24 * $3 }' matrix.tsv; }
    [[ $(row 4) == '1 -27 27 -1 ' && $(row 0) == '26 -1 ' ]]
}

@test "mkbanded prints the paper's other matrices, under any fold" {
    mkgrid --z 0:12m --nz 12 --boundary conductor | mkbanded --order 4 -o box.nc
    row() { mkbanded --print "${@:3}" box.nc | awk -v row="$1" -v factor="$2" '$1 == row { printf "%.6g ", factor * $3 }'; }
    [[ $(row 6 12 centred_z) == '1 -8 8 -1 ' && $(row 6 12 second_z) == '-1 16 -30 16 -1 ' ]]
    [[ $(row 6 576 second_staggered_z) == '1 -54 783 -1460 783 -54 1 ' && $(row 6 24 diff_factor_z) == '-1 26 -1 ' ]]
    [[ $(row 6 16 stagger_z) == '-1 9 9 -1 ' && $(row 6 16 filter_z --filter binomial,binomial) == '1 4 6 4 1 ' ]]
    [[ $(row 6 1 div10_z) == *' 0.0625199 0.887175 0.0625199 '* ]]
    [[ $(row 0 24 diff_to_half_z --fold symmetric) == '-27 28 -1 ' && $(row 0 24 diff_to_half_z --fold antisymmetric) == '26 -1 ' ]]
    [[ $(row 0 24 diff_to_half_z --fold zero) == '-27 27 -1 ' && $(row 0 24 diff_to_half_z --fold constant) == '-26 27 -1 ' ]]
    refused 1 "did you mean 'centred_z'" mkbanded --print centered_z box.nc
}

@test "the inverse of staggering undoes it" {
    mkgrid --z 0:9m --nz 9 --boundary periodic | mkbanded --order 6 -o box.nc
    mkbanded --print stagger_z box.nc >there.tsv
    mkbanded --print inverse_stagger_z box.nc >back.tsv
    below "$(awk '!/^[0-9]/ { next } NR == FNR { there[$1, ($1 + $2 + 9) % 9] += $3; next }
        { for (k = 0; k < 9; k++) product[$1, k] += $3 * there[$1 + $2, k] }
        END { for (i = 0; i < 9; i++) for (k = 0; k < 9; k++) sum += (product[i, k] - (i == k))^2; print sum }' there.tsv back.tsv)" 1e-26
}
