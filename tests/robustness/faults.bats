load ../helpers

start() {
    plane | loadlaser --a0 1 --waist 1.2um --length 1um | loadplasma --density 0.01nc --temperature 1keV --random |
        pic-step --window --steps 0 -o start.nc 2>/dev/null
}

wait_for() {
    for _ in $(seq 3000); do
        [[ ! -e $1 ]] || return 0
        sleep 0.02
    done
    return 1
}

# signalled SIGNAL FILE OPTION...: an endless run gets the signal once it has written the file.
signalled() {
    local status=0
    env --default-signal=INT pic-step --steps 1000000 "${@:3}" start.nc 2>messages &
    if wait_for "$2"; then kill -s "$1" $!; else kill -s KILL $!; fi
    wait $! || status=$?
    return $status
}

goes_on_like_an_unbroken_run() {
    local step
    step=$(centroid "$1" | last step)
    pic-step --steps 9 "$1" | pic-diff - <(pic-step --steps $((step + 9)) start.nc)
}

@test "SIGTERM, SIGINT and SIGUSR1 leave a whole state that goes on bit for bit, and the status 3" {
    start
    for signal in TERM INT USR1; do
        run -3 signalled $signal $signal/0001.nc --every-steps 10 --keep Ez -o "$signal/%04d.nc"
        last=$(find $signal -type f | sort | tail -n 1)
        grep "stopped early by SIG$signal, at step .* of 1000000; go on from the state in $last" messages
        goes_on_like_an_unbroken_run "$last"
    done
}

@test "a stop goes to the checkpoint, also in single precision and with threads, and leaves no other output" {
    start
    pic-step --steps 0 --precision single start.nc -o start.nc
    OMP_NUM_THREADS=2 run -3 signalled TERM saved.nc --checkpoint saved.nc --checkpoint-steps 20 -o end.nc
    [[ $(echo ./*) == './messages ./saved.nc ./start.nc' ]]
    goes_on_like_an_unbroken_run saved.nc
}

@test "--max-walltime stops a run with a whole state" {
    start
    run -3 pic-step --steps 1000000 --max-walltime 0:00:01 start.nc -o end.nc
    [[ $output == *'stopped early by --max-walltime'* ]]
    goes_on_like_an_unbroken_run end.nc
    pic-step --steps 2 --max-walltime 1h start.nc -o end.nc
    refused 2 'should be like 12:00:00' pic-step --steps 1 --max-walltime 12:00
}

@test "a job that is run again with --continue leaves the frames of an unbroken run" {
    start
    pic-step --steps 50 --every 1.2fs start.nc -o 'whole/%02d.nc'
    for steps in 17 5 28; do
        pic-step --steps $steps --every 1.2fs --continue --checkpoint start.nc start.nc -o 'parts/%02d.nc'
    done
    [[ $(ls whole) == "$(ls parts)" ]]
    pic-diff <(cat whole/*) <(cat parts/*)
}

@test "after SIGKILL at any moment, every file under a final name is whole, and earlier ones are untouched" {
    start
    for delay in 0 0.003 0.007 0.013 0.021 0.034 0.055 0.089; do
        rm -rf frames
        cp start.nc saved.nc
        pic-step --steps 1000000 --every-steps 1 --checkpoint saved.nc --checkpoint-steps 1 saved.nc -o 'frames/%05d.nc' &
        wait_for frames/00001.nc && sleep $delay
        kill -s KILL $!
        wait $! || true
        centroid frames/*.nc | column step | awk '$1 != NR - 1 { exit 1 }'
        pic-diff frames/00000.nc start.nc
    done
    goes_on_like_an_unbroken_run saved.nc
}

@test "a checkpoint that cannot be written is named, at the start if that can be known, and the old one stays" {
    start
    refused 1 'cannot write start.nc/saved.nc' pic-step --steps 1000000 --checkpoint start.nc/saved.nc start.nc
    cp start.nc saved.nc
    run -1 bash -c 'ulimit -f 100 && pic-step --steps 2 --keep centroid --checkpoint saved.nc saved.nc -o small.nc'
    [[ $output == *'cannot write '*'saved.nc: '*'File too large'* && $(echo ./s*) == './saved.nc ./start.nc' ]]
    cmp start.nc saved.nc
}

@test "fields that blow up stop the run within a few steps, with the place, and the good frames stay" {
    line | loadlaser --a0 1 --length 2um --center 10um | pic-step --steps 0 -o start.nc
    # One row with the wrong sign, at z = 20 um, lets a wave grow there and nowhere else.
    edit start.nc 'diff_to_node_z(416,:)=-diff_to_node_z(416,:)'
    run -1 pic-step --steps 100000 --every-steps 1 --checkpoint saved.nc --checkpoint-steps 10 start.nc -o frames.nc
    [[ $output == *'blown up: '*' at z = '*'smaller time step'*'frames.nc.partial'* ]]
    near "$(grep -o 'z = [0-9.]*' <<<"$output" | cut -c 5-)" 20 0.01
    last_good=$(centroid frames.nc.partial | last step)
    (($(centroid saved.nc | last step) > last_good - 10))
    run -1 pic-step --steps 100000 start.nc -o end.nc
    below "$(($(grep -o 'at step [0-9]*' <<<"$output" | cut -c 9-) - last_good))" 5
}

@test "a particle that blows up is named, with the step and the place" {
    printf 'z uz\n10e-6 0\n' >one.txt
    line | loadbeam --test --file one.txt | loadfield --external --Bx 't > 1*fs ? 1e300 : 0' --Ez 't > 1*fs ? 1e300 : 0' -o start.nc
    refused 1 "at step 13: the run has blown up: particle 0 of 'beam' is no longer finite, near z = " pic-step --steps 100 start.nc -o end.nc
}

@test "when a stage fails, the later ones say in a line that they got no state, and none hangs" {
    run -1 timeout 60 bash -o pipefail -c 'mkgrid --z 0:4um --dz lambda/8 | loadlaser --a0 1 --waist 1um --length 1um |
        loadplasma --density 1nc | poisson | pic-step --steps 1 | centroid'
    [[ ${#lines[@]} == 5 && $(grep -c 'got no state' <<<"$output") == 4 && $output == *'loadlaser: --waist cannot apply in 1D'* ]]
    start
    # A stage that fails at the end of the pipe stops the endless one before it.
    run timeout 60 bash -c 'pic-step --steps 1000000 --every-steps 1 start.nc | centroid --of nobody'
    [[ $status == 1 && ${#lines[@]} == 1 ]]
}

@test "a second SIGINT ends a run that cannot finish its write" {
    start
    mkfifo stuck
    env --default-signal=INT pic-step --steps 1000000 --every-steps 1 start.nc >stuck &
    exec {reader}<stuck
    # The first frame has begun, and is larger than a pipe holds.
    head -c 1 <&"$reader" >/dev/null
    kill -s INT $!
    sleep 0.3
    kill -s INT $!
    sleep 0.3
    exec {reader}<&-
    status=0
    wait $! || status=$?
    ((status == 128 + 2))
}

@test "the half-written file of a killed run gives its whole frames, is refused at once as a start, and can be rescued" {
    start
    pic-step --steps 1000000 --every-steps 1 start.nc -o run.nc &
    left=run.nc.$!.tmp size=$(stat -c %s start.nc)
    for _ in $(seq 3000); do
        [[ -z $(find . -name "$left" -size +$((3 * size))c) ]] || break
        sleep 0.01
    done
    kill -s KILL $!
    wait $! || true
    [[ ! -e run.nc ]]
    # The kill may have come between two frames, so the cut is moved into the third.
    truncate -s $((5 * size / 2)) "$left"
    run -1 --separate-stderr timeout 10 centroid "$left"
    [[ $(column step <<<"$output" | xargs) == '0 1' ]]
    run -1 timeout 10 pic-step --steps 1000000 "$left" -o end.nc
    [[ $output == "pic-step: $left: "*'cut off'* && ! -e end.nc ]]
    run -1 pic-slice --frame 1 "$left" -o rescued.nc
    goes_on_like_an_unbroken_run rescued.nc.partial
}

@test "a disk that fills in mid-run is named, the earlier frames are untouched, and the run goes on from them" {
    start
    pic-step --steps 1 --every-steps 1 start.nc -o 'whole/%d.nc'
    mkdir frames
    ln -s /dev/full frames/2.nc
    refused 1 'cannot write frames/2.nc: No space left' pic-step --steps 1000000 --every-steps 1 start.nc -o 'frames/%d.nc'
    [[ $(echo frames/*) == 'frames/0.nc frames/1.nc frames/2.nc' ]]
    pic-diff <(cat frames/[01].nc) <(cat whole/*)
    goes_on_like_an_unbroken_run frames/1.nc
    # Standard output has no name to hold back, so half a frame stays there.
    run -1 bash -c "ulimit -f $(($(stat -c %s start.nc) * 5 / 2048)) && pic-step --steps 1000000 --every-steps 1 start.nc >stream.nc"
    [[ $output == *'cannot write standard output'* ]]
    run -1 timeout 10 pic-step --steps 1000000 stream.nc -o end.nc
    [[ $output == *'stream.nc: '*'cut off'* ]]
    run -1 bash -c 'pic-slice --frame 1 stream.nc >rescued.nc'
    pic-diff rescued.nc whole/1.nc
}

@test "-o may name the input, which a failed write leaves as it was" {
    start
    cp start.nc own.nc
    run -1 bash -c 'ulimit -f 100 && pic-step --steps 5 own.nc -o own.nc'
    [[ $output == *'cannot write '*'own.nc: '* ]]
    cmp own.nc start.nc
    pic-step --steps 5 own.nc -o own.nc
    pic-step --steps 5 start.nc | pic-diff - own.nc
}

@test "a run whose particle blows up says what to change, and keeps its last good frame and checkpoint" {
    printf 'z uz\n10e-6 0\n' >one.txt
    line | loadbeam --test --file one.txt | loadfield --external --Bx 't > 1.05*fs ? 1e300 : 0' --Ez 't > 1.05*fs ? 1e300 : 0' -o start.nc
    # The field at 1.1 fs is the first to strike, in the step from 11 to 12.
    refused 1 'try a smaller time step' pic-step --dt 0.1fs --steps 100 --every-steps 1 --checkpoint saved.nc --checkpoint-steps 5 \
        start.nc -o 'frames/%02d.nc'
    # The place is the middle of its tile, which has at most 64 cells of 0.05 um.
    below "$(calc "$(grep -o 'z = [0-9.]*' refused.err | cut -c 5-) - 10")" '32 * 0.05'
    [[ $(centroid frames/* | column step | xargs) == "$(seq 0 11 | xargs)" ]]
    pic-diff saved.nc frames/11.nc
    pic-diff saved.nc.previous frames/10.nc
}

@test "a step in which a particle could outrun its tile is refused with the limit, at which it flies true" {
    printf 'z uz\n1e-6 1000\n' >one.txt
    line --boundary periodic | loadbeam --test --file one.txt -o start.nc
    # psatd has no limit of its own.
    refused 1 'a particle may pass only one cell' pic-step --propagator psatd --courant 1.01 --steps 1 start.nc
    grep -F -- '--courant 1)' refused.err
    refused 1 '--courant 4)' pic-step --propagator psatd --substeps 4 --courant 4.01 --steps 1 start.nc
    near "$(pic-step --propagator psatd --substeps 4 --courant 4 --steps 100 start.nc | centroid --of beam | last z)" \
        '1e-6 + 20e-6 * 1000 / sqrt(1000^2 + 1)' 1e-12
}
