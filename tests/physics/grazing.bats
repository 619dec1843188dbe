# bats file_tags=long
load cylinder

# grazing_error DIMENSIONS [PIC-STEP OPTION]...: sends a beam that diverges at 20 mrad through the grid on standard input
# for five Rayleigh lengths. Prints the worst error of its amplitude, over the peak that paraxial theory gives it there.
# The beam is endless, so that one wavelength along z holds it.
grazing_error() {
    mkbanded --order z=8 | loadlaser --a0 1 --waist 12.8um --length 1mm 2>/dev/null |
        pic-step --until "$(calc "5 * pi * 12.8^2 / 0.8")um" "${@:2}" -o end.nc
    for z in 0 0.2um; do # a quarter of a wave apart
        pic-slice --table --keep Ex --at "$( (($1 == 2)) || echo y=0,)z=$z" end.nc | columns x Ex >$z.txt
    done
    paste 0.txt 0.2um.txt | awk -v peak="$(calc "field * 26^(-($1 - 1) / 4)")" '
        { error = (sqrt($2^2 + $4^2) / peak - exp(-($1 / 12.8e-6)^2 / 26))^2; worst = error > worst ? error : worst }
        END { if (NR > 20) print sqrt(worst) }'
}

@test "the sides return under 0.1% of a beam that diffracts out at 20 mrad in 2D" {
    below "$(mkgrid --x 0:40um --dx 2lambda --z 0:1lambda --nz 8 --boundary x=mirror:absorb,z=periodic | grazing_error 2)" 1e-3
}

# A planar layer on the curved wall fails this, however strong it is.
@test "so does the wall of a cylinder, with a split step" {
    below "$(mkgrid --r 0:40um --dr 2lambda --z 0:1lambda --nz 8 --boundary z=periodic |
        grazing_error 3 --propagator split:6 --courant 1)" 1e-3
}

@test "the curved wall lets no noise grow with a split step" {
    noise_settles 4000 --propagator split:4
}
