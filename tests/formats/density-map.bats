load ../helpers

# Linear along each axis, so that interpolation is exact.
formula='(1 + x/(10*um)) * (2 - y/(10*um)) * (1 + z/(20*um))'

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    python '
x, y, z = numpy.linspace(-5, 5, 4), numpy.linspace(5, -5, 3), numpy.array([0, 1, 7, 20, 60.])
axes = {name: (name, values, {"units": "um"}) for name, values in zip("xyz", (x, y, z))}
grid = xarray.Dataset(coords=axes)
factor = (1 + grid.x / 10) * (2 - grid.y / 10) * (1 + grid.z / 20)
n = (1e18 * factor).assign_attrs(units="cm^-3")
n.to_dataset(name="n").to_netcdf("clean.nc", format="NETCDF3_64BIT")
other = (1e24 * factor).transpose("z", "x", "y").expand_dims("time").rename(x="X", y="Y", z="Z").assign_attrs(units="m**-3")
other = other.assign_coords(Z=("Z", z / 1000, {"units": "millimetres"}), X=("X", x * 1e-6))
other.to_dataset(name="rho").to_netcdf("other.nc", encoding={"rho": {"scale_factor": 1e20, "zlib": True}})
factor.to_dataset(name="shape").to_netcdf("factor.nc")
n.sel(y=0, drop=True).to_dataset(name="n").assign(T=n.sel(y=0, drop=True) * 0).to_netcdf("plane.nc")
n.where(n.z != 7).to_dataset(name="n").to_netcdf("hole.nc", encoding={"n": {"_FillValue": -1.0}})
(-n).assign_attrs(units="cm-3").to_dataset(name="n").to_netcdf("negative.nc")
(1e18 * factor).assign_attrs(units="").to_dataset(name="n").to_netcdf("unitless.nc")
n.isel(z=[0, 2, 1, 3]).to_dataset(name="n").to_netcdf("shuffled.nc")
n.to_dataset(name="a").assign(b=n).to_netcdf("two.nc")
n.drop_vars("x").to_dataset(name="n").to_netcdf("placeless.nc")
n.rename(x="r").to_dataset(name="n").to_netcdf("round.nc")'
}

cube() { mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 5 --ny 6 --nz 7 --layer 8; }

@test "a map in any order, unit and flavour loads the plasma of its formula" {
    cube | loadplasma --density 1e18cm-3 --profile "$formula" -o wanted.nc
    for map in clean other; do
        cube | loadplasma --profile-file "$BATS_FILE_TMPDIR/$map.nc" | pic-diff --tolerance 1e-13 - wanted.nc
    done
    cube | loadplasma --density 1e18cm-3 --profile-file <(cat "$BATS_FILE_TMPDIR/factor.nc") | pic-diff --tolerance 1e-13 - wanted.nc
}

@test "a map and a table five boxes long follow the window, past a restart, as the formula does" {
    travel() { pic-step --window --courant 0.5 --until 13um | pic-step --until 40um | pic-slice --table --keep electrons | column w; }
    same() { paste - wanted.txt | awk '($1 / $2 - 1)^2 > 1e-24 { exit 1 } END { if (NR < 400) exit 1 }'; }
    box() { mkgrid --x -4um:4um --nx 6 --z 0:8um --nz 20; }
    box | loadplasma --density 1e18cm-3 --profile "$formula" | travel >wanted.txt
    box | loadplasma --profile-file "$BATS_FILE_TMPDIR/plane.nc" | travel | same
    printf 'Z [MM];N (CM^-3)\n0;1e18\n0,06;4e18\n' >long.csv
    box | loadplasma --density 1e18cm-3 --profile '1 + z/(20*um)' | travel >wanted.txt
    box | loadplasma --profile-file long.csv | travel | same
}

@test "a map is level beyond its ends, and a ramp multiplies it" {
    mkgrid --z 100um:110um --nz 10 --boundary periodic | loadplasma --profile-file "$BATS_FILE_TMPDIR/clean.nc" --ramp 0:0.5 -o far.nc
    near "$(pic-slice --table --keep electrons_density far.nc | last electrons_density)" 4e24 1e-13
}

@test "a map that is in doubt is refused with the cause" {
    cube >box.nc
    while read -r map words; do
        refused 1 "$words" loadplasma --profile-file "$BATS_FILE_TMPDIR/$map.nc" box.nc
    done <<'LIST'
hole missing or not finite at x = -5e-06 m, y = -5e-06 m, z = 7e-06 m
negative the density is 0 everywhere
unitless give it the attribute units
shuffled z is out of order
two keep one with ncks
placeless x has no variable with its positions
round rename them
LIST
}
