load "${BASH_SOURCE[0]%/*}/../helpers"

# Makes a target from the programs that are being tested.
tiny() {
    MAKEFLAGS='' make --no-print-directory -j1 -C "$ROOT" SIZE=tiny PROGRAMS= RESULTS="$PWD/results" "$@"
}

passes() {
    tiny "benchmark-$1"
    [[ -s results/$1/figure.png && -s results/$1/results.tsv ]]
}
