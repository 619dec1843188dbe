#!/usr/bin/env bash
# The recipes of benchmarks.mk. Each works in a folder of its own, and gives its files their names when they are whole.
#   benchmark.sh run NAME FOLDER             the run that the folder is named after
#   benchmark.sh judge NAME FOLDER RUN...    the tables, the figure and, last, the verdict
#   benchmark.sh summarise VERDICT...        prints them, and fails if a check did
set -euo pipefail
export LC_ALL=C
pipelines=$(cd "$(dirname "$0")" && pwd)

# Runs a command in FOLDER.part, and shows its messages only if it fails.
work_in() {
    part=$1.part
    trap 'rm -rf "$part"' EXIT
    rm -rf "$part"
    mkdir -p "$part"
    (cd "$part" && "${@:2}" 2>log) || { cat "$part/log" >&2 && exit 1; }
}

run() {
    echo "  RUN   $1 ${2##*/}"
    work_in "$2" "$pipelines/$1/run.sh" "${2##*/}"
    echo "seconds: $SECONDS" >>"$part/log"
    rm -rf "$2"
    mv "$part" "$2"
}

report() {
    ln -s ../runs runs &&
        printf 'check\tmeasured\texpected\tresult\n' >verdict &&
        "$pipelines/$1/judge.sh" "${@:2}" >>verdict &&
        gnuplot -e "runs = '${*:2}'" "$pipelines/style.gp" "$pipelines/$1/figure.gp"
}

judge() {
    work_in "$2/report" report "$1" "${@:3}"
    mv "$part"/*.tsv "$part/figure.png" "$2"
    mv "$part/verdict" "$2/verdict.tsv"
    touch "$2/verdict.tsv"
}

summarise() {
    awk -F '\t' '
        FNR == 1 { folder = FILENAME; sub(/\/[^\/]*$/, "", folder); printf "\n%s\n", folder; next }
        { printf "  %-4s  %-78s %10s   %s\n", $4, $1, $2, $3; count[$4 == "ok"]++ }
        END { printf "\n%d checks passed, %d failed\n", count[1], count[0]; exit count[0] || !count[1] }' "$@"
}

"$@"
