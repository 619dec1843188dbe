load gpu
load ../../robustness/recovery

WINDOW=(--window --courant 0.5)

@test "an error on the GPU leaves the last good state, alone and with ranks" {
    broken_profile >start.nc
    pic-step "${WINDOW[@]}" --steps 21 start.nc -o expected.nc
    fails_with 'at step 22: profile.*of step 21' gpu-step "${WINDOW[@]}" --steps 99 <start.nc -o end.nc
    pic-diff --tolerance 1e-10 expected.nc end.nc
    fails_with 'of step 21' on 2 "$GPU_STEP" --device cuda "${WINDOW[@]}" --steps 99 start.nc -o shared.nc
    pic-diff --tolerance 1e-10 expected.nc shared.nc
}

@test "a GPU that dies leaves the last backup" {
    dense_ahead >start.nc
    EMULATED_FAULT=700 fails_with 'the GPU failed in.*the last good state' gpu-step "${WINDOW[@]}" --steps 20 --backup-every 1ns start.nc -o end.nc
    pic-step "${WINDOW[@]}" --steps "$(step_in end.nc)" start.nc | pic-diff --tolerance 1e-10 - end.nc
}
