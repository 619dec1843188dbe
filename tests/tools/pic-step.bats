load ../helpers

# A laser that runs into a warm, random plasma of two species, with absorbing walls.
busy() {
    mkgrid "$@" --z 0:8um --dz lambda/8 | loadlaser --a0 2 --length 1um ${1:+--waist 1.2um} 2>/dev/null |
        loadplasma --density 0.02nc --temperature 20keV --random --profile 'z>4*um' |
        loadplasma --particle proton --density 0.02nc --random --ppc 1 --ramp 4um:0,5um:1 | poisson
}

is_the_same_however_it_runs() {
    busy "$@" >start.nc
    pic-step --window --steps 100 start.nc -o whole.nc
    differ start.nc whole.nc
    pic-step --window --steps 37 start.nc | pic-step --steps 63 -o split.nc
    pic-diff split.nc whole.nc
    cmp <(ncdump -p 9,17 split.nc | sed '1,/^data:/d') <(ncdump -p 9,17 whole.nc | sed '1,/^data:/d')
    pic-step --window --steps 40 <start.nc >one.nc
    for threads in 2 3; do
        export OMP_NUM_THREADS=$threads
        busy "$@" | cmp - start.nc
        pic-step --window --steps 40 <start.nc | cmp - one.nc
    done
}

@test "split runs and 1, 2 or 3 threads give the same bits in 1D" {
    is_the_same_however_it_runs
}

@test "split runs and 1, 2 or 3 threads give the same bits in 2D" {
    is_the_same_however_it_runs --x -6um:6um --dx 0.3um
}

# bats test_tags=long
@test "split runs and 1, 2 or 3 threads give the same bits in 3D" {
    is_the_same_however_it_runs --x -3um:3um --nx 10 --y -3um:3um --ny 17 --boundary y=periodic --layer 8
}

@test "every vector level gives the same run, to round-off" {
    busy --x -6um:6um --dx 0.3um >start.nc
    pic-step --window --steps 30 start.nc -o best.nc
    for level in baseline avx2; do
        EXPIC_VECTOR=$level pic-step --window --steps 30 start.nc | pic-diff --tolerance 1e-11 - best.nc
    done
    EXPIC_VECTOR=avx3 refused 1 "did you mean 'avx2'" pic-step --steps 1 start.nc
}

@test "no steps change no array" {
    busy --x -6um:6um --dx 0.3um | pic-step --window=0.9 --steps 45 -o moved.nc
    pic-step --steps 0 moved.nc | pic-diff - moved.nc
    # pic-diff leaves some arrays out, and takes the particles in any order.
    pic-step --steps 0 moved.nc -o same.nc
    cmp <(ncdump -p 9,17 same.nc | sed '1,/^data:/d') <(ncdump -p 9,17 moved.nc | sed '1,/^data:/d')
}

@test "the settings stay in the state until they are changed" {
    busy | pic-step --courant 0.25 --window=0.5 --propagator taylor:12 --pusher higuera-cary --steps 8 | pic-step --steps 8 -o on.nc
    near "$(values on.nc time)" '16 * 0.025e-6 / c' 1e-12
    near "$(values on.nc 'z(16)')" 0.2e-6 1e-12
    pic-info on.nc | grep 'taylor:12'
    pic-step --window=0 --dt 0.1fs --steps 10 on.nc -o off.nc
    near "$(values off.nc time)" '16 * 0.025e-6 / c + 1e-15' 1e-12
    near "$(values off.nc 'z(16)')" 0.2e-6 1e-12
}

@test "frames come first, at the nearest steps, and last" {
    line -o box.nc
    steps_of() { pic-step --dt 0.1fs "$@" box.nc | centroid | column step | xargs; }
    [[ $(steps_of --until 1.04fs) == 10 ]]
    [[ $(steps_of --steps 10 --every-steps 4) == '0 4 8 10' ]]
    [[ $(steps_of --until 1fs --every 0.27fs) == '0 3 5 8 10' ]]
    pic-step --dt 0.1fs --steps 4 --every-steps 2 box.nc | pic-step --steps 1 | centroid | column step | xargs | grep -x 5
}

@test "the default step is reported, and the timings on request" {
    line -o box.nc
    pic-step --steps 1 box.nc 2>&1 >/dev/null | grep -F 'the time step is 0.08339 fs (--courant 0.5)'
    pic-step --steps 1 --timings box.nc 2>&1 >/dev/null | grep 'pic-step: fields'
}

@test "a terminal sees the progress and the time left" {
    line -o box.nc
    script -qec 'timeout 2 pic-step --steps 100000000 box.nc -o end.nc' terminal.txt >/dev/null </dev/null || true
    grep -E 'step [0-9]+ of 100000000 \(.*%\), [0-9]+:[0-9]{2}:[0-9]{2} left' terminal.txt
}

@test "it applies the matrices that it finds" {
    line | loadlaser --a0 1 --length 2um --center 10um -o start.nc
    edit start.nc 'diff_to_half_z=diff_to_half_z/2;diff_to_node_z=diff_to_node_z/2'
    near "$(pic-step --until 10um start.nc | centroid | last z)" 15e-6 1e-6
}

@test "a run that blows up stops, and says so" {
    line | loadlaser --a0 1 --length 2um -o start.nc
    edit start.nc 'diff_to_half_z=-diff_to_half_z'
    refused 1 'has blown up' pic-step --steps 5000 start.nc -o end.nc
}

@test "a run that cannot be made is refused" {
    line --boundary periodic | pic-step --steps 10 -o box.nc
    refused 1 'needs absorbing ends' pic-step --window --steps 1 box.nc
    refused 1 'is past' pic-step --until 0.1fs box.nc
    refused 2 'exactly one of --steps and --until' pic-step box.nc
    refused 2 'only one of --dt and --courant' pic-step --steps 1 --dt 1fs --courant 1 box.nc
    destagger box.nc -o view.nc
    refused 1 'destaggered view' pic-step --steps 1 view.nc
}

@test "threads change no bit with the other methods either" {
    busy --x -6um:6um --dx 0.3um --stretch x=2:1um:2um | loadfield --external --By '1e3*cos(z/um-t/fs)' >open.nc
    mkgrid --x 0:2um --nx 12 --y 0:2um --ny 12 --z 0:4um --nz 40 --boundary x=periodic,y=mirror,z=conductor | mkbanded --spectral |
        loadplasma --density 0.02nc --temperature 20keV --random >closed.nc
    for threads in 1 3; do
        export OMP_NUM_THREADS=$threads
        pic-step --window --supersample --substeps 2 --propagator split:6 --steps 20 <open.nc >open$threads.nc
        pic-step --propagator psatd --steps 20 <closed.nc >closed$threads.nc
    done
    cmp open1.nc open3.nc
    cmp closed1.nc closed3.nc
}
