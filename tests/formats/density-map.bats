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
n.rename(x="u").to_dataset(name="n").to_netcdf("foreign.nc")
n.sel(y=0, drop=True).rename(x="r").to_dataset(name="n").to_netcdf("halves.nc")
r = xarray.DataArray([8, 3, 0.], dims="r_um")
(1e18 * (1 + r / 10) * (1 + grid.z / 20)).assign_coords(r_um=r).T.assign_attrs(units="cm^-3").to_dataset(name="ne").to_netcdf("round.nc")'
}

cube() { mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 5 --ny 6 --nz 7 --layer 8; }

@test "a map in any order, unit and flavour loads the plasma of its formula" {
    cube | loadplasma --density 1e18cm-3 --profile "$formula" -o wanted.nc
    for map in clean other; do
        cube | loadplasma --profile-file "$BATS_FILE_TMPDIR/$map.nc" | pic-diff --tolerance 1e-13 - wanted.nc
    done
    cube | loadplasma --density 1e18cm-3 --profile-file <(cat "$BATS_FILE_TMPDIR/factor.nc") | pic-diff --tolerance 1e-13 - wanted.nc
}

# bats test_tags=long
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
two choose one as FILE:
placeless x has no variable with its positions
foreign rename them
halves r is negative
LIST
}

data=$ROOT/tests/data/density
round='(1 + r/10um) * (1 + z/20um)'

@test "an openPMD mesh in either order of the data loads the plasma of its formula" {
    cube | loadplasma --density 1e18cm-3 --profile "$formula" -o wanted.nc
    cube | loadplasma --profile-file "$data/cube-fortran.h5" | pic-diff --tolerance 1e-13 - wanted.nc
    cube | loadplasma --profile-file "$data/cube.h5" | pic-diff --tolerance 1e-13 - wanted.nc
    cube | loadplasma --density 1e18cm-3 --profile-file "$BATS_FILE_TMPDIR/factor.nc:shape" | pic-diff --tolerance 1e-13 - wanted.nc
}

# r is not linear in x and y, so a formula and a map are integrated over a cell by different rules. Their ratio is
# uniform at every point, by any rule.
@test "n(r, z) from a table or netCDF loads the plasma of its formula in 1D, 2D and 3D" {
    for axes in '' '--x -4um:4um --nx 4' '--x -4um:4um --nx 4 --y -4um:4um --ny 6'; do
        read -ra across <<<"$axes"
        mkgrid "${across[@]}" --z 0:8um --nz 4 --layer 8 -o box.nc
        loadplasma --density 1e18cm-3 box.nc -o wanted.nc
        for map in "$data/round-pandas.csv" "$BATS_FILE_TMPDIR/round.nc"; do
            loadplasma --profile-file "$map" --profile "1/($round)" box.nc | pic-diff --tolerance 1e-12 - wanted.nc
        done
    done
}

@test "a charge density in azimuthal modes gives the density of a species with any charge" {
    modes='(1 + r/10um + x/40um - y/50um + 2*x*y/(80um*max(r, 1e-30))) * (1 + z/20um)'
    # Near the axis, where it divides by r, the formula would be integrated and not sampled.
    mkgrid --x 1um:2um --y -3um:-2um --z 0:8um --nx 5 --ny 6 --nz 7 --layer 8 >box.nc
    loadplasma --density 1e18cm-3 box.nc -o wanted.nc
    loadplasma --profile-file "$data/modes.h5:rho_electrons" --profile "1/($modes)" box.nc | pic-diff --tolerance 1e-12 - wanted.nc
    loadplasma --charge-state 2 --mass 4u --density 5e17cm-3 box.nc -o wanted.nc
    loadplasma --charge-state 2 --mass 4u --profile-file "$data/modes.h5:rho_helium" --profile "1/($modes)" box.nc |
        pic-diff --tolerance 1e-12 - wanted.nc
    refused 1 'could be any of rho_electrons, rho_helium' loadplasma --profile-file "$data/modes.h5" box.nc
    refused 1 'rho has both signs' loadplasma --profile-file "$data/modes.h5:rho" box.nc
    refused 1 "did you mean 'rho_electrons'" loadplasma --profile-file "$data/modes.h5:rho_electron" box.nc
    refused 1 'cannot be read from a pipe' loadplasma --profile-file <(cat "$data/cube.h5") box.nc
}

@test "a radial map has format version 3, and follows the window past a restart" {
    travel() { pic-step --window --courant 0.5 --until 7um | pic-step --until 18um | pic-slice --table --keep electrons | column w; }
    mkgrid --x -4um:4um --nx 4 --z 0:8um --nz 20 -o box.nc
    loadplasma --profile-file "$data/round-pandas.csv" box.nc -o start.nc
    ncdump -h start.nc | grep ':format_version = 3 '
    paste <(travel <start.nc) <(loadplasma --density 1e18cm-3 --profile "$round" box.nc | travel) |
        awk '($1 / $2 - 1)^2 > 1e-24 { exit 1 } END { if (NR < 200) exit 1 }'
}

@test "a mesh that expic has exported, and a table of its densities, are read back" {
    mkgrid --x -4um:4um --nx 8 --z 0:8um --nz 8 --boundary periodic -o box.nc
    loadplasma --density 1e18cm-3 --profile '2 + sin(2*pi*z/8um) * cos(2*pi*x/8um)' box.nc -o state.nc
    pic-slice --table --keep electrons_density state.nc >table.tsv
    pic-export state.nc -o 'data%T.h5'
    loadplasma --profile-file table.tsv box.nc -o wanted.nc
    loadplasma --profile-file data0.h5 box.nc | pic-diff --tolerance 1e-12 - wanted.nc
    near "$(pic-stats wanted.nc | last charge)" '-1.602176634e-19 * 2e24 * 64e-12' 0.01
}

# Half a cell along either axis, or the wrong sign of a mode, changes the result by 1% or more.
@test "the charge densities that WarpX and FBPIC write give the plasma that they were given" {
    mean_density() {
        mkgrid --x 3.5um:4.5um --nx 2 "${@:2}" --z 9.5um:10.5um --nz 2 --boundary conductor | loadplasma --profile-file "$data/$1" |
            pic-stats | last charge | awk '{ print $1 / -1.602176634e-19 }'
    }
    near "$(mean_density warpx-2d.h5)" '1e12 * (1 + 4/40) * (1 + 10/40)' 0.003
    near "$(mean_density warpx-rz.h5 --y 2.5um:3.5um --ny 2)" '1e6 * (1 + 4/40) * (1 + 10/40)' 0.003
    near "$(mean_density fbpic.h5 --y -3.5um:-2.5um --ny 2)" '1e6 * (1 + 4/40 - 3/80) * (1 + 10/40)' 0.003
}
