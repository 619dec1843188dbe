load ../helpers

warns() { pic-step --steps 1 "$@" 2>messages >/dev/null && grep "^pic-step: warning: .*Gauss's law.*poisson" messages; }
is_silent() { pic-step --steps 1 "$@" 2>messages >/dev/null && cat messages && ! grep -q Gauss messages; }
bunch() { loadbeam --gamma 100 --sigma-z 0.5um --sigma-r 0.5um --count 300 "$@"; }
laser() { loadlaser --a0 3 --waist 1.2um --length 1um "$@"; }

@test "pic-step warns of a charge without its field, and not after poisson" {
    plane | bunch --charge 1pC -o bunch.nc
    line | bunch --charge 1pC -o line.nc
    plane | loadplasma --density 0.01nc --bare -o plasma.nc
    plane | laser | loadplasma --density 0.1nc | bunch --charge 1pC -o weak.nc
    plane | loadplasma --density 0.01nc | pic-step --window --steps 30 | bunch --charge 1pC -o late.nc
    plane | loadfield --Ez '1e9*exp(-(x^2+(z-4*um)^2)/um^2)' -o field.nc
    plane | loadplasma --density 0.01nc | pic-step --steps 3 -o edited.nc
    edit edited.nc 'electrons_w=1.1*electrons_w'
    for state in bunch line plasma weak late field edited; do
        warns $state.nc
        poisson $state.nc | is_silent
    done
    warns --precision single weak.nc
}

@test "pic-step is silent about Gauss's law for what the loaders make neutral" {
    plane | loadplasma --density 0.1nc --random --temperature 1keV | loadplasma --density 0.1nc --particle proton --random --drift 0,0,1 -o random.nc
    plane | laser -o laser.nc
    loadplasma --density 1e14cm-3 laser.nc -o thin.nc
    plane | laser --antenna 1um -o antenna.nc
    bunch --test laser.nc -o test.nc
    line | loadfield --Ez -1e10 | loadbeam --test --gamma 100 --sigma-z 1um -o uniform.nc
    plane --boundary conductor | loadlaser --a0 1 --waist 4um --length 1um -o cut.nc
    for state in random laser cut thin antenna test uniform; do
        is_silent $state.nc
        is_silent --precision single $state.nc
    done
}

# bats test_tags=long
@test "pic-step is silent about Gauss's law at a restart" {
    plane | laser | loadplasma --density 0.01nc --random --ppc 1 --temperature 10keV | bunch --charge 1pC | poisson -o start.nc
    for options in --window '--window=0.5 --precision single'; do
        read -ra options <<<"$options"
        pic-step --steps 200 "${options[@]}" start.nc | is_silent --precision double
    done
    plane | laser | loadplasma --density 1e14cm-3 --ppc 1 | pic-step --steps 300 --precision single | is_silent
    plane | laser --antenna 1um | loadplasma --density 0.01nc --ppc 1 | pic-step --steps 60 | is_silent
    plane | mkbanded --continuity none | loadplasma --density 0.1nc --random --ppc 1 --temperature 100keV | pic-step --steps 20 | is_silent
}
