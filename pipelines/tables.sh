# shellcheck shell=bash
# Arithmetic on numbers and tables, for the benchmarks and the tests alike.

calc_digits=10

# Evaluates an awk expression. c is the speed of light, and field the unit m·c·ω/e at 0.8 um.
calc() {
    awk "function abs(x) { return x < 0 ? -x : x }
         function sinc(x) { return sin(x) / x }
         BEGIN { c = 299792458; pi = atan2(0, -1); field = 4.013376368e12; printf \"%.${calc_digits}g\n\", ($1) }"
}

is_number() { [[ $1 =~ ^-?[0-9.]+(e[-+]?[0-9]+)?$ ]]; }

# Each of these is false for a VALUE that is not a number. The other arguments may be expressions.
# is_below VALUE LIMIT, by magnitude; is_above VALUE LIMIT; is_within VALUE LOW HIGH; is_near VALUE EXPECTED FRACTION
is_true_of() { is_number "$1" && [[ $(calc "$2") == 1 ]]; }
is_below() { is_true_of "$1" "abs($1) < ($2)"; }
is_above() { is_true_of "$1" "($1) > ($2)"; }
is_within() { is_true_of "$1" "($2) <= ($1) && ($1) <= ($3)"; }
is_near() { is_true_of "$1" "abs(($1) / ($2) - 1) <= ($3)"; }

# columns NAME...: those of the table on standard input, without the header.
columns() {
    awk -F '\t' -v names="$*" '/^#/ { next }
        !count { count = split(names, name, " "); for (i = 1; i <= NF; i++) at[$i] = i
                 for (n = 1; n <= count; n++) if (!(name[n] in at)) { print "no column " name[n] >"/dev/stderr"; exit 1 }
                 next }
        { for (n = 1; n <= count; n++) printf "%s%s", $at[name[n]], n < count ? "\t" : "\n" }'
}

# The L2 norm of the difference of the last two columns on standard input, over that of the last.
l2_error() {
    awk '{ error += ($(NF - 1) - $NF)^2; norm += $NF^2 } END { print sqrt(error / norm) }'
}
