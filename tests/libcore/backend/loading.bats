load gpu

@test "ranks and the GPU load thin layers and neutral mixtures as one process does" {
    target=(--profile '1 + 20*(abs(z+0.3*x-9.3*um)<5*nm)')
    mkgrid --z 0:9um --dz 0.1um --x -1um:1um --dx 0.25um | loadplasma --density 0.02nc "${target[@]}" --random --ppc 2 -o electrons.nc
    matches 2 loadplasma --density 0.01nc "${target[@]}" --ppc 1 --particle proton electrons.nc
    cp alone.nc start.nc
    matches 2 pic-step --window --courant 0.5 --steps 12 start.nc
    below "$(pic-stats shared.nc | last gauss_error)" 1e-11
    agrees 1e-10 --window --courant 0.5 --steps 12
}
