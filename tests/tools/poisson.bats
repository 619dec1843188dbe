load ../helpers

@test "a charged slab gets the field of Gauss's law on either side" {
    for boundary in conductor absorb; do
        line --boundary $boundary | loadplasma --density 1e18cm-3 --bare --profile 'abs(z-20*um)<5*um' | poisson -o slab.nc
        near "$(values slab.nc Ez -d z_half,5e-6)" '1.602176634e-19 * 1e24 * 5e-6 / 8.8541878128e-12' 1e-9
        near "$(values slab.nc Ez -d z_half,35e-6)" '-1.602176634e-19 * 1e24 * 5e-6 / 8.8541878128e-12' 1e-9
    done
}

@test "a wave of charge in a periodic box gets its field, shape and all undone" {
    line --boundary periodic | loadplasma --density 1e18cm-3 --bare --profile '1+0.5*cos(2*pi*z/(40*um))' |
        loadplasma --particle proton --density 1e18cm-3 --bare | poisson | destagger -o wave.nc
    near "$(values wave.nc Ez -d z,10e-6)" '-1.602176634e-19 * 0.5e24 * 40e-6 / (2 * pi) / 8.8541878128e-12' 1e-5
}

@test "a ball of charge beside a wall has Coulomb's field out to the far edge, unless the walls are grounded" {
    mkgrid --x -8um:8um --y -8um:8um --z -8um:8um --nx 32 --ny 32 --nz 32 --layer 12 |
        loadplasma --particle proton --density 1e18cm-3 --bare --profile 'exp(-((x+3*um)^2+y^2+z^2)/(1.5*um)^2)' -o ball.nc
    coulomb='1.602176634e-19 * 1e24 * (sqrt(pi) * 1.5e-6)^3 / (4 * pi * 8.8541878128e-12 * 11e-6^2)'
    at_edge() { destagger "$1" -o nodes.nc && values nodes.nc Ex -d x,8e-6 -d y,0.0 -d z,0.0; }
    poisson ball.nc -o open.nc
    near "$(at_edge open.nc)" "$coulomb" 1e-3
    poisson --grounded ball.nc -o grounded.nc
    above "$(calc "abs($(at_edge grounded.nc) / ($coulomb) - 1)")" 0.02
}

# bats test_tags=long
@test "two rods of charge have the field of open space, and it stays" {
    mkgrid --x -8um:8um --z -8um:8um --nx 64 --nz 64 |
        loadplasma --particle proton --density 1e18cm-3 --bare --immobile --profile 'exp(-((x-3*um)^2+z^2)/um^2)' |
        loadplasma --density 2e18cm-3 --bare --immobile --profile 'exp(-((x+3*um)^2+z^2)/um^2)' | poisson -o rods.nc
    for steps in 0 1000; do
        pic-step --steps $steps rods.nc | destagger -o nodes.nc
        near "$(values nodes.nc Ex -d x,7.5e-6 -d z,0.0)" '1.602176634e-19 * 1e12 / (2 * 8.8541878128e-12) * (1 / 4.5e-6 - 2 / 10.5e-6)' 0.005
    done
}

@test "it meets its tolerance between any walls" {
    for boundary in conductor x=periodic x=conductor:absorb,z=periodic; do
        plane --boundary $boundary | loadplasma --density 0.01nc --random --bare | poisson | pic-stats >stats.tsv
        below "$(last gauss_error <stats.tsv)" 1e-12
    done
}

@test "a second run changes nothing, and a laser survives" {
    plane | loadlaser --a0 1 --waist 1.2um --length 1um --polarization y -o laser.nc
    loadplasma --density 0.01nc --random --bare laser.nc | poisson -o once.nc
    poisson once.nc | pic-diff - once.nc
    cmp <(values laser.nc Ey) <(values once.nc Ey)
    mkgrid --x -8um:8um --dx 0.4um --z 0:20um --dz lambda/8 | loadlaser --a0 1 --waist 1.2um --length 2um -o laser.nc
    poisson laser.nc | pic-diff --tolerance 1e-9 - laser.nc
}

@test "--tolerance leaves alone a state that meets it" {
    plane | loadplasma --density 0.01nc --bare -o bare.nc
    poisson --tolerance 2 bare.nc | pic-diff - bare.nc
}

@test "a charged periodic box is refused" {
    plane --boundary periodic | loadplasma --density 0.01nc --bare -o charged.nc
    refused 1 'must be neutral' poisson charged.nc
}

# A ball of protons on a lattice, with an exact Gaussian density of width 1 um and unit charge in 1e-15 C.
ball() {
    awk -v u="$(calc "sqrt($1^2 - 1)")" -v flat="${2:-0}" 'BEGIN { print "x y z ux uy uz w"
        for (x = -4.75; x < 5; x += 0.5) for (y = flat ? 0 : -4.75; y < (flat ? 0.1 : 5); y += 0.5) for (z = -4.75; z < 5; z += 0.5)
            printf "%g %g %g 0 0 %.17g %.10g\n", x * 1e-6, y * 1e-6, z * 1e-6, u,
                1e-15 / 1.602176634e-19 * exp(-(x^2 + y^2 + z^2) / 2) * (0.5 / sqrt(2 * atan2(0, -1)))^(3 - flat) }' >ball.txt
    loadbeam --particle proton --ballistic --file ball.txt
}

# bats test_tags=long
@test "a bunch has its boosted field from gamma 1 to 10,000" {
    mkgrid --x -10um:10um --y -10um:10um --z -10um:10um --nx 40 --ny 40 --nz 40 --layer 8 -o box.nc
    for gamma in 1 2 100 10000; do
        ball $gamma <box.nc | poisson -o bunch.nc
        below "$(pic-stats bunch.nc | last gauss_error)" 1e-12
        pic-slice --table --at x=3um,y=0,z=1um bunch.nc >point.tsv
        # The field of a Gaussian that is γ times as long in its own frame, as an integral over ln(s); lengths in um.
        field=$(awk -v g=$gamma 'BEGIN { for (l = -12; l < 30; l += 0.01) { s = exp(l); a = 2 + s; b = 2 + s / g^2
            sum += 0.01 * s * 6 * exp(-9 / a - 1 / b) / (a^2 * sqrt(b)) }; printf "%.10g", sum * 1e-3 / (4 * atan2(0, -1)^1.5 * 8.8541878128e-12) }')
        near "$(last Ex <point.tsv)" "$field" 0.005
        below "$(calc "$(last By <point.tsv) * c / $field - sqrt(1 - 1 / $gamma^2)")" 0.005
    done
    poisson bunch.nc | pic-diff - bunch.nc
}

# bats test_tags=long
@test "no field stays behind where a bunch started" {
    behind() { pic-slice --table --keep Ex,Ez,By --where 'z < 5*um' | awk '/^[0-9]/ { f = $(NF - 2)^2 + $(NF - 1)^2 + (3e8 * $NF)^2; if (f > top[$1 > 0]) top[$1 > 0] = f }
        END { print sqrt(top[1] / top[0]) }'; }
    mkgrid --x -6um:6um --y -6um:6um --z -8um:40um --dx 1um --dy 1um --dz 0.5um --layer 8 | ball 100 | poisson |
        pic-step --until 30um --every 30um | behind >left
    below "$(cat left)" 0.005
    mkgrid --x -10um:10um --z -8um:40um --dx 0.5um --dz 0.25um | ball 10000 1 | poisson | pic-step --until 30um --every 30um | behind >left
    below "$(cat left)" 1e-4
}

@test "bunches get their fields one by one or together, and a field that is there is not added twice" {
    first() { loadbeam --name first --charge 1pC --gamma 50 --sigma-z 0.5um --sigma-r 0.5um --center 4um; }
    second() { loadbeam --name second --charge 2pC --gamma 20 --sigma-z 0.5um --sigma-r 0.7um --center 4.5um; }
    plane | first | second | poisson -o together.nc
    plane | first | poisson | second | poisson | pic-diff --tolerance 1e-9 - together.nc
}

@test "a laser that is polarised in the plane of the charge's field survives two solves" {
    box() { mkgrid --x -8um:8um --dx 0.4um --z 0:20um --dz lambda/8; }
    laser() { loadlaser --a0 1 --waist 1.2um --length 2um; }
    charge() { loadplasma --density 0.01nc --random --bare --profile 'abs(z-10*um)<2*um && abs(x)<2*um'; }
    box | laser | charge | poisson -o once.nc
    poisson once.nc | pic-diff - once.nc
    # Fields add, so the laser may as well come after the solve.
    box | charge | poisson | laser | pic-diff --tolerance 1e-9 - once.nc
    differ once.nc <(box | laser | charge)
}

@test "a solve that does not converge fails and writes nothing, for a plasma and for a bunch at any gamma" {
    plane --boundary conductor -o box.nc
    # With no divergence, no field can account for a charge.
    edit box.nc 'diff_to_node_x=0*diff_to_node_x;diff_to_node_z=0*diff_to_node_z'
    loadplasma --density 0.01nc --bare box.nc -o plasma.nc
    refused 1 'does not converge' poisson plasma.nc
    for gamma in 1 100 10000; do
        loadbeam --charge 1pC --gamma $gamma --sigma-z 0.5um --sigma-r 0.5um --count 100 box.nc -o bunch.nc
        refused 1 'does not converge' poisson bunch.nc -o solved.nc
        [[ -z $(find . -name 'solved*') ]]
    done
}
