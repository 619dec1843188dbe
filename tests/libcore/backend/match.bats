load gpu

# bats test_tags=long
@test "a wake in 1D matches the CPU's, in double and single precision" {
    mkgrid --z 0:30um --dz lambda/8 | loadlaser --a0 2 --length 2um --center 7um | loadplasma --density 0.02nc --ramp 12um:0,14um:1 --ppc 4 -o start.nc
    agrees 1e-11 --until 12um
    above "$(values gpu.nc 'max(Ez)')" 1e11
    pic-step --until 12um start.nc | pic-slice --keep Ex,Ez -o double.nc
    gpu-step --until 12um --precision single start.nc -o single.nc
    pic-slice --keep Ex,Ez single.nc | pic-diff --tolerance 1e-4 - double.nc
}

@test "a wake in 2D with a window matches, and a run can move between the GPU and the CPU" {
    small_plane --layer 8 | loadlaser --a0 2 --waist 1um --length 0.7um | warm --ppc 2 --drift 0,0,0.2 |
        loadplasma --particle proton --density 0.001nc --bare --immobile --ppc 1 | poisson -o start.nc
    agrees 1e-11 --window --steps 30
    below "$(pic-stats gpu.nc | last gauss_error)" 1e-11
    gpu-step --window --steps 7 start.nc -o first.nc
    pic-step --steps 7 first.nc -o second.nc
    gpu-step --steps 16 second.nc -o third.nc
    pic-diff --tolerance 1e-11 gpu.nc third.nc
}

@test "a wake in 3D with a window, a mirror and an antenna matches" {
    mkgrid --x -1.5um:1.5um --y 0:1.5um --z 0:2um --dx 0.5um --dy 0.5um --dz lambda/8 --layer 8 --boundary x=periodic,y=mirror:absorb |
        loadlaser --a0 2 --waist 1um --length 0.4um | loadlaser --a0 1 --waist 1um --length 0.4um --antenna 1um --center 0.6um | warm --ppc 2 -o start.nc
    agrees 1e-11 --window --steps 5
    below "$(pic-stats gpu.nc | last gauss_error)" 1e-11
}

@test "Gauss's law holds for every shape in every dimension, between walls and on a stretched axis" {
    for box in '--boundary conductor:mirror' '--x 0:3.8um --nx 19 --boundary x=conductor,z=periodic --stretch x=2:1um:1um' \
        '--x 0:1um --nx 5 --y 0:1.2um --ny 6 --boundary x=periodic,y=mirror,z=conductor'; do
        read -ra options <<<"$box"
        for shape in 0 1 2 3 4; do
            mkgrid --z 0:1.9um --nz 19 "${options[@]}" | mkbanded --shape $shape --order 4 | loadplasma --density 0.05nc --temperature 500keV --random --ppc 2 -o start.nc
            agrees 1e-11 --steps 4 --propagator taylor:4 --courant 0.7
            below "$(pic-stats gpu.nc | last gauss_error)" 1e-11
        done
    done
}

@test "the layers absorb a pulse as on the CPU, with a series and with split steps" {
    mkgrid --z 0:6um --dz lambda/8 | loadlaser --a0 1 --length 0.8um -o start.nc
    for propagator in taylor:9 split:6; do
        agrees 1e-12 --until 3um --propagator $propagator
        gpu-step --until 8um gpu.nc -o end.nc
        below "$(cat start.nc end.nc | field_left)" 1e-4
    done
    small_plane --layer 8 | loadlaser --a0 1 --waist 0.7um --length 0.5um --angle 30deg --polarization 45deg | warm --ppc 1 -o start.nc
    agrees 1e-11 --steps 40 --propagator split:4
}

@test "supersampling, substeps, the other pushers, and test and ballistic bunches match" {
    bunch() { loadbeam --gamma 3 --sigma-z 0.4um --sigma-r 0.3um --count 50 "$@"; }
    small_plane --boundary periodic | loadlaser --a0 1 --waist 0.7um --length 0.5um | warm --ppc 1 | bunch --test |
        bunch --name rigid --ballistic --charge 1fC -o start.nc
    agrees 1e-11 --steps 5 --substeps 2 --pusher boris2
    # The fine grid is in single precision, so rounding may fall the other way.
    agrees 1e-7 --steps 5 --supersample --pusher boris
    mkgrid --x 0:1um --nx 5 --y 0:1.2um --ny 6 --z 0:1um --nz 10 --boundary x=periodic,y=mirror,z=conductor | mkbanded --shape 4 | warm -o start.nc
    agrees 1e-7 --steps 3 --supersample
}

@test "frames, slices and more particles than a batch pass between the device and the host" {
    mkgrid --z 0:8um --dz lambda/8 | loadlaser --a0 1 --length 1um | warm --ppc 900 |
        loadplasma --name later --density 0.01nc --ramp 8.1um:0,8.2um:1 --ppc 50 -o start.nc
    agrees 1e-11 --window --steps 12 --every-steps 5 --keep Ez,electrons,later,electrons_density
}

@test "ranks on GPUs match one process on the CPU" {
    small_plane --layer 8 | loadlaser --a0 2 --waist 1um --length 0.7um | warm --ppc 2 -o start.nc
    on 2 "$GPU_STEP" --device cuda --window --steps 10 start.nc -o gpu.nc
    pic-step --window --steps 10 start.nc | pic-diff --tolerance 1e-11 - gpu.nc
    mkgrid --z 0:16um --dz lambda/8 | loadlaser --a0 1 --length 1.5um | warm --ppc 20 -o start.nc
    on 3 "$GPU_STEP" --device cuda --window --steps 30 start.nc -o gpu.nc
    pic-step --window --steps 30 start.nc | pic-diff --tolerance 1e-11 - gpu.nc
}

@test "in single precision the GPU adds up the small steps of a 10 GeV electron and of a slow proton" {
    printf 'z uz\n2e-6 20000\n' >electron.txt
    printf 'z uz\n7.9e-6 1e-5\n' >proton.txt
    mkgrid --z 0:8um --dz 0.1um --boundary periodic | loadbeam --test --file electron.txt |
        loadbeam --test --name proton --particle proton --file proton.txt | loadfield --Ez -1e8 -o start.nc
    gpu-step --precision single --dt 0.25fs --steps 200 --propagator taylor:4 start.nc -o end.nc
    pic-slice --table --keep beam end.nc >electron.tsv
    near "$(calc "$(last uz <electron.tsv) - 20000")" "1e8 * c * 199.5 * 0.25e-15 / 510998.95" 1e-3
    pic-slice --table --keep proton end.nc >proton.tsv
    near "$(calc "$(last z <proton.tsv) - 7.9e-6")" "c * 50e-15 * (1e-5 - 1e8 * c * 25e-15 / 938.272088e6)" 1e-3
}
