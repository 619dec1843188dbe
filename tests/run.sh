#!/usr/bin/env bash
# Runs Bats files and unit tests, and counts the results. Usage: run.sh BUILD TEST...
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
    output=$(if [[ $1 == *.bats ]]; then bats --tap --timing ${SANITIZED:+--filter-tags !long} "$1"; else "$1"; fi 2>&1)
    status=$?
    if ((status != 0)) && ! grep -q '^not ok' <<<"$output"; then
        output+=$'\n'"not ok - it ended with status $status"
    fi
    printf '# %s\n%s\n' "$1" "$output"
}
export -f run_one

# The files with long tests start first, so that short ones are left to fill the cores at the end.
slow=() quick=()
for file; do
    if [[ $file == *.bats ]] && grep -q '^# bats .*_tags=long' "$file"; then slow+=("$file"); else quick+=("$file"); fi
done

# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\0' "${slow[@]}" "${quick[@]}" | xargs -0 -n 1 -P "$jobs" bash -c 'run_one "$1"' - | tee "$log"

passed=$(grep -c '^ok' "$log")
failed=$(grep -c '^not ok' "$log")
echo "$passed passed, $failed failed"
((passed > 0 && failed == 0))
