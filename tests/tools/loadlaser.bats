load ../helpers

# The reference pulse: 0.8 um, a0 = 1, waist 5 um, 30 fs. It has E0 = 4.0134e12 V/m and zR = 98.17 um.
reference() { loadlaser --waist 5um --duration 30fs --center 0 "$@"; }
box_2d() { mkgrid --x -24um:24um --dx 1um --z -28um:28um --dz lambda/8 "$@"; }
box_3d() { box_2d --y -24um:24um --dy 2um --layer 8; }

# A pulse with circular polarisation shows its envelope at every point.
envelope() { values "$1" 'max(sqrt(2*(Ex^2+Ey^2)))'; }

@test "at focus the pulse is the formula of the manual" {
    box_2d | reference --a0 1 --polarization y --phase 30deg -o pulse.nc
    for x in 0 3 -7; do
        paste <(values pulse.nc z) <(values pulse.nc Ey -d x,${x}e-6) >row.txt
        below "$(awk -v x=$x '{ envelope = exp(-(x / 5)^2 - ($1 / 7.638608e-6)^2)
            print ($2 / 4.013376368e12 - envelope * cos(2 * atan2(0, -1) * ($1 / 0.8e-6 + 1 / 12)))^2 }' row.txt | largest)" 1e-6^2
    done
}

@test "one Rayleigh length before focus the peak is 0.841 E0 in 2D and 0.707 E0 in 3D" {
    box_2d | reference --a0 1 --focus 98.17um --polarization left | destagger -o flat.nc
    near "$(envelope flat.nc)" '0.841 * field' 0.002
    box_3d | reference --a0 1 --focus 98.17um --polarization left | destagger -o round.nc
    near "$(envelope round.nc)" '0.707 * field' 0.002
}

# bats test_tags=long
@test "a pulse loaded out of focus becomes the focused one" {
    box_2d | reference --a0 1 --focus 20um | pic-step --window --until 20um -o arrived.nc
    mkgrid --x -24um:24um --dx 1um --z -8um:48um --dz lambda/8 | loadlaser --a0 1 --waist 5um --duration 30fs --focus 20um -o focus.nc
    for state in arrived focus; do
        values $state.nc Ez -d x,-1e-5,1e-5 -d z_half,1e-5,3e-5 >$state.txt
    done
    below "$(paste arrived.txt focus.txt | awk '{ sum += ($1 - $2)^2; all += $2^2 } END { print sqrt(sum / all) }')" 1e-4
}

@test "the duration is the FWHM of the intensity, and the length the 1/e half-width of the field" {
    mkgrid --z -40um:40um --dz 10nm | loadlaser --a0 1 --duration 30fs --polarization right -o pulse.nc
    values pulse.nc 'sqrt(2*(Ex^2+Ey^2))/4.013376368e12' >envelope.txt
    near "$(calc "$(awk '$1^2 > 0.5' envelope.txt | wc -l) * 1e-8 / c")" 30e-15 0.002
    near "$(calc "$(awk '$1 > exp(-1)' envelope.txt | wc -l) * 1e-8 / c / 2")" 25.48e-15 0.002
    mkgrid --z -40um:40um --dz 10nm | loadlaser --a0 1 --length 7.6386081um --polarization right | pic-diff --tolerance 1e-6 - pulse.nc
}

@test "the energy is 4278 J/m in 2D and 26.81 mJ in 3D, and is labelled so" {
    box_2d | reference --a0 1 | centroid >flat.tsv
    near "$(last energy <flat.tsv)" 4278 0.005
    grep -x '# energy: J/m' flat.tsv
    box_3d | reference --a0 1 | centroid >round.tsv
    near "$(last energy <round.tsv)" 26.81e-3 0.005
    grep -x '# energy: J' round.tsv
}

@test "a0, intensity and energy give the same pulse" {
    box_2d | reference --a0 1 -o a0.nc
    box_2d | reference --intensity 2.1378e18W/cm2 | pic-diff --tolerance 1e-4 - a0.nc
    box_2d | reference --energy 4278J/m -o energy.nc
    pic-diff --tolerance 0.003 energy.nc a0.nc
    near "$(centroid energy.nc | last energy)" 4278 1e-6
    box_2d -o box.nc
    refused 1 'must be in J/m' loadlaser --energy 25mJ --waist 5um --duration 30fs box.nc
}

@test "wavelength, phase and polarisation do what they say" {
    at_peak() { line | loadlaser --a0 1 --length 4um "${@:2}" -o pulse.nc && values pulse.nc "$1" -d z,20e-6; }
    near "$(at_peak Ex)" 4.0134e12 1e-4
    near "$(at_peak Ex --wavelength 1um)" 3.2107e12 1e-4
    near "$(at_peak Ex --phase 180deg)" -4.0134e12 1e-4
    near "$(at_peak Ey --polarization y)" 4.0134e12 1e-4
    near "$(at_peak Ey --polarization 30deg)" '4.0134e12 / 2' 1e-4
    near "$(at_peak Ey --polarization left --phase -90deg)" '4.0134e12 / sqrt(2)' 1e-4
    near "$(at_peak Ey --polarization right --phase -90deg)" '-4.0134e12 / sqrt(2)' 1e-4
}

@test "a waist of one wavelength lies on the axis, and has no divergence" {
    mkgrid --x -5um:5um --dx lambda/4 --y -5um:5um --dy lambda/4 --z -6um:6um --dz lambda/8 --layer 12 |
        loadlaser --a0 1 --waist lambda --length 1.5um --polarization 30deg -o tight.nc
    centroid tight.nc >centre.tsv
    below "$(last x <centre.tsv)" '1e-3 * 0.2e-6'
    below "$(last y <centre.tsv)" '1e-3 * 0.2e-6'
    below "$(pic-stats tight.nc | last gauss_error)" 1e-13
    above "$(values tight.nc 'max(abs(Ez))')" '0.1 * field'
}

# bats test_tags=long
@test "under 1e-8 of the energy travels backwards" {
    mkgrid --x -12um:12um --dx 0.4um --z -40um:14um --dz lambda/8 --boundary x=periodic |
        loadlaser --a0 1 --waist 2um --length 2um --center 0 --focus 5um | pic-step --until 26um --every 26um | centroid >run.tsv
    below "$(last energy <run.tsv)" "1e-8 * $(first energy <run.tsv)"
}

@test "pulses add" {
    line | loadlaser --a0 1 --length 4um | loadlaser --a0 3 --length 4um --phase 180deg -o sum.nc
    near "$(values sum.nc Ex -d z,20e-6)" '-2 * field' 1e-9
}

@test "a pulse that is badly resolved or cut off gets a warning, and one that cannot be loaded an error" {
    mkgrid --z 0:40um --dz lambda/4 | loadlaser --a0 1 --length 4um -o pulse.nc 2>&1 | grep 'warning: .*wavelength is badly resolved'
    line | loadlaser --a0 1 --length 4um --center 38um -o pulse.nc 2>&1 | grep 'warning: the box cuts off'
    line -o box.nc
    refused 1 'outside the box' loadlaser --a0 1 --length 4um --center 1mm box.nc
    refused 1 '--waist cannot apply in 1D' loadlaser --a0 1 --length 4um --waist 5um box.nc
    refused 2 'exactly one of --a0' loadlaser --a0 1 --energy 1J --length 4um box.nc
    refused 2 'exactly one of --duration' loadlaser --a0 1 box.nc
}

@test "a pulse that is wider or longer than a periodic box keeps its amplitude" {
    plane --boundary periodic | loadlaser --a0 1 --waist 50um --duration 100fs --polarization y -o wide.nc 2>messages
    near "$(values wide.nc 'max(Ey)')" field 1e-6
    grep 'warning: the box cuts off' messages
    plane -o box.nc
    refused 1 'so far from its focus' loadlaser --a0 1 --length 1um --waist 2um --center 4um --focus 5mm box.nc
}
