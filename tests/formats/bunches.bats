load ../helpers

DATA=$ROOT/tests/data/bunches

cube() { mkgrid --x -20um:20um --y -20um:20um --z -20um:20um --nx 2 --ny 2 --nz 2 --boundary conductor "$@"; }
slab() { mkgrid --x -20um:20um --z -20um:20um --nx 2 --nz 2 --boundary conductor "$@"; }
charge() { pic-stats --of beam | last charge; }

# The columns x y z ux uy uz w of the particles, in the order of their ids.
particles() {
    pic-slice --table --keep beam | awk -F '\t' '/^#/ { next } !named++ { for (i = 1; i <= NF; i++) at[$i] = i; next }
        { printf "%s", $at["id"]; n = split("x y z ux uy uz w", name, " ")
          for (i = 1; i <= n; i++) printf " %s", name[i] in at ? $at[name[i]] : 0; print "" }' | sort -n | cut -d ' ' -f 2-
}

original() { tail -n +2 "$DATA/bunch.tsv"; }

# flown L: the original bunch, after straight flight to the mean time at which it crosses z = L, seen from that plane.
flown() {
    original | awk -v plane="$1" -v OFMT=%.17g '{ row[NR] = $0; gamma[NR] = sqrt(1 + $4^2 + $5^2 + $6^2); path += (plane - $3) * gamma[NR] / $6 }
        END { for (n = 1; n <= NR; n++) { $0 = row[n]; s = path / NR / gamma[n]; print $1 + $4 * s, $2 + $5 * s, $3 + $6 * s - plane, $4, $5, $6, $7 } }'
}

# agree FILE METRES: the particles on standard input are those of FILE: positions to METRES, and the rest to 1e-8.
agree() {
    paste - "$1" | awk -v metres="$2" 'NF != 14 { bad = 1 }
        { for (i = 1; i <= 7; i++) if (!(($i - $(i + 7))^2 <= (i <= 3 ? metres : i == 7 ? 1e-8 * $14 : 1e-8)^2)) { print "row " NR ": " $i " for " $(i + 7); bad = 1 } }
        END { exit bad || !NR }'
}

@test "the bunches of FBPIC, WarpX and openPMD-beamphysics have their charge" {
    near "$(cube | loadbeam --file "$DATA/fbpic-bunch.h5" --of beam | charge)" -100e-12 1e-9
    near "$(cube | loadbeam --file "$DATA/fbpic-bunch.h5" --of he | charge)" '25132741.228718355 * 1.602176634e-19' 1e-9 # the sum from h5py
    near "$(slab | loadbeam --file "$DATA/warpx-2d-bunch.h5" | charge)" -1e-6 1e-9
    cube | loadbeam --file "$DATA/beamphysics-bunch.h5" -o bunch.nc
    near "$(charge <bunch.nc)" -100e-12 1e-9
    near "$(particles <bunch.nc | awk 'NR == 1 { print $6 }')" '1.01605319e8 / 510998.95' 1e-8
}

@test "weights per metre are not taken for particles, nor particles for weights per metre" {
    cube -o cube.nc && slab -o slab.nc && line -o line.nc
    refused 1 'particles per m, from a 2D run, and do not suit a 3D grid' loadbeam --file "$DATA/warpx-2d-bunch.h5" cube.nc
    refused 1 'do not suit a 3D grid' loadbeam --file "$DATA/warpx-2d-bunch.h5" --charge 1pC cube.nc
    refused 1 'do not suit a 1D grid' loadbeam --file "$DATA/warpx-2d-bunch.h5" line.nc
    for file in wake-t.h5 screen.h5 lost.astra gdf2a.txt beamphysics.sdds; do
        refused 1 'do not suit a 2D grid; give --charge in C/m' loadbeam --file "$DATA/$file" slab.nc
    done
    refused 1 'must be in C/m' loadbeam --file "$DATA/wake-t.h5" --charge 1pC slab.nc
    near "$(loadbeam --file "$DATA/wake-t.h5" --charge 3e-6C/m slab.nc | charge)" -3e-6 1e-12
    [[ $(loadbeam --file "$DATA/warpx-2d-bunch.h5" --test cube.nc | particles | wc -l) == 1000 ]]
}

@test "weights that are not marked as per metre go by the axes of the positions" {
    "$BUILD/venv/bin/python" -c 'import h5py, shutil, sys
for name in "constant.h5", "absent.h5":
    with h5py.File(shutil.copyfile(sys.argv[1], name), "a") as file:
        beam = file["data/2/particles/beam"]
        beam["weighting"].attrs["unitDimension"] = [0.0] * 7
        if name == "absent.h5":
            del beam["position/y"], beam["positionOffset"]' "$DATA/warpx-2d-bunch.h5"
    near "$(slab | loadbeam --file constant.h5 | charge)" -1e-6 1e-9
    near "$(slab | loadbeam --file absent.h5 | charge)" -1e-6 1e-9
    cube -o cube.nc
    refused 1 'y is missing' loadbeam --file absent.h5 cube.nc
    loadbeam --file constant.h5 cube.nc 2>&1 >/dev/null | grep 'warning: .* y is 0 for all'
}

@test "a bunch at one time comes through Wake-T and ASTRA files unchanged" {
    original >wanted
    cube | loadbeam --file "$DATA/wake-t.h5" | particles | agree wanted 1e-17
    cube | loadbeam --file "$DATA/beamphysics.astra" | particles | agree wanted 1e-17
    # Here the reference particle has a charge, so it is a particle, as it is to ASTRA.
    cube | loadbeam --file "$DATA/aptools.astra" -o bunch.nc
    particles <bunch.nc | tail -n +2 | agree wanted 1e-17
    near "$(charge <bunch.nc)" -13e-12 1e-9
}

@test "a bunch on a plane is brought to one time, without its lost particles" {
    flown 0 >wanted
    cube -o box.nc
    for file in screen.h5 lost.astra beamphysics.gpt beamphysics.sdds; do
        loadbeam --file "$DATA/$file" box.nc 2>"$file.err" | particles | agree wanted 1e-12
    done
    grep 'left out 1 lost' screen.h5.err
    grep 'left out 1 lost' lost.astra.err
    [[ ! -s beamphysics.gpt.err ]]
    awk -v OFMT=%.17g 'NR == 1 { print "x y z ux uy uz w t[ps]"; next } { print $1, $2, $3, $4, $5, $6, $10, 1e12 * $7 }' "$DATA/beamphysics.gpt" >screen.txt
    loadbeam --file screen.txt box.nc | particles | agree wanted 1e-12
    # Ten digits of 2 ns are 0.3 nm.
    loadbeam --file "$DATA/gdf2a.txt" box.nc 2>said | particles | agree wanted 3e-10
    grep 'the last of its 2 outputs' said
}

@test "elegant's text and binary files hold the bunch after a drift of 1 m" {
    flown 1 >wanted
    mkgrid --x -1m:1m --y -1m:1m --z -1m:1m --nx 2 --ny 2 --nz 2 --boundary conductor -o box.nc
    for file in ascii binary big-endian; do
        loadbeam --file <(cat "$DATA/elegant-$file.sdds") box.nc 2>said | particles | agree wanted 1e-11
        grep 'the last of its 2 pages' said
    done
}

@test "text that was saved again gives the same bunch" {
    cube -o box.nc
    for file in lost.astra beamphysics.gpt beamphysics.sdds; do
        loadbeam --file "$DATA/$file" box.nc -o "$file.nc"
        sed 's/$/\r/' "$DATA/$file" | iconv -t UTF-16 >saved
        loadbeam --file saved box.nc | pic-diff - "$file.nc"
    done
    for file in lost.astra beamphysics.gpt; do
        { echo 'Run 3 of 12' && sed -E 's/^ +//; s/ +/;/g; s/\./,/g' "$DATA/$file"; } >saved
        loadbeam --file saved box.nc | pic-diff - "$file.nc"
    done
    { echo '# x y z px py pz clock macro_charge index status' && cat "$DATA/lost.astra"; } >saved
    loadbeam --file saved box.nc | pic-diff - lost.astra.nc
    sed 's/mode=ascii/&, no_row_counts=1/; /^12$/d' "$DATA/beamphysics.sdds" >saved
    loadbeam --file saved box.nc | pic-diff - beamphysics.sdds.nc
}

@test "a table stays a table, even with ten columns or some of GPT's names" {
    cube -o box.nc
    echo '0 0 1e-6 0 0 5 7' >wanted
    for header in 'x y z ux uy uz w Bz G nmacro' '# x y z ux uy uz w a index status' \
        '# x y z GBx GBy GBz nmacro G t ID\n# x y z ux uy uz w a b c'; do
        printf '%b\n0 0 1e-6 0 0 5 7 1 1 5\n' "$header" >table.txt
        loadbeam --file table.txt box.nc | particles | agree wanted 1e-18
    done
}

@test "the kind of particle comes from the file, or from the options where the file has none" {
    cube -o box.nc
    mkgrid --x -1m:1m --y -1m:1m --z -1m:1m --nx 2 --ny 2 --nz 2 --boundary conductor | loadbeam --file "$DATA/protons.sdds" -o protons.nc
    near "$(charge <protons.nc)" 12e-12 1e-9
    near "$(pic-stats --of beam protons.nc | last mean_energy)" '(2e6)^2 / 2 / 938.272e6 * 1.602e-19' 0.02
    near "$(loadbeam --file "$DATA/beamphysics.sdds" --particle positron box.nc | charge)" 12e-12 1e-9
    refused 2 'cannot be chosen' loadbeam --file "$DATA/beamphysics.gpt" --particle proton box.nc
    refused 2 'cannot be chosen' loadbeam --file "$DATA/screen.h5" --particle proton box.nc
    echo '0 0 0 0 0 938.272088e6 0 1e-3 3 5' >proton.astra
    loadbeam --file proton.astra box.nc | particles | agree <(echo 0 0 0 0 0 1 6241509.074) 1e-18
    echo '0 0 0 0 0 3753.088352e6 0 1e-3 6 5' >ion.astra
    refused 1 'give its --charge-state and --mass' loadbeam --file ion.astra box.nc
    loadbeam --file ion.astra --charge-state 2 --mass 4mp box.nc | particles | agree <(echo 0 0 0 0 0 1 3120754.537) 1e-18
}

@test "openPMD series of every encoding give their last bunch, whatever records they leave out" {
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/make_series.py"
    line -o box.nc
    printf '0 0 1e-6 0 0 3 1000\n0 0 1e-5 0 0 3 3000\n' >wanted
    for file in 'files/data_%T.h5' 'files/data_%06T.h5' groups.h5 variable.h5; do
        loadbeam --file "$file" box.nc | particles | agree wanted 1e-18
    done
    loadbeam --file earlier.h5 --of beam box.nc 2>said | particles | agree wanted 1e-18
    grep /data/10 said
    loadbeam --file bmad.h5 --test box.nc | particles | agree wanted 1e-18
    refused 1 'charge and mass of #12C' loadbeam --file ions.h5 box.nc
    refused 1 'give --particle' loadbeam --file anonymous.h5 box.nc
    loadbeam --file anonymous.h5 --particle proton box.nc | particles | agree wanted 1e-18
    near "$(loadbeam --file unweighted.h5 box.nc 2>said | charge)" '2 * 1.602176634e-19' 1e-12
    grep 'has no weighting' said
    refused 1 'unitDimension of weighting' loadbeam --file density.h5 box.nc
    refused 1 'no file of this series' loadbeam --file 'files/other%T.h5' box.nc
    refused 1 'it is a directory' loadbeam --file files box.nc

    # The momenta are 0.125 fs behind the positions, and after a step they are half of it behind.
    loadbeam --file offsets.h5 --test box.nc | loadfield --external --Ez 1e15 | pic-step --dt 0.1fs --steps 1 -o kicked.nc
    near "$(values kicked.nc 'max(beam_uz)-3')" '1.602176634e-19 * 1e15 * 0.175e-15 / 1.67262192e-27 / c' 1e-7
    loadbeam --file far.h5 box.nc 2>&1 >/dev/null | grep 'warning: .*1e-13 s apart'
}

@test "an exported bunch goes on as in the unbroken run" {
    printf 'z uz\n10e-6 0\n11e-6 2\n' >start.txt
    line | loadlaser --a0 1 --length 2um --center 8um | loadfield --external --Ez -1e11 -o fields.nc
    loadbeam --test --file start.txt fields.nc -o start.nc
    pic-step --steps 40 start.nc | particles >wanted
    pic-step --steps 20 start.nc | pic-export -o 'data%T.h5'
    pic-step --steps 20 fields.nc | loadbeam --test --file 'data%T.h5' | pic-step --steps 20 | particles | agree wanted 1e-17
}

@test "an export or a table of a run loads again with the particles that have entered the PML" {
    plane | loadplasma --name beam --density 0.01nc --temperature 100keV --ppc 1 | pic-step --window --steps 20 -o run.nc
    particles <run.nc >all
    above "$(cut -d ' ' -f 1 all | largest)" 4.1e-6
    pic-export run.nc -o 'data%T.h5'
    pic-slice --table --keep beam run.nc -o beam.tsv
    for file in data20.h5 beam.tsv; do
        near "$(loadbeam --name again --file $file run.nc | pic-stats --of again | last charge)" "$(charge <run.nc)" 1e-12
    done
    line -o line.nc
    refused 1 'particles per m, from a 2D run, and do not suit a 1D grid' loadbeam --file beam.tsv line.nc
}

@test "a whole bunch is folded at a mirror, and an exported half comes back as it was" {
    mkgrid --x 0:20um --y -20um:0 --z -20um:20um --nx 2 --ny 2 --nz 2 --boundary x=mirror:conductor,y=conductor:mirror,z=conductor -o box.nc
    original | awk -v OFMT=%.17g '{ x = $1 < 0 ? -1 : 1; y = $2 < 0 ? 1 : -1; print x * $1, y * $2, $3, x * $4, y * $5, $6, $7 / 4 }' >wanted
    loadbeam --file "$DATA/wake-t.h5" box.nc -o quarter.nc 2>said
    grep folded said
    particles <quarter.nc | agree wanted 1e-17
    pic-export quarter.nc -o 'data%T.h5'
    loadbeam --file data0.h5 box.nc | particles | agree wanted 1e-17
}

@test "--center, --shift and --charge place and scale the bunch of a file" {
    cube -o box.nc
    original | awk -v OFMT=%.17g '{ print $1 + 1e-6, $2 - 1.6e-6, $3 + 5e-6, $4, $5, $6, $7 / 2 }' >wanted
    loadbeam --file "$DATA/wake-t.h5" --shift 1um,-2lambda,5um --charge 6pC box.nc | particles | agree wanted 1e-17
    awk -v CONVFMT=%.17g 'NR == 1 { $3 += 12.5 } 1' "$DATA/beamphysics.astra" >far.astra
    refused 1 'move the bunch with --center' loadbeam --file far.astra box.nc
    loadbeam --file far.astra --center 5um --shift 1um,-1.6um,0 --charge 6pC box.nc | particles | agree wanted 1e-14
    printf 'x y z w\n0 0 0 1\n0 0 4e-6 3\n' >two.txt
    near "$(loadbeam --file two.txt --center 1um box.nc | pic-slice --table --keep beam | column z | sort -g | sed -n 1p)" -2e-6 1e-12
    refused 2 'both move the bunch' loadbeam --file two.txt --center 0 --shift 0,0,1um box.nc
    refused 2 'three lengths' loadbeam --file two.txt --shift 1um box.nc
    refused 2 'place a Gaussian bunch with --center' loadbeam --test --gamma 2 --sigma-z 1um --shift 0,0,1um box.nc
    slab -o slab.nc
    refused 1 'must be 0 along y' loadbeam --file two.txt --shift 0,1um,0 slab.nc
}

@test "a bunch file that cannot be used is refused with the cause" {
    cube -o box.nc
    is_refused() { cat >bad && refused 1 "$1" loadbeam --file bad box.nc; }
    refused 1 'missing.h5: cannot open it: No such file' loadbeam --file missing.h5 --of beam box.nc
    refused 2 '--of needs an openPMD file' loadbeam --file "$DATA/lost.astra" --of beam box.nc
    mkdir run.bp5
    refused 1 openpmd-pipe loadbeam --file run.bp5 box.nc
    refused 1 'cannot be read from a pipe' loadbeam --file <(head -c 999 "$DATA/screen.h5") box.nc
    printf '\x75\x4c\x9f\x05\0\0' | is_refused gdf2a
    gzip <"$DATA/beamphysics.sdds" | is_refused gunzip
    head -c -9 "$DATA/elegant-binary.sdds" | is_refused 'cut off'
    head -n -1 "$DATA/beamphysics.sdds" | is_refused 'cut off'
    sed 's/^12$/11/' "$DATA/beamphysics.sdds" | is_refused 'cut off'
    sed 's/units=m,/units=mm,/' "$DATA/beamphysics.sdds" | is_refused "x is in 'mm'"
    sed 's/name=xp/name=px/' "$DATA/beamphysics.sdds" | is_refused 'column xp is missing'
    sed 's/name=Charge/name=Step/; /^&parameter/s/units=C,//' "$DATA/beamphysics.sdds" | is_refused 'give --charge'
    sed 's/5$/-1/' "$DATA/beamphysics.astra" | is_refused 'have not left the cathode'
    sed 's/5$/-15/' "$DATA/beamphysics.astra" | is_refused 'all its particles are marked as lost'
    sed '4s/1    5$/2    5/' "$DATA/beamphysics.astra" | is_refused 'line 4: the particle index changes'
    sed '4s/5$//' "$DATA/beamphysics.astra" | is_refused 'line 4 has 9 values'
    sed '3s/^ *[^ ]*/nan/' "$DATA/beamphysics.gpt" | is_refused 'line 3: x is not finite'
    sed '3s/-1.602/1.602/' "$DATA/beamphysics.gpt" | is_refused 'line 3: q or m changes'
    sed 's/^position/ID/' "$DATA/gdf2a.txt" | is_refused trajectories
}
