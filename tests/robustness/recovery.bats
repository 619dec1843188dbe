load ../helpers
load recovery

WINDOW=(--window --courant 0.5)

# is_state_after STEPS FILE OPTION...: its last frame is what a run of start.nc that ends there gives, bit for bit.
is_state_after() {
    pic-step --steps "$1" "${@:3}" start.nc | pic-diff - <(pic-step --steps 0 "$2")
}

@test "a time step that the plasma outgrows leaves the last good state, which runs on with a smaller one" {
    mkgrid --z 0:10um --dz lambda/16 | loadplasma --density 200nc --profile 'z>15*um && z<16*um ? 1 : 1e-3' -o start.nc
    fails_with 'at step 202: the time step .* is unstable.*the last good state, of step 201, is in end.nc' \
        pic-step "${WINDOW[@]}" --until 6um start.nc -o end.nc
    is_state_after 201 end.nc "${WINDOW[@]}"
    pic-step --courant 0.1 --until 6um end.nc -o later.nc
    [[ $(echo ./*) == './end.nc ./later.nc ./messages ./start.nc' ]]
}

@test "the last good state goes where a stop puts it: down the pipe, after the slices, or in the checkpoint" {
    broken_profile >start.nc
    fails_with 'at step 22: profile: ' pic-step "${WINDOW[@]}" --steps 99 <(cat start.nc) >piped.nc
    is_state_after 21 piped.nc "${WINDOW[@]}"
    slices=("${WINDOW[@]}" --steps 99 --every-steps 10 --keep Ez)
    fails_with 'is in frames/3.nc' pic-step "${slices[@]}" start.nc -o 'frames/%d.nc'
    is_state_after 21 frames/3.nc "${WINDOW[@]}"
    fails_with 'is in stream.nc' pic-step "${slices[@]}" start.nc -o stream.nc
    [[ $(centroid stream.nc | column step | xargs) == '0 10 20 21' ]]
    is_state_after 21 stream.nc "${WINDOW[@]}"
    fails_with 'saved.nc (the earlier frames are in cut.nc.partial' \
        pic-step "${slices[@]}" --checkpoint saved.nc --checkpoint-steps 8 start.nc -o cut.nc
    is_state_after 21 saved.nc "${WINDOW[@]}"
    is_state_after 16 saved.nc.previous "${WINDOW[@]}"
    # A frame that is that state already is not written twice.
    fails_with 'is in every.nc' pic-step "${WINDOW[@]}" --steps 99 --every-steps 7 start.nc -o every.nc
    [[ $(centroid every.nc | column step | xargs) == '0 7 14 21' ]]
}

@test "the state has the run's settings, history and unknown variables, from whichever backup it is recovered" {
    broken_profile --x 0:1um --nx 8 --boundary x=periodic >start.nc
    edit start.nc 'shot=17;electrons_tag=double(electrons_id)+0.5'
    settings=("${WINDOW[@]}" --precision single --supersample --pusher boris --substeps 2)
    mkdir scratch
    for interval in 0 1ns 1h; do
        TMPDIR=$PWD/scratch fails_with 'of step 21' pic-step "${settings[@]}" --steps 99 --backup-every $interval start.nc -o end.nc
        is_state_after 21 end.nc "${settings[@]}"
        [[ $(ncdump -h end.nc | grep -c 'pic-step --window') == 1 && $(values end.nc 'double(shot)') == 17 ]]
    done
    [[ -z $(ls scratch) ]]
}

@test "a run that overwrites its input is still recovered, and what had the name of the state is kept" {
    broken_profile >start.nc
    cp start.nc 0.nc
    fails_with 'of step 21' pic-step "${WINDOW[@]}" --steps 99 --every-steps 50 --keep Ez 0.nc -o '%d.nc'
    is_state_after 21 1.nc "${WINDOW[@]}"
    cp start.nc own.nc
    fails_with 'of step 21' pic-step "${WINDOW[@]}" --steps 99 own.nc -o own.nc
    cmp start.nc own.nc.previous
}

@test "without a backup a run still works, and an error says that the state is lost" {
    broken_profile >start.nc
    TMPDIR=$PWD/missing pic-step "${WINDOW[@]}" --steps 21 --backup-every 1ns <start.nc -o good.nc 2>messages
    [[ $(grep -c 'warning: no backup was taken.*missing' messages) == 1 ]]
    is_state_after 21 good.nc "${WINDOW[@]}"
    fails_with 'at step 22: .*could not be saved: there is no backup' pic-step "${WINDOW[@]}" --steps 99 --backup-every 0 <start.nc -o end.nc
    [[ ! -e end.nc ]]
    refused 2 'must be 0 or more' pic-step --steps 1 --backup-every -1s start.nc
}

@test "after a blow-up the state is one from before it, and runs on once the cause is gone" {
    short_line | lit >start.nc
    edit start.nc 'diff_to_half_z=-diff_to_half_z'
    fails_with 'has blown up' pic-step --steps 5000 start.nc -o end.nc
    noticed=$(grep -o 'at step [0-9]*' messages | cut -c 9-) good=$(step_in end.nc)
    ((good >= noticed - 4 && good < noticed))
    is_state_after "$good" end.nc
    below "$(values end.nc 'max(abs(Ex))')" '1e15 * field'

    short_line | loadplasma --density 0.001nc | loadfield --external --Ez 't < 1.05*fs ? 1e9 : sqrt(5*um - z)' -o start.nc
    fails_with 'at step 12: external field' pic-step --dt 0.1fs --steps 99 start.nc -o end.nc
    is_state_after 11 end.nc --dt 0.1fs
    ncatted -a external_Ez,global,d,, end.nc
    [[ $(step_in <(pic-step --steps 9 end.nc)) == 20 ]]
}

@test "a frame that cannot be written leaves the checkpoint, and a checkpoint that cannot be written the last frame" {
    broken_profile >start.nc
    mkdir frames
    ln -s /dev/full frames/2.nc
    fails_with 'No space left.*of step 10, is in saved.nc' \
        pic-step --steps 99 --every-steps 5 --checkpoint saved.nc start.nc -o 'frames/%d.nc'
    is_state_after 10 saved.nc
    ln -s /dev/full saved1.nc
    fails_with 'cannot write saved1.nc.*of step 10, is in end.nc' \
        pic-step --steps 99 --keep Ez --checkpoint 'saved%d.nc' --checkpoint-steps 5 start.nc -o end.nc
    is_state_after 10 end.nc
    fails_with 'of step 5, is in cut/1.nc' pic-step --dt 0.1fs --steps 99 --every-steps 5 --where 'sqrt(0.3*fs - t)' start.nc -o 'cut/%d.nc'
    is_state_after 5 cut/1.nc --dt 0.1fs
}

@test "a reader that goes away leaves the checkpoint" {
    broken_profile >start.nc
    run -141 bash -o pipefail -c 'pic-step --steps 100000 --every-steps 1 --checkpoint saved.nc start.nc | head -c 3000000 >/dev/null'
    is_state_after "$(step_in saved.nc)" saved.nc
}

@test "memory that runs out leaves the last good state, also down a pipe that needs a copy of it" {
    [[ -z ${SANITIZED:-} ]] || skip 'the sanitizers need all addresses'
    # 20 cells of 10 MB each, which lie between the places that are checked at the start.
    mkgrid --z 0:2um --dz lambda/16 | loadplasma --density 1e10cm-3 --immobile --ppc 200000 --profile 'z > 2.5*um && z < 3.5*um' -o start.nc
    least=20
    until (ulimit -v $((least * 1000)) && pic-step --steps 2 start.nc) >/dev/null 2>&1; do least=$((least + 10)); done
    (ulimit -v $(((least + 70) * 1000)) && EXPIC_MEMORY_GB=1000 fails_with 'out of memory.*the last good state, of step' \
        pic-step "${WINDOW[@]}" --steps 1000 start.nc >end.nc)
    above "$(step_in end.nc)" 22
    is_state_after "$(step_in end.nc)" end.nc "${WINDOW[@]}"
    # Without a limit on addresses no allocation fails, so the room is watched.
    mkgrid --x 0:1mm --nx 512 --z 0:2um --dz lambda/16 --boundary x=periodic |
        loadplasma --density 1e10cm-3 --immobile --ppc 20,20 --profile 'z > 2.5*um && z < 3.5*um' -o start.nc
    EXPIC_MEMORY_GB=0.08 fails_with 'loading more plasma.*the last good state' pic-step "${WINDOW[@]}" --steps 1000 start.nc -o end.nc
    above "$(step_in end.nc)" 22
}
