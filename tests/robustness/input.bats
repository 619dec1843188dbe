# shellcheck disable=SC1003,SC2016 # quotes, backslashes and commands are meant as text here
load ../helpers

state() { plane | loadlaser --a0 1 --waist 1.2um --length 1um | loadplasma --density 1e18cm-3 -o state.nc; }

@test "an inconsistent state is refused by the name of its variable" {
    state
    while IFS='|' read -r words change; do
        rm -f bad.nc
        eval "$change state.nc bad.nc"
        refused 1 "$words" pic-step --steps 1 bad.nc
    done <<'LIST'
electrons_w[5] is negative|ncap2 -s 'electrons_w(5)=-1.0'
electrons_ux holds a value that is not finite|ncap2 -s 'electrons_ux(0)=nan'
electrons_x[0] = 1 m lies outside the box|ncap2 -s 'electrons_x(0)=1.0'
background holds a value that is not finite|ncap2 -s 'background(1,1)=1.0/0.0'
Ex has the dimension z where x_half belongs|ncpdq -a z,x_half
z_half has 11 points along z_half, and the grid needs 112|ncks -d z_half,0,10
Ex_memory_z_layer has 11 points along z_layer|ncks -d z_layer,0,10
diff_to_half_z has the dimension diff_to_half_z_band where z_half belongs|ncpdq -a diff_to_half_z_band,z_half
filter_node_z: row 0 has an entry beyond the wall|ncap2 -s 'filter_node_z(0,0)=1.0'
attribute gather_node_x:first_column|ncatted -a first_column,gather_node_x,o,i,1000
the variable electrons_uz is missing|ncks -x -v electrons_uz
electrons_species: the mass must be positive|ncatted -a electron_masses,electrons_species,o,d,0
attribute z:boundary_low: unknown value 'absorbb'|ncatted -a boundary_low,z,o,c,absorbb
diff_to_half or diff_to_node are too large|ncap2 -s 'diff_to_half_z(30,3)=1e300;diff_to_node_z(30,3)=1e300'
the wavelength must lie|ncatted -a wavelength,global,o,d,1e-310
the time step is under|ncatted -a time_step,global,o,d,1e-300
attribute :shape|ncatted -a shape,global,o,i,7
LIST
    destagger state.nc -o view.nc
    refused 1 'Ex ... Bz are a destaggered view' pic-step --steps 1 view.nc
}

@test "a species' name stays text in netCDF, tables, HDF5 and gnuplot" {
    # shellcheck disable=SC2016 # nothing may expand it
    name='é "a" `touch ran` $(touch ran) %s%n@x\'"'"
    plane | loadplasma --density 1e18cm-3 --name "$name" | pic-step --steps 1 -o state.nc
    pic-info state.nc | grep -F -- "$name: charge"
    pic-slice --keep "${name}_density,$name" state.nc -o slice.nc
    pic-slice --table --keep "${name}_density" --at x=0 slice.nc >line.tsv
    [[ $(grep -v '^#' line.tsv | sed -n 1p | cut -f 5) == "${name}_density" ]]
    pic-plot --of "$name" slice.nc -o map.svg
    grep -F '`touch ran` $(touch ran) %s%n@x' map.svg
    pic-export state.nc -o 'data%T.h5'
    refused 1 "unknown species '%n%s'" centroid --of %n%s state.nc
    [[ ! -e ran && -s data1.h5 ]]
    refused 2 'control character' loadplasma --density 1nc --name $'two\nlines'
}

@test "a file's name and a pattern stay text, and the history can be run again" {
    # shellcheck disable=SC2016 # nothing may expand it
    odd=$'a b/é\n''"x" `touch ran` %s %n \'"'"
    line -o "$odd.nc"
    pic-step --steps 2 --every-steps 2 --checkpoint "$odd.saved" "$odd.nc" -o "$odd %%d %02d.nc"
    pic-diff "$odd.saved" "$odd %d 01.nc"
    pic-plot --title "$odd" "$odd.saved" -o "$odd.png"
    pic-export "$odd.saved" -o "$odd%T.h5"
    [[ -s $odd.png && -s ${odd}2.h5 ]]
    mv "$odd.saved" saved.nc
    rm -r 'a b'
    bash -e -c "$(python 'print(xarray.open_dataset("saved.nc").history)')"
    cmp saved.nc "$odd.saved"
    [[ ! -e ran ]]
}

@test "a name is never taken for a URL" {
    for name in 'http://localhost:1/state.nc' 'file:///state.nc#mode=nczarr' '[log]s3://localhost:1/state'; do
        refused 1 "cannot open '$name'" pic-info "$name"
        line | loadplasma --density 1e18cm-3 | pic-slice --keep electrons_density -o "$name"
        [[ -f ./$name && $(centroid "$name" | last step) == 0 ]]
        line | loadplasma --profile-file "$name" >/dev/null
    done
}

@test "100 pC are 6.2415e8 electrons, and weights of 1, 2 and 3 survive a round trip" {
    cube() { mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 4 --ny 4 --nz 4 --boundary conductor; }
    near "$(cube | loadbeam --charge 100pC --gamma 10 --sigma-z 0.5um --sigma-r 0.5um --count 10 | pic-slice --table --keep beam | last w)" 6.2415e7 1e-5
    printf 'x y z uz w ux uy\n0 0 1e-6 0 1 0 0\n0 0 2e-6 0 2 0 0\n0 0 3e-6 0 3 0 0\n' >three.txt
    cube | loadbeam --file three.txt | pic-slice --table --keep beam >again.tsv
    [[ $(cube | loadbeam --file again.tsv | pic-slice --table --keep beam | column w | xargs printf '%.12g ') == '1 2 3 ' ]]
}

@test "a matrix or a particle array of the wrong size is refused by its name" {
    state
    for variable in diff_to_half_z gather_node_x electrons_w; do
        python 'import sys
state, name = xarray.open_dataset("state.nc", mask_and_scale=False).load(), sys.argv[1]
old = state[name].variable
state[name] = xarray.Variable(("short",) + old.dims[1:], old.values[:-1], old.attrs)
state.to_netcdf("bad.nc")' $variable
        refused 1 "$variable" pic-step --steps 1 bad.nc
    done
}

@test "a species' name is the same text in netCDF, and in HDF5 has _ for each byte that openPMD forbids" {
    name='é "a" `touch ran` %s%n\'"'"
    line | loadplasma --density 1e18cm-3 --name "$name" -o state.nc
    python 'import sys
names = [v.attrs["species_name"] for v in xarray.open_dataset("state.nc").values() if "species_name" in v.attrs]
assert names == sys.argv[1:], names' "$name"
    pic-export state.nc -o 'data%T.h5'
    "$BUILD/venv/bin/python" -c 'import h5py, sys
names = list(h5py.File("data0.h5")["data/0/particles"])
assert names == sys.argv[1:], names' "$(printf %s "$name" | LC_ALL=C tr -c 'A-Za-z0-9' _)"
}

@test "a title of several lines and a table's heading stay text in gnuplot" {
    line | pic-plot --title $'one\'"\nsystem("touch ran")\n`touch ran` 5%s' -o title.svg
    grep -F 'system("touch ran")' title.svg
    grep -F '`touch ran` 5%s' title.svg
    heading='`touch ran` it'\''s %s%n @x'
    printf 'z\t%s\n0\t1\n1\t2\n' "$heading" | pic-plot -o table.svg
    grep -F "$heading" table.svg
    [[ ! -e ran ]]
}

@test "no option that takes a file reads its name as a URL" {
    line -o box.nc
    printf 'z w\n1e-6 1\n' >table.txt
    refused 1 'No such file' pic-step --steps 1 "file://$PWD/box.nc"
    refused 1 'No such file' pic-plot "file://$PWD/table.txt"
    refused 1 'No such file' loadbeam --file "file://$PWD/table.txt" box.nc
    refused 1 'No such file' loadplasma --profile-file "file://$PWD/box.nc" box.nc
    refused 1 'No such file' loadlaser --file "file://$PWD/box.nc" box.nc
}
