load ../helpers

@test "the charge is the density's integral, per m^2, per m or whole" {
    near "$(line | loadplasma --density 1e18cm-3 | pic-stats | last charge)" '-1.602176634e-19 * 1e24 * 40e-6' 1e-12
    near "$(plane | loadplasma --density 1e24m-3 --particle proton | pic-stats | last charge)" '1.602176634e-19 * 1e24 * 64e-12' 1e-12
    near "$(plane --y 0:1um --ny 2 | loadplasma --density 1e24m-3 --charge-state 2 --mass 4u | pic-stats | last charge)" \
        '2 * 1.602176634e-19 * 1e24 * 64e-18' 1e-11
}

@test "a ramp is linear between its points and level beyond them, like the same formula" {
    line | loadplasma --density 0.01nc --ramp 10um:0.5,20um:1,30um:0.25 -o ramp.nc
    near "$(values ramp.nc 'total(electrons_w)')" '1.74196e25 * (5 + 7.5 + 6.25 + 2.5) * 1e-6' 1e-5
    line | loadplasma --density 0.01nc --profile 'z<20*um ? max(0.5, z/(20*um)) : max(0.25, 1-0.075*(z/um-20))' |
        pic-diff --tolerance 1e-12 - ramp.nc
}

@test "--ppc gives a lattice, in all or by axis" {
    plane | loadplasma --density 0.01nc --ppc 2,3 -o lattice.nc
    [[ $(pic-stats lattice.nc | last particles) == $((20 * 80 * 6)) ]]
    near "$(values lattice.nc 'min(electrons_x)')" -3.9e-6 1e-12
    near "$(values lattice.nc 'min(electrons_z)')" '0.1e-6 / 6' 1e-12
    plane | loadplasma --density 0.01nc --ppc 6 | pic-diff - lattice.nc
    [[ $(values lattice.nc 'double(electrons_id)' | sort -u | wc -l) == $((20 * 80 * 6)) ]]
}

@test "a warm plasma has 3/2 kT per particle, and a drift its momentum" {
    plane | loadplasma --density 0.01nc --temperature 10eV --particle proton --ppc 64 | pic-stats --of protons >stats.tsv
    near "$(last mean_energy <stats.tsv)" '15 * 1.602176634e-19' 0.01
    near "$(last energy_spread <stats.tsv)" 'sqrt(1.5) * 10 * 1.602176634e-19' 0.02
    near "$(last emittance_x <stats.tsv)" '8e-6 / sqrt(12) * sqrt(10 / 938.272e6)' 0.01
    line | loadplasma --density 0.01nc --drift 1,2,2 | pic-stats --of electrons >stats.tsv
    near "$(last mean_energy <stats.tsv)" '(sqrt(10) - 1) * 8.1871057769e-14' 1e-9
}

@test "random numbers follow the seed and the species" {
    load_with() { line | loadplasma --density 0.01nc --random "$@"; }
    load_with --seed 1 -o one.nc
    load_with --seed 1 | pic-diff - one.nc
    load_with --seed 2 -o two.nc
    differ one.nc two.nc
    load_with --seed 1 --name other -o other.nc
    [[ $(values one.nc 'electrons_z(5)') != "$(values other.nc 'other_z(5)')" ]]
}

@test "a window loads the particles that a longer box has" {
    recipe=(--density 1m-3 --random --profile '1+sin(z/um)^2')
    mkgrid --z 0:10um --dz 0.1um | loadplasma "${recipe[@]}" | pic-step --window --until 25um -o window.nc
    mkgrid --z 0:35um --dz 0.1um | loadplasma "${recipe[@]}" -o long.nc
    for state in window long; do
        paste <(values $state.nc electrons_z) <(values $state.nc electrons_w) |
            awk '$1 > 25e-6 { printf "%.10e %.10e\n", $1, $2 }' | sort >$state.txt
    done
    [[ $(wc -l <window.txt) == 200 ]]
    cmp window.txt long.txt
}

@test "backgrounds make a species neutral, and cancel between electrons and ions" {
    plane | loadplasma --density 0.01nc -o electrons.nc
    near "$(values electrons.nc background -d x,0.0 -d z,4e-6)" '1.602176634e-19 * 1.74196e25' 1e-5
    below "$(pic-stats electrons.nc | last gauss_error)" 1e-14
    loadplasma --density 0.01nc --particle proton electrons.nc -o both.nc
    below "$(values both.nc 'max(abs(background))')" 1e-8
}

@test "an immobile species stays where it is" {
    line | loadlaser --a0 1 --length 4um | loadplasma --density 0.01nc --immobile | pic-step --steps 20 -o after.nc
    [[ $(pic-stats after.nc | last kinetic_energy) == 0 ]]
}

@test "a species may be empty until the window meets it" {
    mkgrid --z -4um:0 --dz 0.1um | loadplasma --density 0.01nc --ramp 0:0,1um:1 -o empty.nc
    [[ $(pic-stats empty.nc | last particles) == 0 ]]
    [[ $(pic-step --window --until 2um empty.nc | pic-stats | last particles) == 40 ]]
}

@test "a name stays as it was typed" {
    name="é's %s \`beam\`"
    line | loadplasma --density 0.01nc --name "$name" | pic-step --steps 1 -o named.nc
    pic-info named.nc | grep -F "$name: charge -1 e"
    [[ $(pic-stats --of "$name" named.nc | last particles) == 1600 ]]
}

@test "a recipe that makes no sense is refused" {
    line | loadplasma --density 0.01nc -o box.nc
    refused 1 "there is a species 'electrons' already" loadplasma --density 0.01nc box.nc
    refused 1 'the profile is negative' loadplasma --name a --density 0.01nc --profile 'sin(z/um)' box.nc
    refused 1 'positions must rise' loadplasma --name a --density 0.01nc --ramp 5um:0,2um:1 box.nc
    refused 1 'the grid is 1D' loadplasma --name a --density 0.01nc --ppc 2,2 box.nc
    refused 2 "unknown name 'zz'" loadplasma --density 0.01nc --profile 'zz/um' box.nc
    refused 2 '--seed cannot apply' loadplasma --density 0.01nc --seed 3 box.nc
    refused 2 '--charge-state with --mass' loadplasma --density 0.01nc --charge-state 2 box.nc
}

@test "a table of densities or factors loads the plasma of the same ramp" {
    line -o box.nc
    loadplasma --density 4e18cm-3 --ramp 5um:0,10um:1,20um:0.5,30um:0 box.nc -o ramp.nc
    printf 'z [mm]\tn (cm^-3)\n0.005\t0\n0.01\t4e18\n0.02\t2e18\n0.03\t0\n' >plain.tsv
    printf 'Gas jet, 30 bar\r\n\r\nShot;NE [10^18 cm-3];Z [µm]\r\n7;0;30\r\n7;2,0;20\r\n7;4,0;10\r\n7;0;5\r\n' |
        iconv -t UTF-16 >sheet.csv
    printf '5D-6 0\n1D-5 1\n2D-5 0.5\n3D-5 0\n' >factors.dat
    for options in plain.tsv sheet.csv 'factors.dat --density 4e24m-3'; do
        read -ra words <<<"$options"
        loadplasma --profile-file "${words[@]}" box.nc | pic-diff --tolerance 1e-12 ramp.nc -
    done
    refused 2 'has densities, so --density cannot apply' loadplasma --profile-file plain.tsv --density 1nc box.nc
    refused 2 'has only factors' loadplasma --profile-file factors.dat box.nc
}

@test "a table of densities that is in doubt is refused with its line" {
    line -o box.nc
    while IFS='|' read -r table words; do
        printf '%b' "$table" >jet.txt
        refused 1 "$words" loadplasma --profile-file jet.txt --density 1nc box.nc
    done <<'CASES'
z n\n0 0\n2 1\n|line 3: z would be 2 m
z[um] n\n0 0\n2 1e18\n|line 3: 1e+18 is no factor
z[um] n\n0 0\n3 1\n2 1\n|line 4: z is out of order
z[um] n\n0 0\n3 -1\n|line 3: the density is negative
z[um] n ne\n0 0 0\n3 1 1\n|could be the density
z[fs] n\n0 0\n3 1\n|'fs' is the unit of a time
CASES
}
