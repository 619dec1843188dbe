# What the tests of --device cuda share. They run on the emulator, unless REAL_GPU is set.
load "${BASH_SOURCE[0]%/*}/../parallel/ranks"

[[ -n ${REAL_GPU:-} ]] && GPU_STEP=$BUILD/bin/pic-step || GPU_STEP=$BUILD/emulated/bin/pic-step

# On a real GPU, compute-sanitizer watches if it is there. GPU_CHECK picks its tool.
gpu-step() {
    local watch=()
    [[ -z ${REAL_GPU:-} ]] || ! command -v compute-sanitizer >/dev/null ||
        watch=(compute-sanitizer --tool "${GPU_CHECK:-memcheck}" --error-exitcode 99 --log-file sanitizer.log)
    "${watch[@]}" "$GPU_STEP" --device cuda "$@"
}

# agrees TOLERANCE OPTION...: from start.nc, the GPU gives the state that the CPU does, and leaves it in gpu.nc.
agrees() {
    gpu-step "${@:2}" start.nc -o gpu.nc
    pic-step "${@:2}" start.nc | pic-diff --tolerance "$1" - gpu.nc
}

warm() { loadplasma --density 0.01nc --temperature 20keV --random "$@"; }
small_plane() { mkgrid --x -2um:2um --dx 0.25um --z 0:4um --dz lambda/8 "$@"; }
