# shellcheck shell=bash
# What the judges share. A check prints a row of the verdict, and fails for anything that is not a number.
# shellcheck source=pipelines/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
shopt -s inherit_errexit

row() {
    local IFS=$'\t'
    echo "$*"
}

# result RUN COLUMN: that cell of results.tsv.
result() {
    columns run "$2" <results.tsv | awk -v run="$1" '$1 == run { print $2; found = 1 } END { exit !found }'
}

# ratio RUN RUN COLUMN
ratio() {
    calc "($(result "$1" "$3")) / ($(result "$2" "$3"))"
}

# against TABLE COLUMN: a curve on standard input, as z and a field in SI, at the points of a reference, which has them in
# wavelengths of 0.8 um and in m·c·ω/e. Prints z, the curve and the reference, by Lagrange's formula on eight points.
against() {
    awk 'NR == FNR { z[NR] = $1 / 0.8e-6; field[NR] = $2 / 4.013376e12; next }
        { at = int(($1 - z[1]) / (z[2] - z[1])) + 1; sum = 0
          for (i = at - 3; i <= at + 4; i++) {
              term = field[i]
              for (j = at - 3; j <= at + 4; j++) if (j != i) term *= ($1 - z[j]) / (z[i] - z[j])
              sum += term
          }
          print $1 "\t" sum "\t" $2 }' - <(columns z "$2" <"$1")
}

# The checks below this line need runs that a tiny benchmark leaves out.
end_if_tiny() {
    [[ $SIZE != tiny ]] || exit 0
}

# verdict CLAIM EXPECTED TEST VALUE [ARGUMENT]...
verdict() {
    if ! is_number "$4" || [[ $2 =~ nan|inf ]]; then
        row "$1" "${4:-none}" "$2" FAIL
    else
        row "$1" "$(printf %.4g "$4")" "$2" "$("${@:3}" && echo ok || echo FAIL)"
    fi
}

shown() { printf %.4g "$(calc "$1")"; }

# near CLAIM VALUE EXPECTED PERCENT; within CLAIM VALUE LOW HIGH; below CLAIM VALUE LIMIT, by magnitude; above ...
near() { verdict "$1" "$(shown "$3") to $4%" is_near "$2" "$3" "$4 / 100"; }
within() { verdict "$1" "from $(shown "$3") to $(shown "$4")" is_within "${@:2}"; }
below() { verdict "$1" "below $(shown "abs($3)")" is_below "$2" "abs($3)"; }
above() { verdict "$1" "above $(shown "$3")" is_above "${@:2}"; }
