load ranks

# bats test_tags=long
@test "ranks share a cylinder along z, in every tool that makes its state" {
    mkgrid --r 0:6um --dr 0.5um --z 0:16um --dz lambda/8 --layer 8 --modes 3 --stretch r=2:2um:2um -o 0.nc
    matches 2 loadlaser --a0 1 --waist 1.8um --length 1.3um --polarization left 0.nc
    mv alone.nc 1.nc
    matches 2 loadplasma --density 0.005nc --temperature 1keV --ramp 4um:0,6um:1 --profile '1 + x/(20*um)' 1.nc
    loadplasma --particle proton --name ions --density 0.005nc --ramp 4um:0,6um:1 --ppc 1,5,1 alone.nc -o 2.nc
    matches 2 loadbeam --charge 1pC --gamma 50 --sigma-z 0.5um --sigma-r 0.3um --center 7.5um --count 500 2.nc
    mv alone.nc 3.nc
    matches 2 poisson 3.nc
    mv alone.nc 4.nc
    for ranks in 2 3; do
        matches $ranks pic-step --window --steps 24 4.nc
    done
    matches 2 pic-step --steps 2 --keep Ex,Ez,electrons_density,beam --at y=0 --stride 2 4.nc
}

@test "a cylinder that is too short for its ranks is refused with the reason" {
    mkgrid --r 0:40um --dr 0.5um --z 0:1um --dz lambda/8 --layer 8 -o short.nc
    run ! on 3 pic-step --steps 1 short.nc -o end.nc
    [[ $output == *'a cylinder is cut only along z'* ]]
}
