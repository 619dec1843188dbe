load ../pipelines/install

@test "the tarball of a clone compiles from nothing, installs, and runs the main job" {
    tarball_installs 'exec gcc "$@"'
}
