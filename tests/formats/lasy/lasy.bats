load ../../helpers

# The files hold a pulse of 10 mJ with w = 4 um and c·τ = 3 um.
setup_file() { (cd "$BATS_FILE_TMPDIR" && "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/make_lasy.py" &>lasy.log); }
lasy() { for name; do ln -s "$BATS_FILE_TMPDIR/${name}_00000.h5" .; done; }

box() { mkgrid --x -15um:15um --dx 1um --y -15um:15um --dy 1um --z -11um:11um --dz lambda/8 --layer 8; }
formula() { box | loadlaser --energy 10mJ --waist 4um --length 3um --center 0 "$@" -o formula.nc; }

# The L2 distance of the pulse of a file from formula.nc.
distance() {
    box | loadlaser --center 0 --file "$@" -o file.nc
    ncbo -O -v Ex,Ey,Ez,By file.nc formula.nc gap.nc
    calc "sqrt($(values gap.nc "$SQUARES") / $(values formula.nc "$SQUARES"))"
}
SQUARES='total(Ex^2)+total(Ey^2)+total(Ez^2)+9e16*total(By^2)'

# A history on a plane differs from a field at one time by the diffraction within the pulse, length/zR = 5%.
# bats test_tags=long
@test "a Cartesian file, a cylindrical one and a vector potential give lasy's energy and the formula's field" {
    formula
    for kind in cartesian cylinder potential; do
        lasy $kind
        below "$(distance ${kind}_00000.h5)" 0.05
        centroid file.nc -o $kind.tsv
        below "$(last z <$kind.tsv)" 1e-8
    done
    near "$(last energy <cartesian.tsv)" 0.01 1e-5
    near "$(last energy <cylinder.tsv)" 0.01 0.003
    # lasy divides the field by the carrier's frequency, and the derivative of that has more energy.
    near "$(last energy <potential.tsv)" "$(last energy <cylinder.tsv) * (1 + (0.8 / (2 * pi * 3))^2)" 1e-4
}

# bats test_tags=long
@test "a file keeps its hand of polarisation and of twist" {
    lasy circular
    formula --polarization left
    below "$(distance circular_00000.h5)" 0.05
    lasy twisted
    formula --laguerre 0,-1
    below "$(distance twisted_00000.h5)" 0.07
}

@test "a pulse that lasy took back by 40 um comes to its focus there" {
    lasy early
    box | loadlaser --file early_00000.h5 --focus -40um --center 0 --energy 40mJ | destagger -o focused.nc
    # E0 of a Gaussian, from its energy ε0·E0²/2 · (π/2)^1.5 · w²·L.
    near "$(values focused.nc 'sqrt(2 * max(Ex^2))')" 'sqrt(4 * 0.04 / 8.854188e-12 / (pi / 2)^1.5 / 48e-18)' 0.1
    near "$(values focused.nc 'total(Ex^2 * x^2) / total(Ex^2)')" '4e-6^2 / 4' 0.02
}

@test "a cylinder takes a file of either geometry, as a 3D grid does" {
    lasy circular cylinder
    for kind in circular cylinder; do
        box | loadlaser --center 0 --file ${kind}_00000.h5 | pic-slice --table --keep Ex --at y=1um | column Ex >square.txt
        mkgrid --r 0:15um --dr 1um --z -11um:11um --dz lambda/8 --layer 8 | loadlaser --center 0 --file ${kind}_00000.h5 -o round.nc 2>messages
        below "$(pic-slice --table --keep Ex --at y=1um round.nc | column Ex | paste - square.txt | l2_error)" 1e-3
        near "$(centroid round.nc | last energy)" 0.01 0.003
        [[ ! -s messages ]]
    done
    lasy twisted
    mkgrid --r 0:15um --dr 1um --z -11um:11um --dz lambda/8 | loadlaser --center 0 --file twisted_00000.h5 -o half.nc 2>messages
    grep -F "50% of the pulse's energy lies in modes above m = 1" messages
}

@test "in 1D and 2D a file gives its field on the axis" {
    lasy circular
    peak='sqrt(2 * 0.01 / 8.854188e-12 / (pi / 2)^1.5 / 48e-18)'
    mkgrid --z -11um:11um --dz lambda/8 | loadlaser --file circular_00000.h5 --angle 180deg | destagger -o line.nc
    mkgrid --x -15um:15um --dx 1um --z -11um:11um --dz lambda/8 | loadlaser --file circular_00000.h5 | destagger -o plane.nc
    for state in line.nc plane.nc; do
        near "$(values $state 'sqrt(2 * max(Ex^2 + Ey^2))')" "$peak" 0.003
    done
}

@test "what is not an envelope is refused" {
    line -o line.nc
    pic-export line.nc -o 'fields%T.h5'
    refused 1 "fields0.h5: 'laserEnvelope' is missing" loadlaser --file fields0.h5 line.nc
    refused 1 'line.nc: it is not an HDF5 file' loadlaser --file line.nc line.nc
    refused 1 'absent.h5: cannot open it' loadlaser --file absent.h5 line.nc
    refused 2 '--file describes the pulse' loadlaser --file fields0.h5 --waist 4um line.nc
}

# bats test_tags=long
@test "an antenna sends the pulse of a file" {
    lasy cylinder
    flat() { mkgrid --x -15um:15um --dx 1um --z -11um:11um --dz lambda/8; }
    flat | loadlaser --file cylinder_00000.h5 --focus 0 -o loaded.nc
    flat | loadlaser --file cylinder_00000.h5 --focus 0 --antenna -10um --center -22um | pic-step --until 22um -o sent.nc
    below "$(apart sent.nc loaded.nc Ex)" 2e-3
}

# noted FACT: what is noted of the pulse in pulse.nc.
noted() { ncdump -h -p 9,17 pulse.nc | sed -n "s/.*:pulse_$1 = \(.*\) ;/\1/p"; }
sheet() { mkgrid --x -20um:20um --dx 1um --z -11um:11um --dz lambda/8; }

# The a0 of the files at their focus, their Rayleigh length, and their duration.
A0='sqrt(2 * 0.01 / 8.854188e-12 / (pi / 2)^1.5 / 48e-18) / field' ZR='(pi * 16e-12 / 0.8e-6)' FWHM='3e-6 / c * sqrt(2 * log(2))'

# lasy's sum over r makes the field of a cylindrical file too strong, by up to 0.2%.
# bats test_tags=long
@test "a file of the plane 200 um before the focus has its focus, waist and a0 measured" {
    lasy far
    box | loadlaser --file far_00000.h5 -o pulse.nc 2>/dev/null
    pic-info pulse.nc | grep 'waist  *4 µm at z = 200 µm'
    near "$(noted a0)" "$A0" 0.003
    near "$(noted duration)" "$FWHM" 1e-3
}

@test "the focus is found wherever the plane is put, behind it, backwards and from an antenna" {
    lasy far late
    while read -r focus options; do
        read -ra arguments <<<"$options"
        sheet | loadlaser --energy 1000J/m --file "${arguments[@]}" -o pulse.nc
        below "$(calc "$(noted focus) - $focus")" "$ZR / 500"
        near "$(noted waist)" 4e-6 2e-3
        near "$(noted a0)" 'sqrt(4 * 1000 / 8.854188e-12 / pi / 12e-12) / field' 2e-3
    done <<'END'
10e-6 far_00000.h5 --focus -190um --center 0
-195e-6 far_00000.h5 --focus 5um --angle 180deg
191e-6 far_00000.h5 --antenna -9um
-97e-6 late_00000.h5 --center 3um
END
}

@test "a beam behind a mirror has the focus and the waist of Gaussian optics" {
    lasy mirror
    sheet | loadlaser --file mirror_00000.h5 -o pulse.nc 2>/dev/null
    ratio='(400e-6 / (pi * 12e-6^2 / 0.8e-6))'
    near "$(noted focus)" "400e-6 / (1 + $ratio^2)" 2e-3
    near "$(noted waist)" "12e-6 * $ratio / sqrt(1 + $ratio^2)" 5e-3
}

@test "a cut out of focus has the a0 of a 2D or a 1D pulse, and the field that is noted" {
    lasy far
    growth="sqrt(1 + (200e-6 / $ZR)^2)"
    sheet | loadlaser --file far_00000.h5 --focus -200um --center 0 -o pulse.nc 2>messages
    grep "warning: the file's plane is 200 um from the focus" messages
    near "$(noted a0)" "$A0 / sqrt($growth)" 0.003
    destagger pulse.nc -o nodes.nc
    near "$(values nodes.nc 'total(Ex^2)')" "($(noted a0) * field)^2 * pi / 4 * 12e-12 / 1e-13" 0.005
    mkgrid --z -11um:11um --dz lambda/8 | loadlaser --file far_00000.h5 -o pulse.nc
    near "$(noted a0)" "$A0 / $growth" 0.003
}

@test "a file that is wider than a periodic box wraps around, and loses nothing of its focus" {
    lasy far
    mkgrid --x -12um:12um --dx 1um --y -12um:12um --dy 1um --z -11um:11um --dz lambda/8 --boundary periodic |
        loadlaser --file far_00000.h5 --focus -200um --center 0 -o pulse.nc
    near "$(centroid pulse.nc | last energy)" 0.01 0.003
    near "$(noted a0)" "$A0" 0.003
}

@test "a beam beside the axis is measured between the nodes, and a cut that misses it is told" {
    lasy aside twisted
    box | loadlaser --file aside_00000.h5 -o pulse.nc
    near "$(noted a0)" "$A0" 1e-3
    near "$(centroid pulse.nc | last y)" -3.4e-6 1e-3
    line -o line.nc
    loadlaser --file aside_00000.h5 line.nc -o pulse.nc 2>&1 | grep 'warning: .* only 12% of its peak intensity'
    near "$(noted a0)" "$A0 * exp(-(2.3^2 + 3.4^2) / 16)" 1e-3
    refused 1 'it is dark there' loadlaser --file twisted_00000.h5 --energy 1e8J/m2 line.nc
}

@test "the chirp of a file and of --chirp count in the duration and in a0" {
    lasy chirped
    stretch='sqrt(1 + (2 * 100e-30 * c^2 / 9e-12)^2)'
    line | loadlaser --file chirped_00000.h5 -o pulse.nc
    near "$(noted duration)" "$FWHM * $stretch" 1e-3
    near "$(noted a0)" "$A0 / sqrt($stretch)" 0.003
    line | loadlaser --file chirped_00000.h5 --chirp -100fs2 -o pulse.nc
    near "$(noted duration)" "$FWHM" 1e-3
    line | loadlaser --a0 1 --length 3um --chirp 100fs2 -o pulse.nc
    near "$(noted duration)" "$FWHM * $stretch" 1e-9
    near "$(noted a0)" "1 / sqrt($stretch)" 1e-9
}
