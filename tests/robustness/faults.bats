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
    refused 1 "at step 13: the run has blown up: particle 0 of 'beam' is no longer finite, near z = " pic-step --steps 100 start.nc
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
