# shellcheck shell=bash
# What the benchmarks' scripts share.
set -euo pipefail
# shellcheck source=pipelines/tables.sh
source "$(dirname "${BASH_SOURCE[0]}")/tables.sh"

# sized TINY DEFAULT PAPER: the one for this size.
sized() {
    case ${SIZE:-default} in
    tiny) echo "$1" ;;
    default) echo "$2" ;;
    paper) echo "$3" ;;
    esac
}

# compensation METHOD: the paper's methods have none. Cells much wider than the paper's would add a smoothing that it
# does not have, so below its size they stay compensated across the beam.
compensation() {
    if [[ $1 == default || $1 == cylinder ]]; then echo on; else sized z=off z=off off; fi
}

# supersampling METHOD
supersampling() {
    if [[ $1 == super ]]; then echo on; else echo off; fi
}

# enhancement ORDER: 3 for 24e3, and 0 for 24.
enhancement() {
    if [[ $1 == *e* ]]; then echo "${1#*e}"; else echo 0; fi
}
