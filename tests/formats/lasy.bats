load ../helpers

# The files hold a pulse of 10 mJ with w = 4 um and c·τ = 3 um.
lasy() { "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/make_lasy.py" "$@"; }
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
@test "a Cartesian file, a cylindrical one and a vector potential give lasy's energy and the formula's field" {
    formula
    for kind in 'cartesian xyt' 'cylinder rt' 'potential rt potential'; do
        read -ra arguments <<<"$kind"
        lasy "${arguments[@]}"
        below "$(distance "${arguments[0]}_00000.h5")" 0.05
        centroid file.nc -o "${arguments[0]}.tsv"
        below "$(last z <"${arguments[0]}.tsv")" 1e-8
    done
    near "$(last energy <cartesian.tsv)" 0.01 1e-5
    near "$(last energy <cylinder.tsv)" 0.01 0.003
    # lasy divides the field by the carrier's frequency, and the derivative of that has more energy.
    near "$(last energy <potential.tsv)" "$(last energy <cylinder.tsv) * (1 + (0.8 / (2 * pi * 3))^2)" 1e-4
}

@test "a file keeps its hand of polarisation and of twist" {
    lasy circular rt circular
    formula --polarization left
    below "$(distance circular_00000.h5)" 0.05
    lasy twisted rt twisted
    formula --laguerre 0,-1
    below "$(distance twisted_00000.h5)" 0.07
}

@test "a pulse that lasy took back by 40 um comes to its focus there" {
    lasy early xyt early
    box | loadlaser --file early_00000.h5 --focus -40um --center 0 --energy 40mJ | destagger -o focused.nc
    # E0 of a Gaussian, from its energy ε0·E0²/2 · (π/2)^1.5 · w²·L.
    near "$(values focused.nc 'sqrt(2 * max(Ex^2))')" 'sqrt(4 * 0.04 / 8.854188e-12 / (pi / 2)^1.5 / 48e-18)' 0.1
    near "$(values focused.nc 'total(Ex^2 * x^2) / total(Ex^2)')" '4e-6^2 / 4' 0.02
}

@test "in 1D and 2D a file gives its field on the axis" {
    lasy pulse rt circular
    peak='sqrt(2 * 0.01 / 8.854188e-12 / (pi / 2)^1.5 / 48e-18)'
    mkgrid --z -11um:11um --dz lambda/8 | loadlaser --file pulse_00000.h5 --angle 180deg | destagger -o line.nc
    mkgrid --x -15um:15um --dx 1um --z -11um:11um --dz lambda/8 | loadlaser --file pulse_00000.h5 | destagger -o plane.nc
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

@test "an antenna sends the pulse of a file" {
    lasy cylinder rt
    flat() { mkgrid --x -15um:15um --dx 1um --z -11um:11um --dz lambda/8; }
    flat | loadlaser --file cylinder_00000.h5 --focus 0 -o loaded.nc
    flat | loadlaser --file cylinder_00000.h5 --focus 0 --antenna -10um --center -22um | pic-step --until 22um -o sent.nc
    below "$(apart sent.nc loaded.nc Ex)" 2e-3
}
