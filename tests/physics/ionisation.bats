load ionisation

@test "in a static field, hydrogen, nitrogen and argon follow the rate equations" {
    for case in H:4e10 N:1.2e11 Ar:4.2e11; do
        mkgrid --z 0:1um --nz 10 --boundary periodic | loadplasma --element "${case%:*}" --density 1e10cm-3 --ppc 1000 --immobile |
            loadfield --Ex "${case#*:}" | pic-step --dt 0.1fs --steps 50 -o end.nc
        follows end.nc "${case%:*}" "${case#*:}" 5e-15
    done
}

# bats test_tags=long
@test "in a plane wave, they follow them too" {
    for case in H:0.012 N:0.036 Ar:0.105; do
        mkgrid --z -18um:0 --dz lambda/8 | loadlaser --a0 "${case#*:}" --length 3um --center -9um |
            loadplasma --element "${case%:*}" --density 1e10cm-3 --ramp 0:0,0:1,0.8um:1,0.8um:0 --ppc 1000 |
            pic-step --window --until 18um -o end.nc
        follows end.nc "${case%:*}" "${case#*:} * 4.013376e12 * exp(-((t * 2.99792458e14 - 9) / 3)**2) * cos(2 * pi * (t * 2.99792458e14 - 9) / 0.8)" 6e-14
    done
}

@test "a fast ion is ionised by the field in its own frame, in its own time" {
    # At u = 3, a field By is an electric one of 3·c·By, and the ion's clock is √10 times slower.
    mkgrid --z 0:1um --nz 10 --boundary periodic | loadplasma --element H --density 1e10cm-3 --ppc 1000 --drift 0,0,3 |
        loadfield --external --By 45 | pic-step --dt 0.1fs --steps 100 -o end.nc
    follows end.nc H '3 * 299792458 * 45' "$(calc '1e-14 / sqrt(10)')"
}

# The expected values are from the rate equations and the pulse's vector potential.
# bats test_tags=long
@test "electrons from the inner shell of nitrogen keep the momentum that theory gives, with a boost or without" {
    for case in '1.8 0.444 0.448 1' '2.0 0.867 0.514 2'; do
        read -r a0 yield momentum gamma <<<"$case"
        mkgrid --z -30um:0 --dz lambda/8 | loadlaser --a0 "$a0" --length 4um --center -13um |
            loadplasma --element N --charge-state 5 --density 1e10cm-3 --ramp 0:0,0:1,1.5um:1,1.5um:0 --ppc "$((1000 * gamma ** 3))" --immobile |
            pic-step --window --boost "$gamma" --until 27um -o end.nc
        near "$(pic-slice --table --keep N end.nc | columns charge_state w | awk '{ sum += ($1 > 5) * $2; all += $2 } END { print sum / all }')" "$yield" 0.03
        # The charge that an electron has left is in its id.
        near "$(pic-slice --table --keep electrons end.nc | columns ux w id | awk 'int(($3 - 5e13) / 16) % 64 == 5' | rms)" "$momentum" 0.03
    done
}

@test "a pulse pays for the binding and the motion of the electrons that it frees" {
    mkgrid --z -28um:32um --dz lambda/16 | loadlaser --a0 0.03 --length 2um --center -8um |
        loadplasma --element H --density 3e19cm-3 --ramp 0:0,0:1,6um:1,6um:0 --ppc 20 --immobile -o start.nc
    pic-step --courant 0.25 --until 24um start.nc -o end.nc
    binding=$(calc "$(pic-stats --of H end.nc | last charge) * 13.598")
    above "$binding" "0.3 * $(pic-stats end.nc | last kinetic_energy)"
    near "$(calc "$(pic-stats start.nc | last field_energy) - $(pic-stats end.nc | last field_energy)")" \
        "$binding + $(pic-stats end.nc | last kinetic_energy)" 0.02
    below "$(pic-stats end.nc | last gauss_error)" 1e-10
}

# bats test_tags=long
@test "Gauss's law holds in every geometry, and threads and restarts change no bit" {
    for box in '' '--x -5um:5um --dx 1um --boundary x=conductor' '--r 0:6um --dr 1um --boundary r=conductor' \
        '--x -2um:2um --dx 1um --y -2um:2um --dy 1um --boundary x=periodic,y=periodic'; do
        read -ra options <<<"$box"
        WAIST=${box:+3um} doped "${options[@]}" >start.nc
        pic-step --window --steps 160 start.nc -o whole.nc
        below "$(pic-stats whole.nc | last gauss_error)" 1e-10
        above "$(pic-stats --of inner whole.nc | last particles)" 0
        pic-step --window --steps 110 start.nc | OMP_NUM_THREADS=2 pic-step --steps 50 | pic-diff - whole.nc
    done
}

@test "a mobile ion is pushed with the charge that it has" {
    mkgrid --z 0:1um --nz 10 --boundary periodic | loadplasma --element He --density 1e10cm-3 | loadfield --Ex 2e12 |
        pic-step --dt 0.1fs --steps 200 -o end.nc
    near "$(values end.nc 'avg(He_ux)')" '2 * 1.602176634e-19 * 2e12 * 19.95e-15 / (4.0026 * 1.66053907e-27 * c)' 0.003
}

# bats test_tags=long
@test "a gas gives the wake of the plasma that it becomes, with a boost and in single precision too" {
    wake() {
        mkgrid --z -24um:0 --dz lambda/10 | loadlaser --a0 1 --length 2um --center -8um |
            loadplasma --density 2e18cm-3 --ramp 0:0,20um:1 --immobile --gas He:99%,N2:1% "${@:3}" |
            pic-step --window --until 60um --boost "$1" --precision "$2" --keep Ez
    }
    wake 1 double --preionize 100eV >plasma.nc
    for run in '1 double' '1 single' '2 double'; do
        read -ra options <<<"$run"
        wake "${options[@]}" >gas.nc
        below "$(apart gas.nc plasma.nc Ez)" 0.02
    done
}
