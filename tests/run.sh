#!/usr/bin/env bash
# Runs Bats files and unit tests, and counts the results. Usage: run.sh BUILD TEST...
# TAGS, such as long or !long, picks some of the Bats tests.
set -uo pipefail
log=$1/tests.tap
BUILD=$(realpath "$1")
shift
# One more than the cores, because some tests wait for signals or for ranks.
jobs=$(($(env -u OMP_NUM_THREADS nproc) + 1))

# The tests use one thread each unless they ask for more, so that the files can run side by side.
export BUILD OMP_NUM_THREADS=1 OMP_WAIT_POLICY=passive CMOCKA_MESSAGE_OUTPUT=TAP

run_one() {
    local output status
    output=$(if [[ $1 == *.bats ]]; then bats --tap --timing ${TAGS:+--filter-tags "$TAGS"} "$1"; else "$1"; fi 2>&1)
    status=$?
    if ((status != 0)) && ! grep -q '^not ok' <<<"$output"; then
        output+=$'\n'"not ok - it ended with status $status"
    fi
    printf '# %s\n%s\n' "$1" "$output"
}
export -f run_one

# The largest files start first, so that short ones are left to fill the cores at the end.
# shellcheck disable=SC2016 # the inner shell expands it
stat --printf '%s %n\n' "$@" | sort -rn | cut -d ' ' -f 2- | xargs -d '\n' -n 1 -P "$jobs" bash -c 'run_one "$1"' - | tee "$log"

passed=$(grep -c '^ok' "$log")
failed=$(grep -c '^not ok' "$log")
echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
