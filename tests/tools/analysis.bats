load ../helpers

pulse() { mkgrid --z 0:40um --dz lambda/8 | loadlaser --a0 1 --length 4um; }

# The largest gap between c·By and the pulse's formula, which Ex has too.
gap_to_formula() {
    values "$1" 'max(abs(By*299792458.0/4.013376368e12-exp(0-((z-20e-6)/4e-6)^2)*cos(2*3.141592653589793*z/0.8e-6)))'
}

@test "destagger puts the fields on the nodes" {
    pulse | destagger -o nodes.nc
    ncdump -h nodes.nc | grep -F 'double By(z)'
    below "$(gap_to_formula nodes.nc)" 1e-8
}

@test "supersample halves the cells, in single precision, and keeps the particles" {
    pulse | loadplasma --density 0.01nc -o start.nc
    supersample start.nc -o fine.nc
    ncdump -h fine.nc | grep -F 'float By(z)'
    near "$(values fine.nc 'z(1)-z(0)')" 0.05e-6 1e-9
    below "$(gap_to_formula fine.nc)" 1e-6
    near "$(pic-stats fine.nc | last charge)" "$(pic-stats start.nc | last charge)" 1e-12
    near "$(centroid --of electrons fine.nc | last z)" 20e-6 1e-12
}

@test "a pulse's spectrum is a Gaussian about the first harmonic, and none of it goes backwards" {
    pulse >pulse.nc
    spectrum pulse.nc >forward.tsv
    read -r mean width total < <(awk '/^[0-9]/ { s += $3; m += $2 * $3; q += $2^2 * $3; if (!step) step = $2 }
        END { printf "%.12g %.12g %.12g\n", m / s, sqrt(q / s - (m / s)^2), s * step }' forward.tsv)
    near "$mean" 1 1e-6
    near "$width" '0.8 / (2 * pi * 4)' 1e-4
    near "$total" 'field^2 / 2 * sqrt(pi / 2) * 4 / 40.1' 1e-6
    below "$(spectrum --field 'Ex-c*By' pulse.nc | column intensity | largest)" "1e-16 * $(column intensity <forward.tsv | largest)"
    refused 2 "unknown name 'Exx'" spectrum --field Exx pulse.nc
}

@test "the spectrum of a plane has the pulse's divergence" {
    mkgrid --x -12um:12um --dx 0.4um --z 0:20um --dz lambda/8 | loadlaser --a0 1 --length 2um --waist 3um -o pulse.nc
    spectrum --plane pulse.nc -o modes.nc
    near "$(values modes.nc 'sqrt(total(intensity*harmonic_x^2)/total(intensity))')" '0.8 / (2 * pi * 3)' 1e-4
    spectrum --plane --table pulse.nc >modes.tsv
    near "$(awk '/^0/ { sum += $4 * $2^2; all += $4 } END { print sqrt(sum / all) }' modes.tsv)" '0.8 / (2 * pi * 3)' 1e-4
}

@test "an energy spectrum counts real particles per joule" {
    line | loadplasma --density 1e18cm-3 --drift 0,0,10 |
        spectrum --of electrons --min-energy 1MeV --max-energy 9MeV --bins 8 >energies.tsv
    # (√101 - 1) · 0.511 MeV = 4.62 MeV lies in the fourth bin.
    near "$(column energy <energies.tsv | sed -n 4p)" '4.5e6 * 1.602176634e-19' 1e-12
    near "$(column dN_dE <energies.tsv | sed -n 4p)" '1e24 * 40e-6 / 1.602176634e-13' 1e-12
    [[ $(column dN_dE <energies.tsv | grep -cx 0) == 7 ]]
}

@test "tables have their fixed columns, and one heading for several files" {
    pulse >pulse.nc
    heading() { grep -v '^#' | sed -n 1p | xargs; }
    [[ $(centroid pulse.nc | heading) == 'step time energy x y z' ]]
    [[ $(spectrum pulse.nc | heading) == 'step harmonic intensity' ]]
    [[ $(pic-stats pulse.nc | heading) == 'step time field_energy kinetic_energy particles charge gauss_error' ]]
    [[ $(centroid pulse.nc - pulse.nc < <(pulse) | grep -vc '^#') == 4 ]]
}

@test "pic-info gives the derived numbers and the history" {
    pulse | loadplasma --density 1e18cm-3 | pic-info >info.txt
    grep -F 'ωp = 5.6415e+13 rad/s, λp = 33.39 µm' info.txt
    grep -F 'nc = 1.742e+21 cm⁻³' info.txt
    grep -x '  loadlaser --a0 1 --length 4um' info.txt
}

@test "pic-diff names what differs, by how much, and minds its tolerance" {
    pulse | loadplasma --density 1e18cm-3 --drift 0,0,1 -o a.nc
    cp a.nc b.nc
    edit b.nc 'Ey(200)=4.013376368e6;electrons_uz(7)=0.999'
    differ a.nc b.nc
    [[ $(column variable <differences.tsv | xargs) == 'Ey electrons_uz' ]]
    near "$(first difference <differences.tsv)" 1e-6 1e-6
    near "$(last difference <differences.tsv)" 1e-3 1e-6
    pic-diff --tolerance 2e-3 a.nc b.nc
    ncpdq -a -electrons_particle a.nc reversed.nc
    pic-diff a.nc reversed.nc
    cat a.nc a.nc >two.nc
    differ a.nc two.nc
    plane -o flat.nc
    differ a.nc flat.nc
}

@test "a beam's figures count only the particles above the cut" {
    printf 'x z ux uz w\n1e-6 1e-6 3 300 1\n-1e-6 1e-6 -9 300 3\n2e-6 2e-6 1 1 50\n' >beam.txt
    plane | loadbeam --test --file beam.txt | pic-stats --of beam --min-energy 10MeV >stats.tsv
    [[ $(last particles <stats.tsv) == 2 ]]
    near "$(last charge <stats.tsv)" '-4 * 1.602176634e-19' 1e-12
    near "$(last mean_energy <stats.tsv)" '8.1871057769e-14 * ((sqrt(90010) + 3 * sqrt(90082)) / 4 - 1)' 1e-9
    near "$(last divergence_x <stats.tsv)" '(atan2(3, 300) + atan2(9, 300)) * sqrt(3) / 4' 1e-12
    refused 2 'needs --of' pic-stats --min-energy 1MeV
}

@test "pic-info gives the reference pulse's Rayleigh length, intensity and energy" {
    mkgrid --x -20um:20um --dx 1um --z 0:50um --dz lambda/8 | loadlaser --a0 1 --waist 5um --duration 30fs | pic-info >info.txt
    for text in 'zR = 98.17 µm' '2.138e+18 W/cm²' ' kJ/m, 30 fs'; do
        grep -F "$text" info.txt
    done
    near "$(sed -n 's|.*as loaded: \(.*\) kJ/m.*|\1|p' info.txt)" 4.278 0.005
}
