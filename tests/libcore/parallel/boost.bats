load ranks
load ../../physics/boost

@test "ranks collect the frame of one process, and go on from their checkpoint" {
    mkgrid --z -30um:0 --dz lambda/8 | short_pulse --a0 1 | thin_plasma | witness --charge 1e-3C/m2 | poisson -o start.nc
    matches 2 pic-step --window --boost 4 --until 60um --checkpoint 'saved%d.nc' --checkpoint-steps 400 start.nc
    on 3 pic-step --until 60um saved0.nc -o again.nc
    pic-diff --tolerance 1e-10 alone.nc again.nc
}
