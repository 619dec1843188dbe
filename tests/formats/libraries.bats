# What netCDF, HDF5 and muparser allow or do by their own documentation and source, and expic must expect.
load ../helpers

plasma() { mkgrid --z 0:4um --nz 16 --boundary periodic | loadplasma --density 0.01nc -o plasma.nc; }

# rewrite FILE CODE [ORIGINAL]: a copy of plasma.nc that Python has changed, as `state`.
rewrite() {
    python "import netCDF4, shutil
with netCDF4.Dataset(shutil.copy('${3:-plasma.nc}', '$1'), 'a') as state:
    state.set_auto_maskandscale(False)
    $2"
}

h5py() { "$BUILD/venv/bin/python" -c "import h5py, numpy, shutil; $1"; }

@test "a state's missing value is refused, however it is marked, but a zero stays zero" {
    plasma
    rewrite marked.nc 'state["Ex"].missing_value = [-998.0, -999.0]; state["Ex"][3] = -999'
    refused 1 'Ex holds a value that is not finite, or is marked as missing' pic-stats marked.nc
    rewrite unwritten.nc 'state["electrons_w"][3] = netCDF4.default_fillvals["f8"]'
    refused 1 'electrons_w holds a value' pic-stats unwritten.nc
    rewrite filled.nc 'state["Ey"][3] = 7'
    ncatted -a _FillValue,Ey,o,d,7 filled.nc
    refused 1 'Ey holds a value' pic-stats filled.nc
    ncatted -a _FillValue,Ex,o,d,0 plasma.nc zeros.nc
    pic-diff zeros.nc plasma.nc
}

@test "a map is unpacked by the conventions, and its missing values are found in any type" {
    python 'import netCDF4
def write(name, kind, values, **attributes):
    with netCDF4.Dataset(name, "w") as file:
        file.createDimension("z", 4)
        file.createVariable("z", "f8", "z")[:] = [0, 1e-6, 2e-6, 4e-6]
        density = file.createVariable("n", kind, "z")
        density.set_auto_maskandscale(False)
        density[: len(values)] = numpy.array(values).astype(kind)
        density.setncatts(attributes)
write("plain.nc", "f8", [1, 2, 40, 1])
write("unsigned.nc", "i2", [1000, 2000, 40000, 1000], scale_factor=1e-3, _Unsigned="true")
write("unwritten.nc", "u2", [1000, 2000, 1000], scale_factor=1e-3)
write("marked.nc", "f4", [1, 2, 99.9, 1], missing_value=[99.8, 99.9])
write("text.nc", "f4", [1, 2, 1, 1], scale_factor="0.1")'
    mkgrid --z 0:4um --nz 16 -o box.nc
    load() { loadplasma --density 0.01nc --profile-file "$1" box.nc; }
    load plain.nc >wanted.nc
    load unsigned.nc | pic-diff --tolerance 1e-14 - wanted.nc
    refused 1 'missing or not finite at' loadplasma --density 0.01nc --profile-file unwritten.nc box.nc
    refused 1 'missing or not finite at' loadplasma --density 0.01nc --profile-file marked.nc box.nc
    refused 1 'attribute n:scale_factor' loadplasma --density 0.01nc --profile-file text.nc box.nc
}

@test "names that netCDF takes for the same are refused, and a species may be called like another's map" {
    line | loadplasma --density 0.01nc --name $'e\xcc\x81' -o first.nc
    refused 1 'give a species another name' loadplasma --density 0.02nc --name é first.nc
    line | loadplasma --density 0.01nc --name a | loadplasma --density 0.02nc --name a_map -o two.nc
    near "$(pic-stats --of a_map two.nc | last charge)" "2 * $(pic-stats --of a two.nc | last charge)" 1e-12
}

@test "netCDF-4 frames follow each other in a stream, and one that is cut off is refused" {
    plasma
    nccopy -k nc4 plasma.nc new.nc
    python 'xarray.open_dataset("plasma.nc").to_netcdf("saved.nc", format="NETCDF4")'
    cat new.nc plasma.nc saved.nc new.nc >all.nc
    [[ $(pic-stats all.nc | column particles | wc -l) == 4 && $(pic-stats < <(cat all.nc) | column particles | wc -l) == 4 ]]
    head -c -1 new.nc >cut.nc
    refused 1 "cut off after $(stat -c %s cut.nc) of its $(stat -c %s new.nc) bytes" pic-stats cut.nc
}

@test "what netCDF would overrun a buffer on, or could not write again, is refused on reading" {
    plasma
    rewrite fill.nc 'state.createVariable("tag", "i1", "electrons_particle").XFillValue = numpy.arange(4000.0)'
    rewrite name.nc 'state.AAAA = "B" * 2000'
    python 'import struct
def replace(name, old, new):
    data = open(name, "rb").read()
    assert old in data
    open(name, "wb").write(data.replace(old, new))
def attribute(name, text):
    return struct.pack(">Q", len(name)) + name + struct.pack(">IQ", 2, len(text)) + text
replace("fill.nc", b"XFillValue", b"_FillValue")
replace("name.nc", attribute(b"AAAA", b"B" * 2000), attribute(b"A" * 2000, b"BBBB"))'
    refused 1 'tag:_FillValue' pic-stats fill.nc
    refused 1 'header is damaged' pic-stats name.nc
    nccopy -k nc4 plasma.nc new.nc
    rewrite empty.nc 'state.createDimension("r", None); state.createVariable("log", "f8", ("z", "r"))' new.nc
    refused 1 'log is empty along r' pic-stats empty.nc
    rewrite record.nc 'state.createDimension("r", None); state.createVariable("log", "f8", ("r", "z"))'
    pic-step --steps 1 record.nc | pic-step --steps 1 -o later.nc
    ncdump -h later.nc | grep -F 'log(r, z)'
}

@test "the padding of a frame in a pipe is zero" {
    plasma
    rewrite odd.nc 'state.createVariable("flag", "i1")[...] = 1'
    MALLOC_PERTURB_=85 loadfield --Ex 0 odd.nc | cat >piped.nc
    [[ $(tail -c 4 piped.nc | od -An -tx1) == ' 01 00 00 00' ]]
}

@test "an export fails if any one write does, though later ones succeed" {
    cc -shared -fPIC -x c - -o flaky.so <<'SOURCE'
#define _GNU_SOURCE
#include <errno.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>
ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t at)
{
    static int calls;
    errno = ENOSPC;
    return ++calls == atoi(getenv("FAILING")) ? -1 : syscall(SYS_pwrite64, file, bytes, count, at);
}
ssize_t pwrite(int, const void *, size_t, off_t) __attribute__((alias("pwrite64")));
SOURCE
    plasma
    for write in 2 3 5 9; do
        FAILING=$write ASAN_OPTIONS=${ASAN_OPTIONS:-}:verify_asan_link_order=0:detect_leaks=0 LD_PRELOAD=$PWD/flaky.so \
            refused 1 'No space left' pic-export plasma.nc -o 'data%T.h5'
        [[ ! -e data0.h5 ]]
    done
}

@test "HDF5 text may be padded with blanks, and a filter that is lacking is named as the cause" {
    plasma
    pic-export plasma.nc -o 'data%T.h5'
    h5py 'file = h5py.File(shutil.copy("data0.h5", "padded.h5"), "a")
del file.attrs["particlesPath"]
kind = h5py.h5t.FORTRAN_S1.copy()
kind.set_size(32)
attribute = h5py.h5a.create(file.id, b"particlesPath", kind, h5py.h5s.create(h5py.h5s.SCALAR))
attribute.write(numpy.array("particles/".ljust(32), "S32"), mtype=kind)
file.close()
file = h5py.File(shutil.copy("data0.h5", "lzf.h5"), "a")
momentum = file["data/0/particles/electrons/momentum"]
attributes = dict(momentum.pop("z").attrs)
momentum.create_dataset("z", data=numpy.zeros(len(momentum["x"])), compression="lzf").attrs.update(attributes)
file.close()'
    line -o box.nc
    loadbeam --file data0.h5 box.nc -o wanted.nc
    loadbeam --file padded.h5 box.nc | pic-diff - wanted.nc
    HDF5_PLUGIN_PATH=$PWD refused 1 'a filter that HDF5 lacks' loadbeam --file lzf.h5 box.nc
}

@test "complex numbers whose parts have other names are refused" {
    "$BUILD/venv/bin/python" "$BATS_TEST_DIRNAME/lasy/make_lasy.py" cylinder
    h5py 'file = h5py.File("cylinder_00000.h5", "a")
meshes = file["data/0/meshes"]
old = meshes.pop("laserEnvelope")
meshes.create_dataset("laserEnvelope", data=old[:].view([("r", "f8"), ("j", "f8")])).attrs.update(old.attrs)
file.close()'
    line -o box.nc
    refused 1 'should be called r and i' loadlaser --file cylinder_00000.h5 box.nc
}

@test "a fault in a long formula is shown" {
    refused 2 "it cannot be read at '.+1+1" loadfield --Ex "1+.$(printf '+1%.0s' {1..1900})"
}
