load ranks
load ../../tools/self-field

@test "ranks give moving charges their fields, and warn once of a charge without one" {
    charges='1,8,0,-8,-3,0,8 2,10,0,2,1,1,0'
    gaussians 2 "$charges" >charges.txt
    mkgrid --x 0:20um --z -16um:16um --dx 0.5um --dz 0.5um --boundary x=mirror:absorb | loadbeam --particle proton --file charges.txt -o start.nc
    on 4 poisson start.nc -o shared.nc
    echo "shared.nc 99 $charges 1,-8,0,-8,3,0,8 2,-10,0,2,-1,1,0" >cases
    all_within 0.005
    # An oblique field is iterated to 1e-6 of the charge, and the order of the sums shows up to that.
    poisson start.nc | pic-diff --tolerance 1e-5 - shared.nc
    on 4 pic-step --steps 1 start.nc -o end.nc 2>messages
    [[ $(grep -c "Gauss's law.*poisson" messages) == 1 ]]
    on 4 pic-step --steps 1 shared.nc -o end.nc 2>messages
    run ! grep Gauss messages
}
