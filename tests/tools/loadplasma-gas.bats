load ../physics/ionisation

box() { mkgrid --z 0:1um --nz 4 --boundary periodic; }

# density_of FILE SPECIES: in cm⁻³.
density_of() { calc "1e-6 * $(pic-slice --table --keep "$2_density" "$1" | last "$2_density")"; }

@test "a mixture counts molecules, and --preionize starts the outer levels as plasma" {
    box | loadplasma --gas He:90%,N2:6%,CO2:4% --density 1e18cm-3 -o gas.nc
    for expected in He:9e17 N:1.2e17 C:4e16 O:8e16; do
        near "$(density_of gas.nc "${expected%:*}")" "${expected#*:}" 1e-12
    done
    [[ $(pic-stats --of electrons gas.nc | last particles) == 0 ]]
    box | loadplasma --gas He:99%,N2:1% --density 1e18cm-3 --preionize 100eV -o plasma.nc
    near "$(density_of plasma.nc electrons)" '0.99e18 * 2 + 0.02e18 * 5' 1e-12
    [[ $(pic-slice --table --keep N plasma.nc | column charge_state | sort -u) == 5 ]]
    below "$(values plasma.nc 'max(abs(background))')" '1e-12 * 1.6e5'
    box | loadplasma --gas He:99%,N2:1% --density 1e18cm-3 --preionize 100eV --immobile -o fixed.nc
    box | loadplasma --element N --charge-state 5 --density 1e16cm-3 | loadplasma --gas He --density 1e18cm-3 --preionize 100eV -o later.nc
    near "$(density_of later.nc electrons)" 2e18 1e-12
    refused 1 "unknown species 'He'" pic-stats --of He fixed.nc
    below "$(pic-stats fixed.nc | last gauss_error)" 1e-12
}

@test "charge states are in slices, tables, plots and exports, and freed electrons have ids of their own" {
    doped | pic-step --window --steps 200 -o end.nc
    pic-slice --keep N --where 'charge_state > 5' end.nc -o stripped.nc
    pic-slice --table stripped.nc | column charge_state >charges
    [[ $(sort -u charges | xargs) == '6 7' ]]
    [[ $(pic-stats --of inner end.nc | last particles) == $(awk '{ sum += $1 - 5 } END { print sum }' charges) ]]
    [[ -z $(for name in electrons inner; do pic-slice --table --keep $name end.nc | column id; done | sort | uniq -d) ]]
    pic-plot --of N --x z --y charge_state end.nc -o states.png
    pic-export stripped.nc -o 'data%T.h5'
    near "$("$BUILD/venv/bin/python" -c "import h5py; print(h5py.File('data200.h5')['data/200/particles/N/charge'][:].sum())")" \
        "1.602176634e-19 * $(awk '{ sum += $1 } END { print sum }' charges)" 1e-12
    [[ $(pic-slice --table --keep inner end.nc | grep -m 1 '^step') != *charge_state* ]]
}

@test "a gas that cannot be is refused with the reason" {
    box >box.nc
    no() { refused "$1" "$2" loadplasma --density 1e18cm-3 "${@:3}" box.nc; }
    no 2 'from H to Xe' --element Au
    no 2 'add up to 90%' --gas He:80%,N2:10%
    no 2 'should be a molecule' --gas n2
    no 2 'MOLECULE:SHARE' --gas He,N2
    no 2 'rising charges' --element N --electrons a,6:b,5:c
    no 2 'cannot apply to atoms' --element N --bare
    no 2 'without --element' --preionize 10eV
    no 1 'from 0 to 7' --element N --charge-state 8
    no 1 'cannot take freed electrons' --element N --electrons N
    loadplasma --element N --density 1e18cm-3 box.nc -o gas.nc
    edit gas.nc 'N_charge_state(1) = 9'
    refused 1 'N_charge_state[1] is not a whole number from 0 to 7' pic-step --steps 1 gas.nc
}
