load ranks
load ../../physics/boost

@test "ranks collect the frame of one process, and go on from their checkpoint" {
    mkgrid --z -30um:0 --dz lambda/8 | short_pulse --a0 1 | thin_plasma | witness --charge 1e-3C/m2 | poisson -o start.nc
    matches 2 pic-step --window --boost 4 --until 60um --checkpoint 'saved%d.nc' --checkpoint-steps 400 start.nc
    on 3 pic-step --until 60um saved0.nc -o again.nc
    pic-diff --tolerance 1e-10 alone.nc again.nc
}

# bats test_tags=long
@test "ranks that share x too give the boosted frame of one process" {
    mkgrid --x -16um:16um --dx 1um --layer 8 --z -12um:0 --dz lambda/6 | loadlaser --a0 1 --waist 5um --length 1.5um --center -5um |
        thin_plasma | WITNESS_AT=-9um witness --charge 1e-7C/m --sigma-r 1um | poisson -o start.nc
    pic-step --window --boost 3 --until 20um start.nc -o alone.nc
    on 4 pic-step --window --boost 3 --until 20um --timings start.nc -o shared.nc 2>messages
    grep 'parts . along x' messages
    pic-diff --tolerance 1e-8 alone.nc shared.nc
}
