load ../helpers

peak_memory() { pic-step --timings "$@" 2>&1 | awk '$2 == "memory" { print $3 }'; }

@test "100,000 steps of a windowed plasma take the memory of 10,000, and keep Gauss's law" {
    mkgrid --x -6um:6um --dx 0.5um --z 0:16um --dz lambda/8 |
        loadplasma --density 0.002nc --temperature 1keV --random --ppc 4 | pic-step --window --steps 0 -o start.nc
    short=$(peak_memory --steps 10000 --every-steps 100 --keep Ez --at x=0 start.nc -o /dev/null --checkpoint short.nc)
    long=$(peak_memory --steps 100000 --every-steps 100 --keep Ez --at x=0 start.nc -o /dev/null --checkpoint long.nc)
    pic-stats short.nc long.nc >stats.tsv
    echo "# $short MB and $long MB; Gauss's law to $(last gauss_error <stats.tsv)" >&3
    below "$long" "1.05 * $short"
    below "$(last gauss_error <stats.tsv)" 1e-10
    near "$(last particles <stats.tsv)" "$(first particles <stats.tsv)" 0.02
    below "$(last field_energy <stats.tsv)" "1.5 * $(first field_energy <stats.tsv)"
}

noise='sin(1e9*(x+y+z)*(1+(x+2*y+3*z)/um))'
small_box() { mkgrid --x 0:1.6um --nx 8 --z 0:2.4um --nz 24 --layer 8 "$@" | mkbanded --order 32; }

# never_grows SPEED FLOOR FRAMES: each energy that is read is below the last, or under that share of the first.
never_grows() {
    cat >energy.txt
    echo "# window at $1 c: $(awk 'NR == 1 { first = $1 } END { print $1 / first }' energy.txt) of the energy is left" >&3
    awk -v floor="$2" -v frames="$3" 'NR == 1 { first = $1 } NR > 1 && $1 > last && $1 > floor * first { grew = 1 }
                                      { last = $1 } END { exit grew || NR != frames }' energy.txt
}

# The layers start with most of the noise and pass some of it into the box, so their energy counts too.
@test "noise never grows in 20,000 steps of absorber, window and order 32" {
    small_box --y 0:1.6um --ny 8 |
        loadfield --Ex "1e9*$noise" --Ey "1e9*$noise" --Ez "1e9*$noise" --Bx "3*$noise" --By "3*$noise" --Bz "3*$noise" |
        pic-step --window --steps 20000 --every-steps 100 -o 'frames/%03d.nc'
    python 'import sys
for path in sys.argv[1:]:
    with xarray.open_dataset(path) as state:
        print(sum(float(((scale * state[field + axis]) ** 2).sum(skipna=False))
                  for field, scale in (("E", 1), ("B", 299792458)) for axis in "xyz"))' frames/*.nc | never_grows 1 0 201
}

box_energy() { pic-step --window="$1" --steps 20000 --every-steps 500 --keep centroid | centroid | column energy; }

# Noise with a divergence is charge, whose energy a slow window can raise by taking away its partner, and a field that is
# loaded into a layer is a lasting source. In 2D, Ey and By in the box are neither.
@test "light never grows behind a slow window, above the 3e-4 of it that the rear returns" {
    inside="$noise * (x > 0) * (x < 1.6*um) * (z > 0) * (z < 2.4*um)"
    small_box | loadfield --Ey "1e9*$inside" --By "3*$inside" -o light.nc
    box_energy 0.1 <light.nc | never_grows 0.1 0 41
    box_energy 0.01 <light.nc | never_grows 0.01 9e-8 41
}

@test "an array of more than 2^32 elements and 4 GiB passes through files and pipes" {
    mkgrid --z 0:1um --nz 4 --boundary periodic -o large.nc
    python 'import netCDF4
with netCDF4.Dataset("large.nc", "a") as state:
    state.set_fill_off()
    state.createDimension("long", 2**32 + 100)
    state.createVariable("large", "i1", "long")[2**32 + 98] = 77'
    pic-step --steps 1 large.nc | pic-step --steps 1 -o large.nc
    [[ $(python 'import netCDF4; print(netCDF4.Dataset("large.nc")["large"][2**32 + 98])') == 77 ]]
}

@test "a state holds 256 species and no more" {
    mkgrid --z 0:1um --nz 2 --boundary periodic | loadplasma --density 1e10cm-3 --name s0 -o one.nc
    python '
one = xarray.open_dataset("one.nc", mask_and_scale=False).load()
many = {}
for n in range(1, 256):
    for name in [name for name in one if name.startswith("s0_")]:
        old = one[name].variable
        many[name.replace("s0", f"s{n}")] = xarray.Variable([f"s{n}_particle"] * old.ndim, old.values, dict(old.attrs))
    many[f"s{n}_species"].attrs["species_name"] = f"s{n}"
xarray.Dataset({**one.variables, **many}, attrs=one.attrs).to_netcdf("many.nc")'
    [[ $(pic-step --steps 1 many.nc | pic-stats | last particles) == 1024 ]]
    refused 1 'at most 256 species' loadplasma --density 1nc --name more many.nc
}

@test "an allocation that fails is an error, wherever it strikes" {
    mkgrid --x 0:50um --z 0:50um --nx 256 --nz 256 | loadplasma --density 0.001nc --bare -o box.nc
    least=20
    until (ulimit -v $((least * 1000)) && pic-step --version) >/dev/null 2>&1; do least=$((least + 10)); done
    for command in 'pic-step --window --steps 4' poisson 'loadlaser --a0 1 --waist 5um --length 3um' 'loadplasma --name b --density 0.001nc'; do
        read -ra words <<<"$command"
        failures=0
        # With no check beforehand, from the least that lets a tool start up to what suffices.
        for ((megabytes = least; megabytes < least + 1000; megabytes += 3)); do
            status=0
            (ulimit -v $((megabytes * 1000)) && EXPIC_MEMORY_GB=1000 "${words[@]}" box.nc >out.nc 2>messages) || status=$?
            ((status != 0)) || break
            echo "$command, $megabytes MB: $status $(cat messages)"
            ((status == 1))
            grep -qi "^${words[0]}: .*memory" messages
            failures=$((failures + 1))
        done
        ((status == 0 && failures > 3))
    done
}
