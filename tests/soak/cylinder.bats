load ../physics/cylinder

@test "the other modes of a conducting cylinder ring at Bessel's frequencies too" {
    converges Bz 0 16.4706300509
    converges Ez 1 16.4706300509
    converges Ez 2 17.9598194950
    converges Bz 3 17.7887478661
}

# Slow waves grow in a curved layer that is matched at every frequency, or that couples TE and TM waves.
@test "noise in a cylinder never grows in 20,000 steps with a PML, with a window or without" {
    noise_energy 20000 1 3 | never_rises
    noise_settles 20000
}

# A witness in the bubble of a driver: blowout DR DENSITY. Lattices keep shot noise out of it.
blowout() {
    mkgrid --r 0:48um --dr "$1" --z -76um:30um --dz 2um --modes 1 --boundary r=conductor |
        loadplasma --name driver --density 9.5e17cm-3 --bare --drift 0,0,1e6 --ppc 4,1,2 \
            --profile '(r < 20*um && abs(z) < 28*um) * exp(-(r/(7*um))^2 - (z/(14*um))^2)' |
        loadplasma --name witness --density "$2" --bare --drift 0,0,1e6 --ppc 8,1,2 \
            --profile '(r < 1*um && abs(z + 50*um) < 24*um) * exp(-(r/(0.2*um))^2/2 - ((z + 50*um)/(6*um))^2/2)' |
        loadplasma --density 1e17cm-3 --ramp 30um:0,50um:1 --ppc 2,1,1 | poisson | pic-step --window --dt 0.25um --until 150um
}

along_witness() { pic-slice --table --keep Ez --at "x=$2,y=0" --where 'abs(z - 94*um) < 13*um' "$1" | column Ez; }

# The witness has 100 pC. What it changes is read beside it, since a line charge's own Ez on the axis depends on the grid.
@test "a bunch of a tenth of a cell loads a bubble as it does on a fine grid" {
    for dr in 2um 0.5um; do
        blowout $dr 1.65e20cm-3 >loaded.nc
        blowout $dr 1e10cm-3 >empty.nc
        paste <(along_witness loaded.nc 6um) <(along_witness empty.nc 6um) | awk '{ print $1 - $2 }' >$dr.change
    done
    above "$(largest <0.5um.change)" 1e9
    below "$(paste 2um.change 0.5um.change | l2_error)" 0.03
}

# A planar layer on the curved wall fails this, however strong it is.
@test "the wall of a cylinder returns under 0.1% of a beam that diffracts out at 20 mrad, with a split step" {
    below "$(mkgrid --r 0:40um --dr 2lambda --z 0:1lambda --nz 8 --boundary z=periodic |
        grazing_error 3 --propagator split:6 --courant 1)" 1e-3
}

# echo_of OPTION...: the distance of a tight focus in a narrow box from that in a wide one.
echo_of() {
    for radius in 6um 18um; do
        mkgrid --r 0:$radius --dr lambda/4 --z 0:10um --dz lambda/8 | loadlaser --a0 1 --length 1.2um --waist 1um "$@" |
            pic-step --window --until 12um --courant 0.8 | pic-slice --table --keep Ex --at y=0 --where 'r < 6.1*um' | column Ex >$radius.txt
    done
    paste 6um.txt 18um.txt | l2_error
}

# The second pulse is the mode 0 alone.
@test "the radial PML returns under 1e-5 of a pulse in either mode" {
    below "$(echo_of)" 1e-5
    below "$(echo_of --polarization right --laguerre 0,1)" 1e-5
}

@test "the curved wall lets no noise grow with a split step" {
    noise_settles 4000 --propagator split:4
}
