load ../../helpers

state() {
    plane | loadlaser --a0 1 --waist 1.2um --length 1um | loadplasma --density 1e18cm-3 --random --temperature 1keV
}

@test "ncdump reads a state as CDF-5, with units and history" {
    state >state.nc
    [[ $(ncdump -k state.nc) == cdf5 ]]
    ncdump state.nc >dump.txt
    for text in 'double Ex(x_half, z)' 'Ex:units = "V/m"' 'By:units = "T"' 'int64 electrons_id' ':format_version = 1' \
        'loadlaser --a0 1 --waist 1.2um --length 1um'; do
        grep -F -- "$text" dump.txt
    done
}

@test "xarray reads a state in SI" {
    plane --boundary x=periodic | loadlaser --a0 1 --length 1um | loadplasma --density 1e18cm-3 --random | destagger -o state.nc
    read -r electric magnetic end number < <(python 's = xarray.open_dataset("state.nc", engine="netcdf4")
print(*map(float, (s.Ex.max(), s.By.max(), s.electrons_z.max(), s.electrons_w.sum())))')
    near "$electric" 4.0134e12 1e-4
    near "$magnetic" '4.0134e12 / c' 1e-4
    near "$end" 8e-6 1e-3
    near "$number" '1e24 * 64e-12' 1e-12
}

@test "a state that went through nccopy, NCO or xarray still runs" {
    state | pic-step --window --steps 5 -o state.nc
    pic-step --steps 5 state.nc -o direct.nc
    nccopy -k nc4 -d 1 state.nc zipped.nc
    pic-step --steps 5 < <(cat zipped.nc) | pic-diff - direct.nc
    ncpdq -U state.nc unpacked.nc
    pic-step --steps 5 unpacked.nc | pic-diff --tolerance 1e-11 - direct.nc
    python 'xarray.open_dataset("state.nc", engine="netcdf4").to_netcdf("saved.nc")'
    pic-step --steps 5 saved.nc | pic-diff --tolerance 1e-11 - direct.nc
}

@test "variables and attributes that expic does not know pass through, and follow their particles" {
    state >state.nc
    edit state.nc 'shot=17;Ex@note="mine";global@owner="lab";electrons_tag=double(electrons_id)+0.5'
    pic-step --steps 40 state.nc -o later.nc
    [[ $(values later.nc 'double(shot)') == 17 && $(values later.nc 'max(abs(electrons_tag-electrons_id-0.5))') == 0 ]]
    ncdump -h later.nc >header.txt
    grep -F 'Ex:note = "mine"' header.txt
    grep -F ':owner = "lab"' header.txt
}

@test "a state that is damaged, foreign or newer is refused by the name of its fault" {
    state >state.nc
    ncks -x -v By state.nc missing.nc
    refused 1 'the variable By is missing' pic-info missing.nc
    ncap2 -s 'electrons_z(3)=1.0' state.nc outside.nc
    refused 1 'electrons_z[3] = 1 m lies outside the box' pic-info outside.nc
    ncap2 -s 'Ez(3,3)=nan' state.nc nan.nc
    refused 1 'Ez holds a value that is not finite' pic-info nan.nc
    ncatted -a format_version,global,o,i,99 state.nc newer.nc
    refused 1 'format_version is 99' pic-info newer.nc
    ncatted -a format_version,global,d,, state.nc foreign.nc
    refused 1 'not an expic state' pic-info foreign.nc
}

@test "a pattern gives a file per frame, in new folders, and one file of several frames gets a warning" {
    line -o box.nc
    pic-step --steps 4 --every-steps 2 box.nc -o 'a b/é/%03d-%s.nc'
    [[ $(centroid 'a b/é/002-%s.nc' | last step) == 4 && $(find 'a b' -type f | wc -l) == 3 ]]
    pic-step --steps 4 --every-steps 2 box.nc -o box.nc 2>&1 | grep 'other programs see only the first'
    [[ $(centroid box.nc | column step | xargs) == '0 2 4' ]]
}

@test "a stream that is cut off gives its whole frames, and then an error" {
    line | pic-step --steps 4 --every-steps 2 >stream.nc
    truncate -s -100 stream.nc
    run -1 --separate-stderr centroid stream.nc
    [[ $(column step <<<"$output" | xargs) == '0 2' ]]
    refused 1 'cut off' pic-step --steps 1 stream.nc
}

@test "a full disk is reported, and leaves whole frames only" {
    line | pic-step --steps 0 -o box.nc
    refused 1 'cannot write /dev/full: No space left' pic-step --steps 1 box.nc -o /dev/full
    cp box.nc old.nc
    with_room_for() { (ulimit -f "$(($(stat -c %s box.nc) * $1 / 102400))" && "${@:2}"); }
    run -1 with_room_for 50 pic-step --steps 1 box.nc -o old.nc
    [[ $output == *'cannot write '*old.nc* ]]
    cmp box.nc old.nc
    run -1 with_room_for 250 pic-step --steps 4 --every-steps 1 box.nc -o stream.nc
    [[ $(centroid stream.nc.partial | column step | xargs) == '0 1' && $(echo ./*.nc ./*.tmp) == './box.nc ./old.nc ./*.tmp' ]]
}

@test "a stored state of format 1 opens whole, and runs on" {
    # Its history has the commands that made it.
    gzip -dc "$ROOT/tests/data/format-1.nc.gz" >stored.nc
    pic-step --steps 0 stored.nc -o rewritten.nc
    for variable in Ey Ez_static By_memory_z_layer background electrons_x electrons_w beam_uz filter_half_z fine_half_to_node_x; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    pic-step --steps 10 stored.nc | pic-stats --of beam >stats.tsv
    below "$(last gauss_error <stats.tsv)" 1e-11
    near "$(last charge <stats.tsv)" -0.5e-9 1e-9
    near "$(last time <stats.tsv)" 1.5e-15 1e-12
}

@test "a stored state of format 2 opens whole, and its antenna and its map go on" {
    # Its history has the commands that made it. The map is (1 + x/4um)·(1 + z/8um)·1e15 cm^-3.
    gzip -dc "$ROOT/tests/data/format-2.nc.gz" >stored.nc
    pic-step --steps 0 stored.nc -o rewritten.nc
    for variable in antenna0_Ex antenna0_By electrons_map electrons_map_z electrons_w Ex; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    pic-step --until 12um stored.nc -o later.nc
    near "$(centroid later.nc | last energy)" 1 1e-3
    # Ahead of the pulse, which shakes the electrons across the gradient.
    near "$(pic-slice --table --keep electrons_density --at x=2um,z=18um later.nc | last electrons_density)" '1.5 * 3.25e21' 1e-3
    gzip -dc "$ROOT/tests/data/format-2-slice.nc.gz" >slice.nc
    pic-slice --keep Ex,electrons_density,electrons --stride 4 --precision single stored.nc | pic-diff --tolerance 1e-6 - slice.nc
}

@test "a stored state of format 3 opens whole, and its wide antenna and its radial map go on" {
    # Its history has the commands that made it. The map is (1 + r/4um)·(1 + z/8um)·1e15 cm^-3.
    gzip -dc "$ROOT/tests/data/format-3.nc.gz" >stored.nc
    pic-step --steps 0 stored.nc -o rewritten.nc
    for variable in antenna0_Ex antenna0_By electrons_map electrons_map_r electrons_map_mode electrons_map_z electrons_w Ex; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    ncdump -h rewritten.nc >header.txt
    grep -F ':format_version = 3' header.txt
    # The antenna is a wavelength wide, which is ten cells.
    grep -F 'antenna0_Ex:reach = 5' header.txt
    pic-step --until 12um stored.nc -o later.nc
    near "$(centroid later.nc | last energy)" 1 1e-3
    below "$(pic-stats later.nc | last gauss_error)" 1e-10
    # Ahead of the pulse, on both sides of the axis, in plasma that the window has loaded since.
    for x in -2um 2um; do
        near "$(pic-slice --table --keep electrons_density --at x=$x,z=18um later.nc | last electrons_density)" '1.5 * 3.25e21' 1e-3
    done
}

@test "a stored state of format 4 opens whole, and its cylinder runs on" {
    # Its history has the commands that made it. Its antenna has yet to send its 1 mJ.
    gzip -dc "$ROOT/tests/data/format-4.nc.gz" >stored.nc
    pic-step --steps 0 stored.nc -o rewritten.nc
    for variable in Er Et Bz Ez_memory_r_layer background antenna0_Et electrons_x electrons_turns beam_r_cells filter_to_theta_r; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    ncdump -h rewritten.nc | grep -F ':format_version = 4'
    pic-step --until 5.5um stored.nc -o later.nc
    near "$(centroid later.nc | last energy)" 1e-3 0.01
    below "$(pic-stats later.nc | last gauss_error)" 1e-10
    near "$(pic-stats --of beam later.nc | last charge)" -1e-15 1e-9
}

@test "a stored state of format 5 opens whole, and finishes its half-collected frame" {
    # Its history has the commands that made it. Its pulse of 1e4 J/m2 and its bunch are still entering.
    gzip -dc "$ROOT/tests/data/format-5.nc.gz" >stored.nc
    run -3 pic-step --until 10um --every 10um --keep Ex,beam --max-walltime 1e-9s stored.nc -o rewritten.nc
    for variable in Ex By antenna0_Ex beam_waiting boosted_records boost_to_half_z electrons_z; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    ncdump -h rewritten.nc | grep -F ':format_version = 5'
    pic-step --until 10um --every 10um --keep Ex,beam stored.nc -o '%d.nc'
    near "$(centroid 0.nc | last energy)" 1e4 3e-3 # at lambda/6, the interpolation loses 0.1% of the field
    near "$(centroid 1.nc | last z)" 6e-6 1e-3
    near "$(pic-stats --of beam 1.nc | last charge)" -1e-9 1e-9
}

@test "a stored frame of a boosted cylinder keeps its densities" {
    gzip -dc "$ROOT/tests/data/format-5-cylinder.nc.gz" >stored.nc
    near "$(destagger stored.nc | pic-slice --table --keep electrons_density --at x=1um,y=0,z=42um | last electrons_density)" 1e23 1e-3
}

@test "a stored state of format 6 opens whole, and its gas goes on being ionised" {
    # Its history has the commands that made it. Its pulse is about to strip the rest of the helium.
    gzip -dc "$ROOT/tests/data/format-6.nc.gz" >stored.nc
    pic-step --steps 0 stored.nc -o rewritten.nc
    for variable in Ex He_charge_state He_z electrons_id inner_ux; do
        cmp <(values stored.nc $variable) <(values rewritten.nc $variable)
    done
    ncdump -h rewritten.nc | grep -F ':format_version = 6'
    pic-step --until 6um stored.nc -o later.nc
    [[ $(pic-slice --table --keep He later.nc | column charge_state | sort -u) == 2 ]]
    [[ $(pic-stats --of inner later.nc | last particles) == "$(pic-stats --of He later.nc | last particles)" ]]
    below "$(pic-stats later.nc | last gauss_error)" 1e-10
}
