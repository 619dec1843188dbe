load ../../helpers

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

# bats test_tags=long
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

# bats test_tags=long
@test "the validator passes a cylinder's thetaMode, and the viewer sums its modes" {
    mkgrid --r 0:7um --dr 0.2um --stretch r=2:2um:2um --z 0:8um --dz lambda/16 --modes 3 --layer 8 |
        loadlaser --a0 0.1 --length 1um --waist 2um --polarization 30deg --laguerre 0,1 |
        loadplasma --density 0.001nc --profile 'exp(-(r/(3*um))^2) * (1 + y/(8*um))' | pic-step --steps 4 -o round.nc
    pic-export round.nc -o 'openpmd/data%T.h5'
    "$BUILD/venv/bin/openPMD_check_h5" -i openpmd/data4.h5 --EDPIC | tee /dev/stderr | grep 'Result: 0 Errors'
    pic-slice --table --keep Ex,Ey,Ez,Bx,By,Bz,electrons_density --at x=0 round.nc -o nodes.tsv
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/compare_modes.py" openpmd nodes.tsv 0.01
    mkgrid --r 0:8um --nr 8 --z -1um:9um --nz 10 | loadbeam --test --file openpmd/data4.h5 -o again.nc
    near "$(pic-stats --of beam again.nc | last charge)" "$(pic-stats --of electrons round.nc | last charge)" 1e-9
    near "$(centroid --of beam again.nc | last y)" "$(centroid --of electrons round.nc | last y)" 1e-9
}

@test "a uniform plasma is flat on the axis in a cylinder's export" {
    mkgrid --r 0:4um --dr 0.2um --z 0:2um --dz 0.2um --boundary z=periodic | loadplasma --density 1e18cm-3 | pic-export -o 'data%T.h5'
    "$BUILD/venv/bin/python" -c "import h5py
modes = h5py.File('data0.h5')['data/0/fields/electrons_density'][:, :16] / 1e24
assert abs(modes[0] - 1).max() < 1e-3 and abs(modes[1:]).max() < 1e-12"
}

# exported_slice TOLERANCE STATE OPTION...: the validator passes it, and the viewer reads what a table of it holds.
exported_slice() {
    rm -rf openpmd
    pic-slice --keep Ex,Ez,By,electrons_density,electrons "${@:2}" -o slice.nc
    pic-export slice.nc -o 'openpmd/data%T.h5'
    "$BUILD/venv/bin/openPMD_check_h5" -i openpmd/*.h5 --EDPIC | grep 'Result: 0 Errors'
    pic-slice --table --keep Ex,Ez,By,electrons_density slice.nc -o nodes.tsv
    pic-slice --table --keep electrons slice.nc -o particles.tsv
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/compare_openpmd.py" openpmd nodes.tsv particles.tsv "$1"
}

# bats test_tags=long
@test "a slice is exported with its strides, also that of a stretched grid or of a cylinder" {
    fill() { loadlaser --a0 1 --length 1um --waist 2um | loadplasma --density 0.01nc --profile 'exp(-(r/2/um)^2)' | pic-step --steps 4; }
    plane | fill >plane.nc
    exported_slice 1e-9 plane.nc --stride x=2,z=3
    mkgrid --x -5um:5um --dx 0.1um --stretch x=2:0.5um:1.5um --z 0:8um --dz lambda/8 | fill >stretched.nc
    exported_slice 0.01 stretched.nc
    mkgrid --r 0:6um --dr 0.5um --z 0:8um --dz lambda/8 | fill >round.nc
    exported_slice 1e-9 round.nc --stride 2
}

@test "the export of a slice has only what was kept, a point for a cut axis, and the mirror's image" {
    mkgrid --x 0:4um --dx 0.5um --y -2um:2um --dy 0.5um --z 0:4um --dz 0.5um --boundary x=mirror:conductor,y=periodic,z=periodic |
        loadfield --Ex 'sin(pi*x/(4*um))' --Ez 'y/um' | loadplasma --density 1e18cm-3 -o half.nc
    pic-slice --keep Ex --at y=1um --stride x=2 half.nc | pic-export -o 'field%T.h5'
    pic-slice --keep electrons half.nc | pic-export -o 'particles%T.h5'
    for file in field0.h5 particles0.h5; do
        "$BUILD/venv/bin/openPMD_check_h5" -i $file --EDPIC | grep 'Result: 0 Errors'
    done
    "$BUILD/venv/bin/python" -c "import h5py, numpy
frame = h5py.File('field0.h5')['data/0']
assert list(frame) == ['fields'] and list(frame['fields']) == ['E'] and list(frame['fields/E']) == ['x']
record = frame['fields/E']
numpy.testing.assert_allclose(record.attrs['gridGlobalOffset'], [-4e-6, 1e-6, 0], atol=1e-15)
numpy.testing.assert_allclose(record.attrs['gridSpacing'], [1e-6, 0.5e-6, 0.5e-6])
assert record['x'].shape == (9, 1, 8)
numpy.testing.assert_allclose(record['x'][2:7, 0, 3], numpy.sin(numpy.pi * numpy.arange(-2, 3) / 4), atol=1e-3)
assert list(h5py.File('particles0.h5')['data/0']) == ['particles']"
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

inspect() { "$BUILD/venv/bin/python" -W ignore -c "import h5py, numpy; $1"; }

# The same with openPMD-viewer as `series`, which takes seconds to import.
viewer() { inspect "from openpmd_viewer.addons import LpaDiagnostics as series; $1"; }

valid() {
    for file in "$@"; do
        "$BUILD/venv/bin/openPMD_check_h5" -i "$file" --EDPIC | tee /dev/stderr | grep 'Result: 0 Errors'
    done
}

@test "exported ids are unique across species and images, and follow a particle from frame to frame" {
    mkgrid --z 0:1um --nz 8 --boundary periodic | loadplasma --density 1e18cm-3 --ppc 4 |
        loadplasma --particle proton --name protons --density 1e18cm-3 --ppc 4 | pic-export -o 'two%T.h5'
    mkgrid --x 0:1um --nx 4 --z 0:4um --nz 40 --boundary x=mirror:conductor |
        loadplasma --density 1e10cm-3 --ppc 1 --name a | loadplasma --density 1e10cm-3 --ppc 1 --name b --particle proton --immobile |
        pic-step --window --until 2um --every 1um | pic-export -o 'window/%T.h5'
    inspect '
import glob
species = h5py.File("two0.h5")["data/0/particles"]
assert len({*species["electrons/id"], *species["protons/id"]}) == 64
seen, rows = {}, 0
for path in glob.glob("window/*.h5"):
    (frame,) = h5py.File(path)["data"].values()
    for name, group in frame["particles"].items():
        for id, x, z in zip(group["id"][:], group["position/x"][:], group["position/z"][:]):
            assert seen.setdefault(id, (name, round(x * 1e9), round(z * 1e9))) == (name, round(x * 1e9), round(z * 1e9))
            rows += 1
assert len(set(seen.values())) == len(seen) > 2 * 8 * 40 and rows > 1.5 * len(seen)'
}

@test "ids too large for the offsets get a warning" {
    plane | loadplasma --density 1e18cm-3 --ppc 1 | loadplasma --density 1e18cm-3 --ppc 1 --name more -o state.nc
    pic-export state.nc -o 'data%T.h5' 2>messages
    [[ ! -s messages ]]
    edit state.nc 'electrons_id(0)=1000000000000000ll'
    pic-export state.nc -o 'data%T.h5' 2>&1 | grep 'ids may repeat'
}

@test "the export of a mirrored run equals that of the run in the whole box" {
    # simulate NAME X Y BOUNDARY COMMAND...
    simulate() {
        mkgrid --x "$2" --dx 0.5um --y "$3" --dy 0.5um --z 0:4um --dz lambda/8 --boundary "$4" --stretch y=2:0:2um |
            loadlaser --a0 1 --waist 1.2um --length 0.6um | "${@:5}" | pic-step --steps 6 -o "$1.nc"
        pic-export "$1.nc" -o "$1/%T.h5"
        destagger "$1.nc" | pic-export -o "$1-nodes/%T.h5"
    }
    plasma=(loadplasma --density 0.01nc --ppc 1)
    simulate whole -3um:3um -3um:3um conductor "${plasma[@]}"
    simulate half -3um:3um 0:3um x=conductor,y=mirror:conductor,z=conductor "${plasma[@]}"
    simulate vacuum -3um:3um -3um:3um conductor cat
    simulate quarter -3um:0 0:3um x=conductor:mirror,y=mirror:conductor,z=conductor cat
    valid half/6.h5
    pic-export --half half.nc -o 'side/%T.h5'
    refused 1 '--half needs a state with a mirror' pic-export --half whole.nc -o 'side/%T.h5'
    inspect '
def read(name):
    return h5py.File(name + "/6.h5")["data/6"]
for part, whole in ("half", "whole"), ("quarter", "vacuum"), ("half-nodes", "whole-nodes"), ("quarter-nodes", "vacuum-nodes"):
    ours, theirs = read(part)["fields"], read(whole)["fields"]
    assert list(ours.attrs["fieldBoundary"]) == list(theirs.attrs["fieldBoundary"])
    numpy.testing.assert_allclose(ours["E"].attrs["gridGlobalOffset"], theirs["E"].attrs["gridGlobalOffset"])
    for name in [f"{v}/{a}" for v in "EB" for a in "xyz"] + ["electrons_density"] * ("half" in part):
        gap = abs(ours[name][:] - theirs[name][:]).max() / abs(theirs[name][:]).max()
        assert gap < 1e-9, (part, name, gap)

columns = [f"{record}/{a}" for record in ("position", "momentum") for a in "xyz"] + ["weighting"]
def particles(name):
    rows = numpy.array([read(name)["particles/electrons"][key][:] for key in columns])
    return rows[:, numpy.lexsort(numpy.round(rows[:3] * 1e12))] / abs(rows).max(axis=1, keepdims=True)
numpy.testing.assert_allclose(particles("half"), particles("whole"), atol=1e-9)
assert 2 * len(read("side")["particles/electrons/id"]) == len(read("half")["particles/electrons/id"])
assert 2 * read("side")["fields/E/x"].size == read("half")["fields/E/x"].size'
}

# At its focus. The 5% allows for an envelope of three cycles, sampled eight times in each.
@test "the viewer finds the a0 of the 3D example's pulse" {
    mkgrid --x -16um:16um --dx 0.5um --y 0:16um --dy 0.5um --z -14um:0 --dz lambda/8 \
        --boundary y=mirror:absorb --layer 8 --stretch x=3:4um:3um,y=3:4um:3um |
        loadlaser --a0 3 --waist 5um --duration 8fs --center -6um | destagger | pic-export -o 'openpmd/data%T.h5'
    near "$(viewer 'print(series("openpmd").get_a0(iteration=0, pol="x"))')" 3 0.05
}

@test "the export of a mirrored bunch loads onto the same grid with the same particles" {
    mkgrid --x 0:4um --y -4um:0 --z 0:8um --nx 8 --ny 8 --nz 8 --boundary x=mirror:conductor,y=conductor:mirror,z=conductor -o quarter.nc
    mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 8 --ny 8 --nz 8 --boundary conductor -o whole.nc
    loadbeam --charge 4pC --gamma 20 --sigma-z 0.5um --sigma-r 0.5um --emittance 1um --count 100 quarter.nc -o first.nc
    pic-export first.nc -o 'data%T.h5'
    pic-export --half first.nc -o 'half%T.h5'
    for file in data0.h5 half0.h5; do
        loadbeam --file $file quarter.nc | pic-stats --of beam >again.tsv
        near "$(last charge <again.tsv)" -1e-12 1e-12
        [[ $(last particles <again.tsv) == 100 ]]
    done
    near "$(loadbeam --file data0.h5 whole.nc | pic-stats | last charge)" -4e-12 1e-12
}

@test "a 2D or 1D export gives the viewer an emittance, and describes weights and methods truly" {
    printf 'x z ux uz w\n1e-6 1e-6 0 9 1\n-1e-6 1e-6 0 9 1\n0 1e-6 2 9 1\n0 1e-6 -2 9 1\n' >beam.txt
    plane | loadbeam --file beam.txt | loadbeam --file beam.txt --test --name probe | loadbeam --file beam.txt --ballistic --name rigid |
        loadplasma --particle proton --name ions --density 1e18cm-3 --ppc 1 --immobile | pic-export -o 'plane/%T.h5'
    line | loadbeam --charge 1e-6C/m2 --gamma 9 --sigma-z 1um --count 9 | pic-export -o 'line/%T.h5'
    valid plane/0.h5 line/0.h5
    viewer '
for backend in "h5py", "openpmd-api":
    numpy.testing.assert_allclose(series("plane", backend=backend).get_emittance(iteration=0, species="beam"), [1e-6, 0], rtol=1e-6)
    assert series("line", backend=backend).get_emittance(iteration=0) == (0, 0)
for name, power in ("plane", -1), ("line", -2):
    assert list(h5py.File(name + "/0.h5")["data/0/particles/beam/weighting"].attrs["physicalUnitDimension"]) == [power] + 6 * [0]
species = h5py.File("plane/0.h5")["data/0/particles"]
def method(name):
    return b" ".join(species[name].attrs[key] for key in ("currentDeposition", "particlePush", "particleInterpolation"))
assert method("beam") == b"Esirkepov other momentumConserving" and method("probe") == b"none other momentumConserving"
assert method("rigid") == b"Esirkepov other other" and method("ions") == b"none none other"
assert "particlePushParameters" not in species["ions"].attrs'
    mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 4 --ny 4 --nz 4 -o cube.nc
    run -1 loadbeam --file plane/0.h5 --of beam cube.nc -o loaded.nc
}
