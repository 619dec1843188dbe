load ../helpers

waves() {
    plane --boundary periodic | loadfield --Ey '1e9*sin(2*pi*z/(8*um))*cos(2*pi*x/(8*um))' --Bx '3*cos(2*pi*z/(8*um))'
}

beam() {
    printf 'x z uz w\n1e-6 7e-6 3 5\n-2e-6 1e-6 40 6\n0 4e-6 50 7\n' >beam.txt
    plane | loadbeam --test --file beam.txt
}

@test "a line holds the destaggered fields of the nearest nodes, in SI" {
    waves | pic-slice --table --keep Ey,Bx --at x=0.9um >line.tsv
    [[ $(grep -v '^#' line.tsv | sed -n 1p) == $'step\ttime\tx\tz\tEy\tBx' && $(column z <line.tsv | wc -l) == 80 ]]
    near "$(first x <line.tsv)" 0.8e-6 1e-12
    near "$(column Ey <line.tsv | sed -n 11p)" '1e9 * sin(pi / 4) * cos(pi / 5)' 1e-12
    near "$(column Bx <line.tsv | sed -n 11p)" '3 * cos(pi / 4)' 1e-12
}

@test "strides and a formula thin the nodes, and the layers are left out" {
    [[ $(waves | pic-slice --table --stride x=2,z=10 | column Ez | wc -l) == 80 ]]
    [[ $(waves | pic-slice --table --where 'Ey > 0.99e9 && x > -1*um' | column Ey | wc -l) == 3 ]]
    [[ $(plane | pic-slice --table | column z | wc -l) == $((21 * 81)) ]]
}

@test "a density is that of the real particles" {
    near "$(plane | loadplasma --density 1e18cm-3 | pic-slice --table --keep electrons_density --at x=0,z=4um |
        column electrons_density)" 1e24 1e-12
}

@test "particles come in the order of their ids, and one can be followed" {
    [[ $(beam | pic-slice --table --keep beam | column id | xargs) == '0 1 2' ]]
    [[ $(beam | pic-slice --table --keep beam --where 'gamma > 10' | column id | xargs) == '1 2' ]]
    beam | pic-step --steps 20 --every-steps 10 | pic-slice --table --keep beam --where id==1 >track.tsv
    [[ $(column step <track.tsv | xargs) == '0 10 20' ]]
    near "$(last z <track.tsv)" '1e-6 + 1e-6 * 40 / sqrt(1601)' 1e-12
    near "$(last w <track.tsv)" 6 1e-12
}

@test "pic-slice names what it cannot keep" {
    beam >beam.nc
    refused 1 "did you mean 'beam'" pic-slice --table --keep baem beam.nc
    refused 1 'a table of their own' pic-slice --table --keep beam,Ex beam.nc
    refused 1 'choose particles with --where' pic-slice --table --keep beam --at x=0 beam.nc
    refused 1 'outside' pic-slice --table --at x=9um beam.nc
    refused 1 '--where' pic-slice --table --where 'gamma > 2' beam.nc
    refused 2 'should name its axis' pic-slice --table --at 0 beam.nc
}
