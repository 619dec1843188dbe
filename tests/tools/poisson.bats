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
