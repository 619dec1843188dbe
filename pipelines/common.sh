# shellcheck shell=bash
# What the benchmarks' scripts share.
set -euo pipefail

# sized TINY DEFAULT PAPER: the one for this size.
sized() {
    case ${SIZE:-default} in
    tiny) echo "$1" ;;
    default) echo "$2" ;;
    paper) echo "$3" ;;
    esac
}

# Evaluates an awk expression.
calc() {
    awk "function abs(x) { return x < 0 ? -x : x }
         function sinc(x) { return sin(x) / x }
         BEGIN { pi = atan2(0, -1); printf \"%.10g\n\", ($1) }"
}

# columns NAME...: those of the table on standard input, without the heading.
columns() {
    awk -F '\t' -v names="$*" '/^#/ { next }
        !count { count = split(names, name, " "); for (i = 1; i <= NF; i++) at[$i] = i
                 for (n = 1; n <= count; n++) if (!(name[n] in at)) { print "no column " name[n] >"/dev/stderr"; exit 1 }
                 next }
        { for (n = 1; n <= count; n++) printf "%s%s", $at[name[n]], n < count ? "\t" : "\n" }'
}

# compensation METHOD: the paper's methods have none. Cells much wider than the paper's would add a smoothing that it
# does not have, so below its size they stay compensated across the beam.
compensation() {
    if [[ $1 == default ]]; then echo on; else sized z=off z=off off; fi
}

# supersampling METHOD
supersampling() {
    if [[ $1 == super ]]; then echo on; else echo off; fi
}

# enhancement ORDER: 3 for 24e3, and 0 for 24.
enhancement() {
    if [[ $1 == *e* ]]; then echo "${1#*e}"; else echo 0; fi
}
