load ../helpers

# A short run with a laser, warm electrons and a species that has lost all its particles.
evolve() {
    printf 'x y z uz\n0 0 7.9e-6 100\n' >fast.tsv
    loadlaser --a0 1 --length 1um "$@" | loadplasma --density 0.01nc --temperature 100eV --ppc 1 |
        loadbeam --name 'gone é' --test --file fast.tsv | poisson | pic-step --steps 24 --every-steps 12 -o 'run/%d.nc'
}

# agrees TOLERANCE: of the files in the folder openpmd.
agrees() {
    for file in openpmd/*.h5; do
        "$BUILD/venv/bin/openPMD_check_h5" -i "$file" --EDPIC | tee /dev/stderr | grep 'Result: 0 Errors'
    done
    pic-slice --table --keep Ex,Ez,By,electrons_density run/2.nc -o nodes.tsv
    pic-slice --table --keep electrons run/2.nc -o particles.tsv
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/compare_openpmd.py" openpmd nodes.tsv particles.tsv "$1"
}

@test "the validator passes a 3D series, and the viewer reads back its fields and particles" {
    plane --y -2um:4um --dy 0.5um --layer 8 | evolve --waist 1.5um
    destagger run/*.nc | pic-export -o 'openpmd/data%T.h5'
    [[ $(cd openpmd && echo *) == 'data0.h5 data12.h5 data24.h5' ]]
    agrees 1e-9
}

# The comparison interpolates linearly, which is good to (k·dz)²/8 = 0.5% at lambda/32.
@test "staggered fields in 1D and stretched ones in 2D lie in the right places" {
    mkgrid --z 0:8um --dz lambda/32 | loadlaser --a0 1 --length 1um | loadplasma --density 0.01nc --ppc 4 |
        pic-step --steps 200 --every-steps 100 -o 'run/%d.nc'
    pic-export run/*.nc -o 'openpmd/data%06T.h5'
    [[ -s openpmd/data000200.h5 ]]
    agrees 0.01
    rm -r openpmd run
    mkgrid --x -5um:5um --dx 0.1um --stretch x=2:0.5um:1.5um --z 0:8um --dz lambda/8 |
        loadlaser --a0 1 --length 1um --waist 2um | loadplasma --density 0.01nc --profile 'exp(-(x/2/um)^2)' --ppc 4,1 |
        poisson | pic-step --steps 4 -o run/2.nc
    destagger run/2.nc | pic-export -o 'openpmd/data%T.h5'
    agrees 0.01
}

@test "an export is the same in every byte, and no frame replaces another" {
    line | loadplasma --density 0.01nc -o start.nc
    pic-export start.nc -o 'a/%T.h5'
    sleep 1
    pic-export start.nc -o 'b/%T.h5'
    cmp a/0.h5 b/0.h5
    refused 1 'two frames have the step 0' pic-export start.nc start.nc -o 'c/%T.h5'
    refused 2 'give -o a file name with %T' pic-export start.nc -o data.h5
}

@test "an exported bunch loads again" {
    plane -o box.nc
    loadplasma --density 0.01nc box.nc | loadbeam --charge 1pC --gamma 20 --sigma-z 0.5um --sigma-r 0.5um --emittance 1um -o first.nc
    pic-export first.nc -o 'data%T.h5'
    refused 1 'choose one with --of' loadbeam --file data0.h5 box.nc
    refused 1 "did you mean 'beam'" loadbeam --file data0.h5 --of bean box.nc
    line -o line.nc
    refused 1 'do not suit a 1D grid' loadbeam --file data0.h5 --of beam line.nc
    loadbeam --file data0.h5 --of beam box.nc -o again.nc
    for name in charge mean_energy emittance_x; do
        near "$(pic-stats --of beam again.nc | last $name)" "$(pic-stats --of beam first.nc | last $name)" 1e-12
    done
}

@test "a bunch from the openPMD API has its last iteration's positions, momenta, charge and mass" {
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/make_bunch.py"
    line | loadbeam --file bunch.h5 -o bunch.nc
    pic-slice --table --keep beam bunch.nc -o beam.tsv
    near "$(first z <beam.tsv)" 20.25e-6 1e-12
    near "$(last uz <beam.tsv)" 5 1e-8
    near "$(pic-stats bunch.nc | last charge)" '4e3 * 2 * 1.602176634e-19' 1e-9
    near "$(pic-stats bunch.nc | last kinetic_energy)" '(1e3 * (sqrt(5) - 1) + 3e3 * (sqrt(26) - 1)) * 4 * 1.67262192e-27 * c^2' 1e-7
}
