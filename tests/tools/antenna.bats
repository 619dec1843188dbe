load ../helpers

short_box() { mkgrid --z 0:10um --dz lambda/8 "$@"; }
wide_box() { mkgrid --x -14um:14um --dx 0.2um --z 0:24um --dz lambda/8; }

@test "a pulse ten times as long as the box has the formula's field on a probe, and none goes back" {
    short_box | loadlaser --a0 0.5 --length 20um --antenna 2um --focus 8um --center -70um --phase 30deg |
        pic-step --until 160um --every-steps 7 --keep Ex,By --stride 80 | pic-slice --table >probes.tsv
    read -r error back < <(awk '/^[0-9]/ { s = 299792458 * $2 - 78e-6; wanted = 0.5 * 4.013376368e12 * exp(-(s / 20e-6)^2) * cos(-2 * 3.141592653589793 * s / 0.8e-6 + 0.5235987755982988)
        if ($3 > 1e-6) { gap += ($4 - wanted)^2; size += wanted^2 } else back += $4^2 } END { print sqrt(gap / size), back / size }' probes.tsv)
    below "$error" 1e-4
    below "$back" 1e-8
}

# bats test_tags=long
@test "an antenna gives the pulse that would have been loaded, at an angle or backwards, and keeps Gauss's law" {
    while read -r antenna options; do
        read -ra pulse <<<"--a0 1 --length 1.5um --waist 3um --focus 12um $options"
        wide_box | loadlaser "${pulse[@]}" -o loaded.nc
        wide_box | loadlaser "${pulse[@]}" --antenna "$antenna" --center -5um | pic-step --until 17um --propagator taylor:12 -o sent.nc
        # The antenna's pulse is a Gaussian in time and the other in space, so their energies differ by the group velocity.
        below "$(apart sent.nc loaded.nc Ex)" 0.02
        near "$(centroid sent.nc | last energy)" "$(centroid loaded.nc | last energy) * (1 - 0.5 / (2 * pi * 3 / 0.8)^2)" 1e-4
        below "$(pic-stats sent.nc | last gauss_error)" 1e-13
    done <<<$'0 --polarization left\n3um --angle 15deg\n22um --angle 180deg --chirp 5fs2'
}

@test "with a window the full energy arrives, or the run is refused" {
    mkgrid --z -30um:0 --dz lambda/8 -o box.nc
    loadlaser --energy 1e8J/m2 --length 3um --antenna -1um box.nc -o front.nc
    pic-step --window --until 40um front.nc -o sent.nc
    near "$(centroid sent.nc | last energy)" 1e8 1e-5
    pic-step --window --steps 137 front.nc | pic-step --until 40um | pic-diff - sent.nc
    ncdump -h sent.nc | grep ':format_version = 1'

    loadlaser --energy 1e8J/m2 --length 3um --antenna -20um box.nc -o rear.nc
    refused 1 'the window would leave the antenna behind' pic-step --window --until 40um rear.nc
    near "$(pic-step --until 10um rear.nc | pic-step --window --until 40um | centroid | last energy)" 1e8 1e-5
}

@test "several antennas add, and a state with one runs in single precision" {
    line | loadlaser --energy 1e8J/m2 --length 2um --antenna 0 |
        loadlaser --energy 3e8J/m2 --length 3um --antenna 1um --polarization y --wavelength 0.4um -o two.nc
    pic-info two.nc | grep -c '^antenna' | grep -x 2
    near "$(pic-step --until 25um --precision single two.nc | centroid | last energy)" 4e8 1e-4
}

@test "an antenna that cannot work is refused" {
    short_box -o box.nc
    refused 1 'must lie inside the box' loadlaser --a0 1 --length 3um --antenna 11um box.nc
    refused 1 'has passed the antenna' loadlaser --a0 1 --length 3um --antenna 1um --center 5um box.nc
    loadlaser --a0 1 --length 3um --antenna 1um --center -2um box.nc 2>&1 >/dev/null | grep 'warning: 2.[0-9]% of'
    mkgrid --z 0:1um --dz lambda/8 -o closed.nc
    refused 1 'a box of 16 cells or more' loadlaser --a0 1 --length 3um --antenna 0 closed.nc
    wide_box >wide.nc
    refused 1 'within 80deg' loadlaser --a0 1 --length 3um --waist 3um --angle 90deg --antenna 1um wide.nc
}
