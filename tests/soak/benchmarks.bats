load ../pipelines/benchmarks

@test "a tiny bunch benchmark passes" {
    passes bunch
}

@test "a tiny copropagation benchmark passes" {
    passes copropagation
}

@test "a tiny group-velocity benchmark passes" {
    passes group-velocity
}

@test "a tiny harmonics benchmark passes" {
    passes harmonics
}

@test "a tiny smilei benchmark passes" {
    passes smilei
}

@test "a tiny linear-wake benchmark passes" {
    passes linear-wake
}

@test "a tiny wakefield benchmark passes" {
    passes wakefield
}

@test "a tiny boost benchmark passes" {
    passes boost
}

@test "a tiny stage benchmark passes" {
    passes stage
}

@test "a tiny cylinder benchmark passes" {
    passes cylinder
}

@test "a tiny fbpic benchmark passes" {
    passes fbpic
}

@test "a tiny injection benchmark passes" {
    passes injection
}

@test "a tiny handover benchmark passes" {
    passes handover
}
