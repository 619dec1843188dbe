load ../helpers

# The largest magnitude of a variable.
peak() { values "$1" "max(abs($2))"; }

# is_neutral FILE DENSITY: there is no fixed charge, against that of so many electrons per m^3, and Gauss's law holds.
is_neutral() {
    below "$(peak "$1" background)" "1e-9 * 1.6e-19 * $2"
    below "$(pic-stats "$1" | last gauss_error)" 1e-11
}

@test "neutral slabs at random places leave no field behind" {
    slab=(--density 1e21cm-3 --profile 'abs(z-3*um)<um' --random --ppc 16 --drift '0,0,1')
    mkgrid --z 0:8um --dz lambda/32 | loadplasma "${slab[@]}" | loadplasma "${slab[@]}" --particle proton -o start.nc
    is_neutral start.nc 1e27
    pic-step --until 14um start.nc -o end.nc
    [[ $(pic-stats end.nc | last particles) == 0 ]]
    # One cell of one species would make 4.5e11 V/m.
    below "$(values end.nc 'max(abs(Ez(20:290)))')" 1e3
}

# bats test_tags=long
@test "a neutral plasma has no background, for any places and counts" {
    while read -ra box; do
        mkgrid "${box[@]}" -o box.nc
        for profile in '1' 'exp(-(x^2+y^2+(z-um)^2)/(0.5*um)^2)' 'abs(z+0.3*x-1.01*um)<0.03*um'; do
            for places in '--ppc 1' '--random'; do
                read -ra words <<<"$places"
                loadplasma --density 7e24m-3 --profile "$profile" --ppc 4 box.nc |
                    loadplasma --density 1e24m-3 --profile "$profile" --particle proton "${words[@]}" |
                    loadplasma --density 1e24m-3 --profile "$profile" --charge-state 6 --mass 12u --ppc 3 -o start.nc
                is_neutral start.nc 7e24
            done
        done
    done <<'BOXES'
--z 0:2um --dz 0.1um
--z 0:2um --dz 0.1um --x 0:3um --dx 0.2um --stretch x=2:0.5um:1um --boundary x=mirror:absorb,z=conductor
--z 0:2um --nz 6 --x -1um:1um --nx 4 --y -1um:1um --ny 4 --boundary periodic
BOXES
}

@test "a neutral plasma starts from Gauss's law with any scheme" {
    for scheme in --spectral '--shape 1' '--shape 4 --continuity none'; do
        read -ra words <<<"$scheme"
        mkgrid --z 0:2um --dz 0.1um --x 0:2um --dx 0.2um --boundary x=conductor,z=periodic | mkbanded "${words[@]}" |
            loadplasma --density 1e24m-3 --random | loadplasma --density 1e24m-3 --random --particle proton -o start.nc
        is_neutral start.nc 1e24
    done
}

@test "ions that fill different parts of the electrons cancel them, in any order" {
    electrons() { loadplasma --density 1e24m-3 --ramp 2.013um:0,2.013um:6,3um:6,3um:1,3.01um:1,3.01um:0 --random --ppc 5; }
    carbon() { loadplasma --density 1e24m-3 --profile 'z>2.013*um && z<3*um' --charge-state 6 --mass 12u; }
    protons() { loadplasma --density 1e24m-3 --profile 'z>3*um && z<3.01*um' --particle proton --ppc 8; }
    mkgrid --z 0:5um --dz 0.08um -o box.nc
    electrons <box.nc | carbon | protons >first.nc
    protons <box.nc | electrons | carbon >second.nc
    is_neutral first.nc 6e24
    is_neutral second.nc 6e24
}

@test "the background makes up what the ions lack, in the window too" {
    mkgrid --z 0:4um --dz 0.1um | loadplasma --density 4e20m-3 --ppc 4 | loadplasma --density 1e20m-3 --particle proton --random -o start.nc
    pic-step --window --until 6um start.nc -o end.nc
    for state in start.nc end.nc; do
        near "$(values $state 'min(background(20:50))')" '1.602176634e-19 * 3e20' 1e-9
        near "$(values $state 'max(background(20:50))')" '1.602176634e-19 * 3e20' 1e-9
        below "$(pic-stats $state | last gauss_error)" 1e-11
    done
}

@test "the window loads a neutral plasma without a background, and a split run equals a whole one" {
    while IFS='|' read -r first second; do
        read -ra electrons <<<"$first"
        read -ra protons <<<"$second"
        both=(--density 0.01nc --profile 'abs(x)<0.5*um && z>5.5*um')
        mkgrid --z 0:6um --dz 0.1um --x -1um:1um --dx 0.2um --boundary x=periodic | loadplasma "${both[@]}" "${electrons[@]}" |
            loadplasma "${both[@]}" --particle proton "${protons[@]}" -o start.nc
        pic-step --window --steps 120 start.nc -o end.nc
        # What has left the box stays in the rear PML.
        below "$(values end.nc 'max(abs(background(:,16:)))')" '1e-9 * 1.6e-19 * 1.7e25'
        below "$(pic-stats end.nc | last gauss_error)" 1e-11
    done <<'CASES'
--ppc 2,2|--ppc 1
--random --drift 0,0,0.5|--ppc 1 --drift 0,0,0.5
--random --drift 0,0,0.1|--random
--random|--random --ppc 3
CASES
    pic-step --window --steps 51 start.nc | pic-step --steps 69 | pic-diff - end.nc
}

@test "different lattices stay at rest as the window loads them" {
    mkgrid --z -6um:0 --dz 0.1um | loadplasma --density 0.01nc --ppc 4 --ramp 0:0,0:1 |
        loadplasma --density 0.01nc --ppc 1 --ramp 0:0,0:1 --particle proton | pic-step --window --until 10um -o end.nc
    # A field at the front would give each electron (kp dz)^2 / 64 = 1e-4. The plasma's real edge is far behind.
    below "$(values end.nc 'max(abs(electrons_uz)*(electrons_z>7e-6))')" 1e-12
}
