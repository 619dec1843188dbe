load ranks
load ../../robustness/recovery

# leaves STEP FILE OPTION...: there was one message, and the file has the state of one process at that step.
leaves() {
    [[ $(grep -v warning messages | grep -c '^pic-step: ') == 1 && -z $(find . -name '*.tmp') ]]
    grep "the last good state, of step $1, is in .*$2" messages
    pic-step --steps "$1" "${@:3}" start.nc | pic-diff --tolerance 1e-10 - "$2"
}

@test "an error that only one rank meets in mid-step leaves the last good state of all" {
    broken_profile --x 0:1um --nx 8 --boundary x=periodic >start.nc
    fails_with 'at step 22: profile' on 3 pic-step --window --courant 0.5 --steps 99 start.nc -o end.nc
    leaves 21 end.nc --window --courant 0.5
    short_line | lit | loadplasma --density 0.001nc | loadfield --external --Ez 't > 1.05*fs && z < 1*um ? sqrt(-1) : 1e9' -o start.nc
    fails_with 'at step 12: external' on 3 pic-step --dt 0.1fs --steps 99 --backup-every 1ns --checkpoint saved.nc start.nc -o out.nc
    leaves 11 saved.nc --dt 0.1fs
}

@test "so do an error that all ranks meet, a blow-up, and a frame that rank 0 cannot begin" {
    dense_ahead >start.nc
    fails_with 'is unstable' on 2 pic-step --window --courant 0.5 --steps 99 --every-steps 10 --keep Ez start.nc -o 'frames/%d.nc'
    leaves 21 frames/3.nc --window --courant 0.5
    mkdir -p blocked/2.nc
    fails_with 'cannot write blocked/2.nc' on 2 pic-step --courant 0.5 --steps 99 --every-steps 5 --checkpoint saved.nc start.nc -o 'blocked/%d.nc'
    leaves 10 saved.nc --courant 0.5
    short_line | lit >start.nc
    edit start.nc 'diff_to_node_z(60,:)=-diff_to_node_z(60,:)'
    fails_with 'has blown up' on 2 pic-step --courant 0.5 --steps 9999 start.nc -o end.nc
    leaves "$(step_in end.nc)" end.nc --courant 0.5
}

@test "ranks whose backup cannot be written run on" {
    broken_profile >start.nc
    mkdir shared.nc.backup.tmp
    matches 3 pic-step --window --steps 12 --backup-every 1ns start.nc
    grep 'no backup was taken' messages
}
