load gpu
load ../../physics/ionisation

@test "a doped gas is ionised as on the CPU, with its ions fixed or mobile" {
    doped >start.nc
    agrees 1e-9 --window --steps 150
    above "$(pic-stats --of inner gpu.nc | last particles)" 0
    below "$(pic-stats gpu.nc | last gauss_error)" 1e-10
    small_plane --layer 8 | loadlaser --a0 2.5 --waist 1um --length 0.7um |
        loadplasma --element N --charge-state 4 --density 1e18cm-3 --ppc 1 --immobile | poisson --tolerance 1e-12 -o start.nc
    agrees 1e-9 --steps 6 --propagator taylor:4
    above "$(pic-stats --of electrons gpu.nc | last particles)" 100
    below "$(pic-stats gpu.nc | last gauss_error)" 1e-10
}

@test "so it is in 3D, on two ranks, with ions that leave the box" {
    mkgrid --x 0:1um --nx 4 --y 0:1um --ny 4 --z 0:7um --nz 70 --layer 8 --boundary x=periodic,y=periodic | mkbanded --order 4 |
        loadfield --Ex 3e11 | loadplasma --element He --density 1e17cm-3 --drift 0,0,2 --ppc 1 -o start.nc
    on 2 "$GPU_STEP" --device cuda --steps 16 --propagator taylor:4 start.nc -o gpu.nc
    pic-step --steps 16 --propagator taylor:4 start.nc | pic-diff --tolerance 1e-9 - gpu.nc
    below "$(pic-stats --of He gpu.nc | last particles)" 1120
    above "$(pic-stats --of electrons gpu.nc | last particles)" 100
}

# bats test_tags=long
@test "so it is in a boosted frame, and it follows the rate equations in single precision" {
    doped >start.nc
    agrees 1e-8 --window --boost 1.5 --propagator taylor:4 --courant 0.5 --until 5um
    above "$(pic-stats --of inner gpu.nc | last particles)" 0
    mkgrid --z 0:1um --nz 10 --boundary periodic | loadplasma --element N --density 1e10cm-3 --ppc 1000 --immobile |
        loadfield --Ex 1.2e11 | gpu-step --precision single --dt 0.1fs --steps 50 -o end.nc
    follows end.nc N 1.2e11 5e-15
}
