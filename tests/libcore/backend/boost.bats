load gpu

# bats test_tags=long
@test "a boosted run gives the CPU's frame" {
    mkgrid --x 0:6um --dx 1.5um --boundary x=periodic --layer 8 --z -5um:0 --dz lambda/5 |
        loadlaser --a0 1 --waist 3um --length 0.8um --center -2.5um | loadplasma --density 0.01nc --ppc 1 --temperature 1keV |
        loadbeam --charge 1e-8C/m --energy 50MeV --sigma-z 0.2um --sigma-r 0.3um --center -4um --count 50 --test -o start.nc
    agrees 1e-9 --window --boost 1.5 --propagator taylor:4 --until 4um
    above "$(values gpu.nc 'max(abs(Ez))')" 1e9
}
