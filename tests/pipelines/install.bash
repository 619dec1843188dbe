# What the tests of installing share.
load "${BASH_SOURCE[0]%/*}/../helpers"

make_here() { MAKEFLAGS='' make --silent -C "$ROOT" BUILD="$BUILD" "$@"; }

# The main job, with only the programs of this prefix.
main_job_runs() {
    PATH=$1/bin:/usr/bin:/bin "$1/share/doc/expic/examples/wakefield-2d.sh" demo 1um
    [[ -s demo/bubble.png ]]
}
