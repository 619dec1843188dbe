load ranks

warm() { loadplasma --density 0.01nc --temperature 2keV --random "$@"; }

# A restart on another number of ranks, against an unbroken run of one process.
restarts() {
    on "$1" pic-step --steps 7 shared.nc -o later.nc
    pic-step --steps 7 alone.nc | pic-diff --tolerance 1e-10 - later.nc
}

# bats test_tags=long
@test "2, 3 and 4 ranks match one process in 1D, with a window, an antenna and a restart" {
    mkgrid --z 0:20um --dz lambda/8 | loadlaser --a0 1 --length 1.5um --center 7um | loadlaser --a0 0.5 --length 1um --antenna 11.5um --polarization y |
        warm --ppc 6 --drift 0,0,0.1 | loadplasma --particle proton --density 0.001nc --immobile --bare | poisson -o start.nc
    for ranks in 2 3 4; do
        matches $ranks pic-step --window --steps 100 start.nc
        restarts $((ranks % 3 + 2))
    done
}

# bats test_tags=long
@test "2, 3 and 4 ranks match one process in 2D, with a window and a restart" {
    mkgrid --x -4um:4um --dx 0.5um --z 0:26um --dz lambda/8 --layer 8 | loadlaser --a0 2 --waist 1.5um --length 3um | warm --ppc 2 |
        loadbeam --charge 1pC --gamma 30 --sigma-z 3um --sigma-r 0.5um --count 500 | poisson -o start.nc
    for ranks in 2 3 4; do
        matches $ranks pic-step --window --steps 40 --timings start.nc
        restarts $((ranks % 3 + 2))
    done
    grep 'parts 4 along z' messages
    below "$(pic-stats later.nc | last gauss_error)" 1e-10
}

# bats test_tags=long
@test "2, 3 and 4 ranks match one process in 3D, with a window and a restart, and are cut along x too" {
    mkgrid --x -4um:4um --y 0:3um --z 0:7um --dx 0.5um --dy 0.5um --dz lambda/8 --layer 8 --boundary y=mirror:absorb |
        loadlaser --a0 2 --waist 1.5um --length 1um | loadlaser --a0 0.3 --waist 1.5um --length 0.5um --antenna 4um | warm --ppc 1 -o start.nc
    for ranks in 2 3 4; do
        matches $ranks pic-step --window --steps 16 --timings start.nc
        restarts $((ranks % 3 + 2))
    done
    grep 'parts 2 along x' messages
    grep 'parts 2 along z' messages
}

@test "walls, periodic ends, stretching and filters wider than a part work across ranks" {
    for walls in periodic x=conductor:mirror,z=mirror:conductor; do
        mkgrid --x -2um:2um --dx 0.2um --z 0:3um --dz lambda/8 --boundary $walls --stretch x=1.5:0.4um:0.8um |
            loadplasma --density 0.01nc --temperature 100keV --random -o start.nc
        rm -f alone.command
        matches 4 pic-step --steps 40 start.nc
    done
}

@test "the other methods work across ranks, and so do threads within them" {
    mkgrid --x -3um:3um --dx 0.3um --z 0:9um --dz lambda/8 --layer 8 | mkbanded --shape 4 | loadlaser --a0 1 --waist 1.2um --length 1um | warm --ppc 1 -o start.nc
    OMP_NUM_THREADS=2 matches 4 pic-step --window=0.7 --steps 20 --propagator split:6 --supersample start.nc
    matches 2 pic-step --window --steps 10 --substeps 2 --courant 0.7 start.nc
    on 3 pic-step --window --steps 20 --precision single start.nc -o single.nc
    pic-step --window --steps 20 start.nc | pic-slice --keep Ex,Ez | pic-diff --tolerance 1e-4 - <(pic-slice --keep Ex,Ez single.nc)
}

# bats test_tags=long
@test "the cuts move to where the plasma is, and the result stays" {
    mkgrid --x -3um:3um --dx 0.3um --z 0:30um --dz lambda/8 --layer 8 | loadlaser --a0 1 --waist 1.2um --length 1um --center 8um |
        warm --ppc 300 --profile 'z < 6*um' -o start.nc
    matches 2 pic-step --window --steps 24 --timings start.nc
    # Even parts have 158 nodes, and leave all particles to the first.
    below "$(awk '$2 == "parts" { print $7 }' messages)" 100

    mkgrid --x 0:30um --dx 0.3um --z 0:2um --dz lambda/8 --boundary z=periodic | loadlaser --a0 1 --length 0.5um --antenna 1um |
        warm --ppc 300 --profile 'x < 6*um' -o across.nc
    matches 2 pic-step --steps 24 --timings across.nc
    below "$(awk '$2 == "parts" && $5 == "x," { print $7 }' messages)" 50
}

@test "ranks write frames, slices and checkpoints, and pass on what they do not know" {
    mkgrid --x -4um:4um --dx 0.4um --z 0:12um --dz lambda/8 | loadlaser --a0 2 --waist 1.5um --length 1.2um | warm --ppc 1 |
        loadplasma --name later --density 0.01nc --ramp 1mm:0,2mm:1 -o start.nc
    edit start.nc 'shot=17;electrons_tag=double(electrons_id)+0.5'
    nccopy -k nc4 start.nc zipped.nc
    for cut in '--keep Ex,By,electrons_density,electrons --where gamma>1.1 --stride x=2,z=7' '--keep Ez --at x=1um,z=3um'; do
        read -ra options <<<"--steps 6 --every-steps 3 $cut"
        on 4 pic-step "${options[@]}" --checkpoint saved.nc zipped.nc -o 'frames/%d.nc'
        pic-step "${options[@]}" start.nc | pic-diff --tolerance 1e-10 - <(cat frames/*)
    done
    [[ $(ncdump -k saved.nc) == cdf5 && $(values saved.nc 'double(shot)') == 17 ]]
    [[ $(values saved.nc 'max(abs(electrons_tag-electrons_id-0.5))') == 0 ]]
}

# bats test_tags=long
@test "ranks ionise a gas as one process does" {
    mkgrid --z -16um:0 --dz lambda/8 | loadlaser --a0 2 --length 1.5um --center -4.5um |
        loadplasma --gas N2 --density 1e18cm-3 --ramp 0:0,2um:1 -o start.nc
    matches 2 pic-step --window --courant 0.5 --steps 300 start.nc
    above "$(pic-stats --of electrons shared.nc | last particles)" 1000
}
