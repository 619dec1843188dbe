# bats file_tags=long
load ../helpers

# `make soak` runs it until electrons are trapped.
@test "the wakefield example draws its wake, and the Python example reads it" {
    "$ROOT/examples/wakefield-2d.sh" demo 20um
    [[ -s demo/bubble.png && -s demo/wake.png && -s demo/spectrum.png ]]
    below "$(pic-stats demo/wake.nc | last gauss_error)" 1e-10
    "${PYTHON:-/usr/bin/python3}" "$ROOT/examples/analyse.py" demo/wake.nc >analysis.txt
    near "$(awk '/^gamma/ { print $2 }' analysis.txt)" "$(pic-slice --table --keep electrons demo/wake.nc | column gamma | largest)" 1e-5
}

@test "the 3D example draws and exports its state" {
    "$ROOT/examples/wakefield-3d.sh" out 1um
    [[ -s out/bubble.png && -s out/openpmd/data20.h5 ]]
}

@test "the cylindrical example draws and exports its state, and lists the energy of its modes" {
    "$ROOT/examples/wakefield-cylinder.sh" out 4um 3 | grep 'm = 2'
    [[ -s out/bubble.png && -s out/openpmd/data80.h5 && -s out/bunch.tsv ]]
}

@test "two streams grow at the rate of theory" {
    near "$("$ROOT/examples/two-stream.sh" out | awk '{ print $5 + 0 }')" '0.5 / 1.04^0.75' 0.01
}

@test "the scan gives the linear wake at a small a0" {
    MAKEFLAGS='' make -j2 -f "$ROOT/examples/scan.mk" A0='0.05 0.1'
    near "$(awk '$1 == 0.05 { print $2 }' scan.tsv)" "$(linear_wake "$(calc '2 * pi / 0.8 * sqrt(0.004)')" 0.05 3)" 0.03
    [[ -s scan.png ]]
}

@test "a pulse whose B is reversed with NCO goes back" {
    near "$("$ROOT/examples/edit-state.sh" out | last z)" 10e-6 1e-5
}

# commands PAGE: its shell blocks that do not build, with a hundredth of the travel.
commands() {
    awk '/^```/ { inside = $0 == "```sh"; next } inside && !/^(make|man) /' "$ROOT/$1" |
        sed -E 's/--until ([0-9])00um/--until \1um/; s/--every 50um/--every 0.5um/'
}

@test "the commands of the README and the tutorial run" {
    for page in README.md man/expic-tutorial.md; do
        rm -f bubble.png
        bash -eo pipefail -c "$(commands $page)"
        [[ -s bubble.png ]]
    done
}
