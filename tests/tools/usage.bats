load ../helpers

tools() { basename -s .c "$ROOT"/tools/*.c; }

# The options without which a tool that reads states would not start.
needs() {
    case $1 in
    loadlaser) echo --a0 1 --length 2um ;;
    loadplasma) echo --density 1e18cm-3 ;;
    loadbeam) echo --test --gamma 2 --sigma-z 1um ;;
    loadfield) echo --Ex 1 ;;
    pic-step) echo --steps 1 ;;
    pic-slice) echo --frame 0 ;;
    pic-diff) echo whole.nc ;;
    pic-export) echo -o result%T ;;
    esac
}

@test "every tool has --help with an example, --version, and a manual page that is up to date" {
    for tool in $(tools); do
        "$tool" --help | grep -A 1 '^Example:' | grep -F -- "$tool"
        "$tool" --version | grep "^$tool (expic) [0-9]"
        "$ROOT/man/options.sh" "$tool" | diff - "$ROOT/man/$tool.md"
        "$ROOT/man/page.sh" "$ROOT/man/$tool.md" 1 | grep -x SYNOPSIS
    done
}

@test "a misspelt option is named, with the nearest one" {
    for tool in $(tools); do
        refused 2 "unknown option '--outptu'; did you mean --output?" "$tool" --outptu x
    done
    refused 2 "did you mean --density?" loadplasma --dens 1nc
    refused 2 "did you mean 'conductor'?" mkgrid --z 0:1um --nz 4 --boundary conducter
    refused 2 '--steps is given twice' pic-step --steps 1 --steps 2
    refused 2 'write --window=0.5' pic-step --steps 1 --window 0.5
    refused 2 '--steps needs a value' pic-step --steps
}

@test "a missing or misspelt unit is named" {
    refused 2 "--z: '40' needs a unit" mkgrid --z 0:40 --nz 4
    refused 2 "--density: '1e18' needs a unit" loadplasma --density 1e18
    refused 2 "unknown unit 'lamda'; did you mean 'lambda'?" mkgrid --z 0:40um --dz lamda/8
    refused 2 "'fs' is the unit of a time" loadlaser --a0 1 --length 30fs
}

@test "an empty input, a cut-off state, text and a missing file each get an error and no output" {
    line -o whole.nc
    head -c -8 whole.nc >cut.nc
    head -c 100 whole.nc >stub.nc
    echo words >text.nc
    for tool in $(tools | grep -vx mkgrid); do
        read -ra command <<<"$tool $(needs "$tool")"
        refused 1 'standard input is empty' "${command[@]}" - </dev/null
        [[ $tool == pic-export ]] || command+=(-o result)
        refused 1 'cut.nc: the state is cut off' "${command[@]}" cut.nc
        [[ $tool == pic-export ]] || command=("${command[@]:0:${#command[@]}-2}")
        refused 1 'the state is cut off' "${command[@]}" - < <(cat cut.nc)
        refused 1 'the state is cut off' "${command[@]}" stub.nc
        refused 1 'state' "${command[@]}" text.nc
        refused 1 "cannot open 'absent.nc'" "${command[@]}" absent.nc
        [[ -z $(find . -name 'result*') ]]
    done
}

@test "binary output to a terminal is refused" {
    run -2 script -qec 'mkgrid --z 0:1um --nz 4' /dev/null </dev/null
    [[ $output == *'give -o FILE'* ]]
}

@test "a closed pipe ends a tool quietly" {
    plane 2>messages | head -c 1 >/dev/null || true
    [[ ! -s messages ]]
}

@test "every example in --help runs" {
    mkgrid --x -8um:8um --dx 1um --z 0:40um --dz lambda/8 -o box.nc
    loadlaser --a0 0.1 --waist 3um --length 3um box.nc -o laser.nc
    mkgrid --z 0:10um --dz lambda/8 | loadplasma --density 0.01nc -o start.nc
    for file in wake.nc split.nc whole.nc wake/0008.nc; do
        poisson start.nc -o $file
    done
    for tool in $(tools); do
        mkdir "$tool"
        cp -r ./*.nc wake "$tool"
        (cd "$tool" && bash -eo pipefail -c "$("$tool" --help | sed -n '/^Example:/{n;p}')" >/dev/null)
    done
}

@test "a hint is given only where it is likely to be right" {
    line -o box.nc
    refused 2 "unknown option '--w0'; did you mean --waist?" loadlaser --w0 5um
    refused 2 "unknown option '--max-energy'; see" pic-stats --max-energy 1MeV
    refused 2 "unknown polarization 's'; choose from x, y," loadlaser --a0 1 --length 2um --polarization s
    refused 1 "unknown variable 'Jz'; choose from" pic-slice --keep Jz box.nc
    refused 2 "unknown unit 'in'; write a length like" mkgrid --z 0:1in --nz 4
}

@test "quantities and formulas may be typed as a paper writes them" {
    mkgrid --z -20um:20um --nz 400 | loadlaser --intensity 1e18W/cm2 --length 2um --polarization left |
        loadplasma --density 5e18cm-3 --profile 'z>1*um && z<4*um ? (z/um)^2 : 0' -o plain.nc
    mkgrid --z '−20um:20 micron' --nz 4x10^2 | loadlaser --intensity '10^18 W cm^-2' --length 2µm --polarization circular |
        loadplasma --density '5×10¹⁸ cm⁻³' --profile 'if(z>1um and z<4*um, (z/um)**2, 0)' | pic-diff --tolerance 1e-15 - plain.nc
}

@test "the range of a plot may have units" {
    same() { pic-plot --range "$1" "${@:3}" -o plain.svg && pic-plot --range "$2" "${@:3}" -o typed.svg && cmp plain.svg typed.svg; }
    line | loadlaser --a0 1 --length 2um | loadplasma --density 1e18cm-3 -o state.nc
    same -1e12:2e12 -1TV/m:2000GV/m state.nc
    same 0:3e24 '0:3x10^18 cm^-3' --of electrons state.nc
    printf ',z [um],E [MeV]\n0,5,1\n1,6,3\n' >table.csv
    same 0:4 0:4000keV table.csv
    pic-plot --format svg table.csv | grep -F 'z (um)'
    refused 1 "'1T' cannot be converted to V/m" pic-plot --format svg --range 0:1T state.nc
    refused 1 'MAX must lie above MIN' pic-plot --format svg --range 1GeV:2 table.csv
    refused 2 'MAX must lie above MIN' pic-plot --format svg --range 3:2 table.csv
}

@test "a table of one column is drawn against its rows" {
    cmp <(printf 'E [J]\n5\n7\n6\n' | pic-plot --format svg) <(printf 'row,E [J]\n1,5\n2,7\n3,6\n' | pic-plot --format svg)
    printf 'E [J]\n5\n7\n6\n' | pic-plot --format svg | grep -F '>row<'
}
