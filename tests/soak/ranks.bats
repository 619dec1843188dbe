load ../libcore/parallel/ranks
load ../physics/boost

@test "ranks make and reduce a 3D state as one process does" {
    in_turn 4 'mkgrid --x -4um:4um --y -3um:3um --z 0:8um --dx 0.5um --dy 0.5um --dz lambda/8 --layer 8' 'mkbanded --shape 2' \
        'loadlaser --energy 1mJ --waist 1.5um --length 1um --focus 9um --center 4um' 'loadlaser --a0 1 --waist 1.5um --length 0.5um --antenna 1um' \
        'loadplasma --density 0.001nc --random --ppc 1 --bare --profile exp(-(x^2+y^2+(z-3*um)^2)/um^2)' 'loadfield --By 1e6*x*z/um' \
        'loadbeam --charge 1pC --gamma 3 --sigma-z 1um --sigma-r 0.5um --count 300' poisson 'pic-slice --at y=0 --keep Ex,beam_density,beam --stride x=3'
}

@test "ranks that share x too give the boosted frame of one process" {
    mkgrid --x -16um:16um --dx 1um --layer 8 --z -12um:0 --dz lambda/6 | loadlaser --a0 1 --waist 5um --length 1.5um --center -5um |
        thin_plasma | WITNESS_AT=-9um witness --charge 1e-7C/m --sigma-r 1um | poisson -o start.nc
    pic-step --window --boost 3 --until 20um start.nc -o alone.nc
    on 4 pic-step --window --boost 3 --until 20um --timings start.nc -o shared.nc 2>messages
    grep 'parts . along x' messages
    pic-diff --tolerance 1e-8 alone.nc shared.nc
}
