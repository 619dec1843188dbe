# What the tests of mirrors and stretched axes share.
load "${BASH_SOURCE[0]%/*}/../helpers"

# gap FILE FILE EXPRESSION [NCKS OPTION]...: the L2 difference of the first from the second, over the second.
gap() {
    paste <(values "$1" "${@:3}") <(values "$2" "${@:3}") |
        awk 'NF != 2 { exit 1 } { sum += ($1 - $2)^2; all += $2^2 } END { print sqrt(sum / all) }'
}

quarter_gap() { gap "$@" -d 'x,-1e-9,2e-6' -d 'y,-1e-9,2e-6'; }
