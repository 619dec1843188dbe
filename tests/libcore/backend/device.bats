load gpu

emulated() { PATH=$BUILD/emulated/bin:$PATH "$@"; }

@test "an ordinary step allocates nothing, and the host does not wait for it" {
    mkgrid --z 0:8um --dz lambda/8 | loadlaser --a0 1 --length 1um | warm --ppc 4 | pic-step --window --steps 50 -o start.nc
    EMULATED_LOG=short.log gpu-step --steps 20 start.nc -o end.nc
    EMULATED_LOG=long.log gpu-step --steps 200 start.nc -o end.nc
    grep -q allocate short.log
    diff <(sort short.log | uniq -c) <(sort long.log | uniq -c)
}

@test "each rank on a machine takes its own GPU" {
    line -o start.nc
    EMULATED_LOG=$PWD/calls.log on 2 "$GPU_STEP" --device cuda --steps 1 start.nc -o end.nc
    [[ $(grep '^device' calls.log | sort | xargs) == 'device 0 device 1' ]]
}

@test "what the GPU path lacks is refused by name" {
    line --boundary periodic -o box.nc
    emulated refused 1 '--propagator psatd does not run on a GPU' pic-step --device cuda --steps 1 --propagator psatd box.nc
    emulated refused 1 'mkgrid --r does not run on a GPU' pic-step --device cuda --steps 1 <(mkgrid --r 0:4um --nr 4 --z 0:4um --nz 4)
    emulated refused 1 'mkbanded --spectral' pic-step --device cuda --steps 1 <(mkbanded --spectral box.nc)
    emulated refused 1 'loadfield --external' pic-step --device cuda --steps 1 <(loadfield --external --Ez 1 box.nc)
}

@test "too little memory and a failed call are errors, and nothing falls back to the CPU" {
    small_plane | warm -o start.nc
    EMULATED_MB=0.3 emulated refused 1 'out of memory on the GPU: the state needs' pic-step --device cuda --steps 1 start.nc
    EMULATED_MB=1.6 emulated refused 1 'out of memory on the GPU: a run of' pic-step --device cuda --steps 1 start.nc
    for launch in 1 2 20 50 70 120; do
        EMULATED_FAULT=$launch emulated refused 1 'the GPU failed in' pic-step --device cuda --steps 2 start.nc
    done
}

@test "a run that blows up on the GPU stops, and says where" {
    mkgrid --z 0:4um --dz lambda/8 | loadlaser --a0 1 --length 0.6um -o start.nc
    edit start.nc 'diff_to_half_z=-diff_to_half_z'
    emulated refused 1 'has blown up: E' pic-step --device cuda --steps 100000 start.nc -o end.nc
    printf 'z uz\n1e-6 0\n' >one.txt
    line | loadfield --Ez 1e24 --Bx 1e15 | loadbeam --test --charge-state 1e200 --mass 1me --file one.txt -o start.nc
    emulated refused 1 "a particle of 'beam' is no longer finite, near z =" pic-step --device cuda --steps 5 start.nc
}

needs_nvcc() { [[ -e $BUILD/lib/expic/cuda-double.so ]] || skip 'there is no nvcc'; }

@test "the real modules load, and without a GPU say so before any input has come" {
    needs_nvcc
    mkfifo silent
    for precision in double single; do
        ldd -r "$BUILD/lib/expic/cuda-$precision.so" >symbols.txt 2>&1
        run -1 grep 'undefined symbol\|not found' symbols.txt
    done
    CUDA_VISIBLE_DEVICES='' refused 1 'there is no GPU for --device cuda' pic-step --device cuda --steps 1 <>silent
}

@test "the hot kernels keep all that they have in registers, on every architecture" {
    needs_nvcc
    cat "$BUILD"/cuda/*/{push,stencils}.o.log | awk '/Function properties for/ { kernel = $NF }
        /spill stores/ && kernel ~ /_tile/ { seen++; if ($1 || $5 || $9) { print kernel, $0; bad = 1 } } END { exit bad || seen < 96 }'
}
