# bats file_tags=long
load benchmarks

@test "a tiny linear-wake benchmark passes" {
    passes linear-wake
}

@test "a tiny wakefield benchmark passes" {
    passes wakefield
}

@test "a tiny fbpic benchmark passes" {
    passes fbpic
}
