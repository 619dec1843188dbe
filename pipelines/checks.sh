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

# The L2 norm of the second column on standard input less the third, over that of the third.
l2_error() {
    awk '{ error += ($2 - $3)^2; norm += $3^2 } END { print sqrt(error / norm) }'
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

# verdict CLAIM VALUE EXPECTED CONDITION
verdict() {
    if [[ ! $2 =~ ^-?[0-9.]+(e[-+]?[0-9]+)?$ || $3 =~ nan|inf ]]; then
        row "$1" "${2:-none}" "$3" FAIL
    else
        row "$1" "$(printf %.4g "$2")" "$3" "$([[ $(calc "$4") == 1 ]] && echo ok || echo FAIL)"
    fi
}

shown() { printf %.4g "$(calc "$1")"; }

# near CLAIM VALUE EXPECTED PERCENT; within CLAIM VALUE LOW HIGH; below CLAIM VALUE LIMIT, by magnitude; above ...
near() { verdict "$1" "$2" "$(shown "$3") to $4%" "abs(($2) / ($3) - 1) <= $4 / 100"; }
within() { verdict "$1" "$2" "from $(shown "$3") to $(shown "$4")" "($3) <= ($2) && ($2) <= ($4)"; }
below() { verdict "$1" "$2" "below $(shown "abs($3)")" "abs($2) < abs($3)"; }
above() { verdict "$1" "$2" "above $(shown "$3")" "($2) > ($3)"; }
