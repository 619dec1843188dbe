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

plasma() {
    mkgrid --x -4um:4um --y -3um:3um --z 0:8um --nx 16 --ny 12 --dz lambda/8 --layer 8 |
        loadlaser --a0 2 --waist 1.5um --length 1um | loadplasma --density 0.01nc --ppc 1 | pic-step --steps 4 "$@"
}

@test "--frame keeps one whole state of a stream" {
    waves | pic-step --steps 6 --every-steps 2 -o stream.nc
    waves | pic-step --steps 2 | pic-diff - <(pic-slice --frame 1 stream.nc)
    [[ $(pic-slice --frame last <stream.nc | pic-step --steps 1 | centroid | column step) == 7 ]]
    refused 1 'there is no frame 4: the input has 4' pic-slice --frame 4 stream.nc
    refused 2 'say what to keep' pic-slice stream.nc
}

@test "a slice holds the destaggered values in SI for xarray, and can be cut again" {
    plasma -o state.nc
    destagger state.nc -o nodes.nc
    pic-slice --keep Ex,By,electrons_density --at y=1um --stride x=2,z=3 state.nc -o slice.nc
    python '
part, whole = xarray.open_dataset("slice.nc"), xarray.open_dataset("nodes.nc")
assert part.Ex.shape == (9, 1, 27) and "Ey" not in part and "electrons_x" not in part
for name in "Ex", "By":
    assert abs(part[name] - whole[name].sel(x=part.x, y=part.y, z=part.z)).max() < 1e-13 * abs(whole[name]).max()
assert abs(part.electrons_density[4, 0, 3] / 1.742e25 - 1) < 1e-3'
    cmp <(pic-slice --at x=1um --stride 2 slice.nc | pic-slice --table | column Ex) \
        <(pic-slice --table --keep Ex --at x=1um,y=1um --stride 6 state.nc | column Ex)
    cmp <(centroid slice.nc) <(centroid state.nc)
    pic-info slice.nc | grep '27 node(s)'
    pic-diff slice.nc slice.nc
    differ slice.nc <(pic-slice --stride 2 slice.nc)
}

@test "one component at stride 10 in single precision takes 1/200 of its bytes in 2D" {
    mkgrid --x 0:100um --z 0:100um --nx 1000 --nz 1000 --boundary periodic | loadfield --Ey 1e9 |
        pic-slice --keep Ey --stride 10 --precision single -o small.nc
    ncdump -h small.nc >header.txt
    grep -F 'float Ey(x, z)' header.txt
    [[ $(grep -c '^.[xz] = 100 ;' header.txt) == 2 ]]
    below "$(stat -c %s small.nc)" '8e6 / 200 + 6000'
    near "$(pic-slice --table small.nc | last Ey)" 1e9 1e-7
}

@test "a slice of particles serves the tools that read particles" {
    beam | pic-slice --where 'gamma > 10' -o fast.nc
    near "$(pic-stats --of beam fast.nc | last charge)" '-13 * 1.602176634e-19' 1e-12
    [[ $(pic-slice --table fast.nc | column id | xargs) == '1 2' ]]
    cmp <(spectrum --of beam --min-energy 5MeV fast.nc) <(beam | spectrum --of beam --min-energy 5MeV)
}

@test "a tool names what a slice lacks" {
    plasma | pic-slice --keep Ex,electrons_density --at y=0 -o slice.nc
    refused 1 'sliced view' pic-step --steps 1 slice.nc
    refused 1 'this slice has no Ey' spectrum --field Ey slice.nc
    refused 1 'only the density of electrons' pic-stats --of electrons slice.nc
    refused 1 'only one node along y' pic-plot --cut yz slice.nc
    refused 1 'cannot be supersampled' supersample slice.nc
    refused 1 'no species is kept' pic-slice --keep Ex --where 'x > 0' slice.nc
}

# bats test_tags=long
@test "pic-step emits the same slices itself, and keeps whole states more rarely" {
    plasma --every-steps 1 -o whole.nc
    for cut in '--keep centroid' '--keep Ez,electrons_density --at x=0,y=0,z=4um' '--where gamma>1.5 --stride 3'; do
        read -ra options <<<"$cut"
        plasma --every-steps 1 "${options[@]}" --checkpoint 'whole/%d.nc' --checkpoint-steps 3 -o small.nc
        pic-slice "${options[@]}" whole.nc | pic-diff - small.nc
        below "$(stat -c %s small.nc)" "$(stat -c %s whole.nc) / 100"
    done
    cmp <(centroid small.nc) <(centroid whole.nc)
    [[ $(centroid whole/*.nc | column step | xargs) == '3 4' ]]
    pic-slice --frame 3 whole.nc | pic-diff - whole/0.nc
    refused 1 "did you mean 'Ez'" pic-step --steps 1000000 --keep ez whole/0.nc
}
