load gpu

@test "a wide antenna matches the CPU's" {
    mkgrid --x -2um:2um --dx 0.5um --z 0:1um --dz lambda/200 --boundary x=periodic |
        loadlaser --a0 1 --waist 1.4um --length 1um --polarization left --antenna 0.5um --center 0 -o start.nc
    agrees 1e-11 --steps 4
    above "$(values gpu.nc 'max(abs(Ez))')" 1e8
}
