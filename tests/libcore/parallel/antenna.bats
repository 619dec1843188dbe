load ranks

@test "ranks match one process where a wide antenna lies across their borders" {
    mkgrid --z 0:3um --dz lambda/100 -o box.nc
    matches 3 loadlaser --a0 0.5 --length 0.7um --antenna 1.1um box.nc
    loadplasma --density 0.2nc --ppc 2 shared.nc -o start.nc
    matches 3 pic-step --until 2um --courant 1 start.nc
    [[ $(grep -c 'inside the antenna' messages) == 1 ]]
}
