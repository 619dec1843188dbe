# bats file_tags=long
load cylinder

@test "the sides return under 0.1% of a beam that diffracts out at 20 mrad in 2D" {
    below "$(mkgrid --x 0:40um --dx 2lambda --z 0:1lambda --nz 8 --boundary x=mirror:absorb,z=periodic | grazing_error 2)" 1e-3
}
