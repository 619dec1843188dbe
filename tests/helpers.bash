# What the Bats files share. Each test runs in an empty folder, with the programs on the PATH.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export ROOT LC_ALL=C.UTF-8

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# The sanitizers slow the kernels some thirtyfold, so they leave out long runs of code that short ones reach too.
long_run() { [[ -z ${SANITIZED:-} ]] || skip 'too long under the sanitizers'; }

# Evaluates an awk expression. c is the speed of light, and field the unit m·c·ω/e at 0.8 um.
calc() {
    awk "function abs(x) { return x < 0 ? -x : x }
         BEGIN { c = 299792458; pi = atan2(0, -1); field = 4.013376368e12; printf \"%.17g\n\", ($1) }"
}

is_number() {
    [[ $1 =~ ^-?[0-9.]+(e[-+]?[0-9]+)?$ ]] || { echo "'$1' is not a number" >&2 && return 1; }
}

# below VALUE LIMIT: the magnitude is under the limit.
below() {
    is_number "$1" || return
    [[ $(calc "abs($1) < ($2)") == 1 ]] || { echo "$1 is not below $2" >&2 && return 1; }
}

above() {
    is_number "$1" || return
    [[ $(calc "($1) > ($2)") == 1 ]] || { echo "$1 is not above $2" >&2 && return 1; }
}

# near VALUE EXPECTED SHARE: they differ by at most this share of the expected one.
near() {
    is_number "$1" || return
    [[ $(calc "abs(($1) / ($2) - 1) <= $3") == 1 ]] || { echo "$1 is not within $3 of $(calc "$2")" >&2 && return 1; }
}

# The values of a column in the table on standard input.
column() {
    awk -F '\t' -v name="$1" '/^#/ { next }
        !at { for (i = 1; i <= NF; i++) if ($i == name) at = i; if (!at) exit 1; next }
        { print $at }'
}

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
    paste <(pic-slice --table --keep "$3" "$1" | column "$3") <(pic-slice --table --keep "$3" "$2" | column "$3") |
        awk '{ gap += ($1 - $2)^2; size += $2^2 } END { print sqrt(gap / size) }'
}
