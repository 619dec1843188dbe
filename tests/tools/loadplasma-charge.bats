load ../helpers

e=1.602176634e-19

# holds AMOUNT FRACTION OPTION...: loaded into the box on standard input, a density of 1e24 m^-3 fills so many m, m^2 or m^3.
holds() {
    near "$(loadplasma --density 1e24m-3 "${@:3}" 2>messages | pic-stats | last charge)" "-$e * 1e24 * ($1)" "$2"
    [[ ! -s messages ]]
}

coarse() { mkgrid --z 0:10um --dz lambda/8 "$@"; }
square() { mkgrid --x -1um:1um --dx 0.1um --z -1um:1um --dz 0.1um "$@"; }
cube() { mkgrid --x -1um:1um --y -1um:1um --z -1um:1um --nx 6 --ny 6 --nz 6 --boundary periodic; }

@test "a layer that is thinner than the particles' spacing has its areal charge, in its place" {
    coarse -o box.nc
    for nm in 30 20 0.01 170; do
        for places in '--ppc 2' '--ppc 1 --random' '--ppc 7 --random'; do
            read -ra words <<<"$places"
            holds "$nm * 1e-9" 1e-7 --profile "z>5*um && z<5*um+$nm*nm" "${words[@]}" <box.nc
        done
    done
    loadplasma --density 1e24m-3 --profile 'abs(z-5.007*um)<2*nm' box.nc -o layer.nc
    near "$(centroid --of electrons layer.nc | last z)" 5.007e-6 1e-9
    loadplasma --density 1e24m-3 --profile 'abs(z-5.007*um)<2*nm' --random --ppc 50 box.nc -o layer.nc
    below "$(values layer.nc 'max(abs(electrons_z-5.007e-6))')" 2.0001e-9
}

@test "a thin layer is found however it is written" {
    coarse -o box.nc
    while IFS=';' read -r formula nm fraction; do
        holds "($nm) * 1e-9" "$fraction" --profile "$formula" <box.nc
    done <<'CASES'
exp(-((z-5.013*um)/(2*nm))^2);2 * sqrt(pi);1e-3
exp(-((z-5.002*um)/(20*nm))^2);20 * sqrt(pi);1e-3
1/cosh((z-5.013*um)/nm)^2;2;1e-3
tanh((z-5.01*um)/nm)-tanh((z-5.015*um)/nm);10;1e-3
max(0, 1-abs(z-5.013*um)/(3*nm));3;1e-7
z<5.013*um ? exp((z-5.013*um)/(8*nm)) : 0;8;1e-3
1 + 1000*(abs(z-5.013*um)<nm);12000;1e-7
sin(2*pi*z/(10*nm))>0.5;10000 / 3;1e-7
CASES
    holds 4e-9 1e-9 --ramp 5.011um:0,5.011um:1,5.013um:1,5.017um:0 <box.nc
    holds '5e-6 - 0.5 * (13e-9 + 40e-9)' 1e-12 --ramp 5.013um:0,5.04um:1 --random <box.nc
}

@test "thin layers, wires and grains have their charge along any axis, oblique and stretched" {
    square -o square.nc
    holds '4e-9 * 2e-6' 1e-7 --profile 'abs(x-0.31*um)<2*nm' <square.nc
    holds '4e-9 * 2e-6 / cos(0.4)' 3e-3 --profile 'abs(z*cos(0.4)+x*sin(0.4)-0.013*um)<2*nm' <square.nc
    holds '0.02e-9 * 2e-6 / cos(0.4)' 3e-3 --profile 'abs(x*cos(0.4)+z*sin(0.4)-0.013*um)<0.01*nm' --random <square.nc
    holds 'pi * 9e-18' 1e-2 --profile '(x-0.31*um)^2+(z-0.21*um)^2<(3*nm)^2' <square.nc
    holds '2 * pi * 0.7e-6 * 4e-9' 1e-2 --profile 'abs(sqrt(x^2+z^2)-0.7*um)<2*nm' <square.nc
    cube >cube.nc
    holds '4e-9 * 4e-12' 1e-7 --profile 'abs(y-0.31*um)<2*nm' <cube.nc
    holds '4e-9 * 4e-12' 5e-3 --profile 'abs(z+0.3*x-0.4*y-0.013*um)<2*nm' <cube.nc
    holds '4 / 3 * pi * 27e-27' 3e-2 --profile '(x-0.31*um)^2+(y+0.1*um)^2+(z-0.21*um)^2<(3*nm)^2' <cube.nc
    mkgrid --x -6um:6um --dx 0.2um --stretch x=3:1um:2um --z 0:1um --dz 0.1um -o wide.nc
    holds '4e-9 * 1e-6' 1e-7 --profile 'abs(x-3.1*um)<2*nm' <wide.nc
    holds '5.5e-6 * 1e-6' 1e-7 --profile 'abs(x-2.31*um)<2.75*um' --random <wide.nc
}

@test "a map that is finer than the grid has its charge" {
    ncgen -o map.nc <<'CDL'
netcdf map { dimensions: x = 3; z = 3;
variables: double x(x); x:units = "nm"; double z(z); z:units = "nm"; double factor(x, z);
data: x = 300, 304, 310; z = -200, -190, 3; factor = 0, 0, 0, 0, 1, 0, 0, 0, 0; }
CDL
    square | holds '5e-9 * 101.5e-9' 1e-9 --profile-file map.nc
    square | holds '5e-9 * 101.5e-9' 1e-9 --profile-file map.nc --random
    ncgen -o tube.nc <<'CDL'
netcdf tube { dimensions: r = 3;
variables: double r(r); r:units = "nm"; double factor(r);
data: r = 690, 700, 710; factor = 0, 1, 0; }
CDL
    square | holds '2 * 10e-9 * 2e-6' 1e-9 --profile-file tube.nc
    cube | holds '2 * pi * 700e-9 * 10e-9 * 2e-6' 1e-2 --profile-file tube.nc
}

@test "random places give each cell its charge" {
    mkgrid --z 0:1um --nz 10 | loadplasma --density 1e24m-3 --profile '(z/um)^2' --random --ppc 3 | pic-slice --table --keep electrons >table.tsv
    paste <(column z <table.tsv) <(column w <table.tsv) |
        awk '{ sum[int($1 / 1e-7)] += $2 }
             END { for (n = 0; n < 10; n++) if ((sum[n] / (1e15 * ((n + 1)^3 - n^3) / 3) - 1)^2 > 1e-24) exit 1 }'
}

@test "a smooth profile keeps its lattice, and the density of each place" {
    mkgrid --x -3um:3um --dx 0.1um --z -3um:3um --dz 0.1um |
        loadplasma --density 1e24m-3 --profile 'exp(-(x^2+z^2)/(0.3*um)^2)' -o smooth.nc
    below "$(values smooth.nc 'max(abs(electrons_w/exp(-(electrons_x^2+electrons_z^2)/9e-14)/2.5e9-1))')" 1e-11
}

@test "the window loads a thin oblique layer as a longer box has it" {
    recipe=(--density 1m-3 --profile 'abs(z+0.5*x-3*um)<2*nm' --random)
    box() { mkgrid --x -0.5um:0.5um --dx 0.1um --dz 0.1um "$@"; }
    listed() { for name in x z w; do values "$1" "electrons_$name" | awk '{ printf "%.10e\n", $1 }' | sort; done; }
    box --z 0:2um | loadplasma "${recipe[@]}" | pic-step --window --until 2um -o window.nc
    near "$(pic-stats window.nc | last charge)" "-$e * 4e-9 * 1e-6" 3e-3
    box --z 0:4um | loadplasma "${recipe[@]}" -o long.nc
    cmp <(listed window.nc) <(listed long.nc)
}

@test "what cannot be integrated gets a warning, also from the window" {
    coarse | loadplasma --density 1e24m-3 --profile 'sin(z/(0.001*nm))>0' 2>&1 >/dev/null | grep "warning: the charge of 'electrons' is only sampled"
    cube | loadplasma --density 1e24m-3 --profile '(x-0.7*z)^2+(y-0.4*z)^2<nm^2' 2>&1 >/dev/null | grep 'oblique wire'
    coarse | loadplasma --density 1e20m-3 --profile '(um/(z-10.51*um))^2' 2>messages -o pole.nc
    [[ ! -s messages ]]
    pic-step --window --until 1um --courant 0.5 pole.nc 2>&1 >/dev/null | grep 'its profile is infinite'
}

@test "plasma ahead of the window sets the time step, wherever the run is split" {
    mkgrid --z 0:10um --dz lambda/16 | loadplasma --density 200nc --profile 'z>15*um && z<16*um ? 1 : 1e-3' -o start.nc
    pic-step --window --until 6um start.nc -o whole.nc 2>messages
    grep -F "(--courant $(printf %.4g "$(calc '0.2 / sqrt(200) / (pi / 8)')"))" messages
    # After 3332 steps the window has moved 119 cells, and its particles reach four cells into the rear PML.
    pic-stats whole.nc >stats.tsv
    near "$(last charge <stats.tsv)" "-$e * 200 * 1.74196e27 * (0.95e-6 + 9.25e-9)" 1e-4
    below "$(last kinetic_energy <stats.tsv)" 1e-12
    pic-step --window --until 1um start.nc | pic-step --until 6um | pic-diff - whole.nc
}

@test "the time step finds a small dense spot, and follows a density that grows without end" {
    square | loadplasma --density 30nc --profile 'abs(x-0.3*um)<0.1*um && abs(z-7e4*um)<0.1*um' | pic-step --window --steps 0 2>messages >/dev/null
    grep -F "(--courant $(printf %.4g "$(calc '0.2 / sqrt(30) / (pi / 4)')"))" messages
    mkgrid --z -2um:0 --dz 0.1um | loadplasma --density 0.01nc --profile 'exp(z/um)' | pic-step --window --until 1um -o first.nc 2>messages
    grep -F '(--courant 0.5)' messages
    pic-step --until 8.45um first.nc -o second.nc 2>messages
    grep -F 'the stored time step is unstable in the plasma ahead' messages
    near "$(sed -n 's/.*it is now.*--courant \(.*\))/\1/p' messages)" '0.2 / sqrt(0.01 * exp(8.475)) / (pi / 4)' 0.02
}
