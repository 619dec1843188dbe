# What the Bats files share. Each test runs in an empty folder, with the programs on the PATH.
bats_require_minimum_version 1.8.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export ROOT LC_ALL=C.UTF-8
# shellcheck source=pipelines/tables.sh
source "$ROOT/pipelines/tables.sh"
calc_digits=17

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# below VALUE LIMIT: the magnitude is under the limit.
below() { is_below "$@" || { echo "'$1' is not below $2" >&2 && return 1; }; }
above() { is_above "$@" || { echo "'$1' is not above $2" >&2 && return 1; }; }

# near VALUE EXPECTED FRACTION: they differ by at most this fraction of the expected one.
near() { is_near "$@" || { echo "'$1' is not within $3 of $(calc "$2")" >&2 && return 1; }; }

column() { columns "$1"; }
first() { column "$1" | sed -n 1p; }
last() { column "$1" | tail -n 1; }
largest() { sort -g | tail -n 1; }

# values FILE EXPRESSION [NCKS OPTION]...: what NCO makes of an expression in the variables, in SI, a value per line.
values() {
    local result
    result=$(mktemp -p "$BATS_TEST_TMPDIR")
    ncap2 -O -v -s "result=$2" "$1" "$result" && ncks -H -C -s '%.17g\n' -v result "${@:3}" "$result" | grep .
}

# edit FILE SCRIPT: changes a state with NCO.
edit() {
    ncap2 -O -s "$2" "$1" "$1"
}

# refused STATUS WORDS COMMAND...: it exits so, says the words under its own name, and writes no output.
refused() {
    local status=0
    "${@:3}" >refused.out 2>refused.err || status=$?
    cat refused.err
    ((status == $1)) || { echo "'${*:3}' exits with $status" && return 1; }
    grep "^$3: " refused.err | grep -qF -- "$2" || { echo "'${*:3}' does not say '$2'" && return 1; }
    [[ ! -s refused.out ]]
}

# differ FILE FILE: both are states, and they are not the same.
differ() {
    local status=0
    pic-diff "$1" "$2" >differences.tsv 2>/dev/null || status=$?
    ((status == 1)) && [[ -s differences.tsv ]]
}

line() { mkgrid --z 0:40um --dz lambda/16 "$@"; }
plane() { mkgrid --x -4um:4um --dx 0.4um --z 0:8um --dz lambda/8 "$@"; }

# A periodic box whose unit of length c/ω is 1 um, so that a plasma at nc has ωp = c/1um.
periodic_box() { mkgrid --wavelength 6.283185307179586um --boundary periodic "$@"; }

# The share of the field that is left: the root of the last energy over the first.
field_left() {
    centroid | column energy | awk 'NR == 1 { first = $1 } END { print sqrt($1 / first) }'
}

# The amplitude of a linear wake on the axis: (m c ωp/e) (a0²/4) √(π/2) kp L exp(-(kp L)²/8), from kp in 1/um, a0, and L in um.
linear_wake() {
    calc "510998.95e6 * $1 * $2^2 / 4 * sqrt(pi / 2) * $1 * $3 * exp(-($1 * $3)^2 / 8)"
}

python() { "${PYTHON:-/usr/bin/python3}" -W ignore -c "import numpy, xarray; $1" "${@:2}"; }

# apart FILE FILE COMPONENT: the root of the summed squares of their difference, over that of the second.
apart() {
    paste <(pic-slice --table --keep "$3" "$1" | column "$3") <(pic-slice --table --keep "$3" "$2" | column "$3") | l2_error
}
