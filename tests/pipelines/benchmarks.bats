# bats file_tags=long
load benchmarks

@test "a tiny vacuum benchmark passes, is not made twice, and fails on a wrong table" {
    passes vacuum
    [[ $(tiny benchmark-vacuum) != *RUN* ]]
    table=results/vacuum/runs/taylor-12_24_5_1/centroid.tsv
    awk -v OFS='\t' '/^[1-9]/ { $6 -= 1e-9 } { print }' $table >wrong.tsv
    mv wrong.tsv $table
    run -2 tiny benchmark-vacuum
    [[ $output == *'FAIL  Lag at lambda/5'* && $output != *RUN* ]]
}

@test "a run that fails says why, and leaves nothing" {
    EXPIC_VECTOR=none run -2 tiny benchmark-vacuum
    [[ $output == *EXPIC_VECTOR* && -z $(find results -type f) ]]
}
