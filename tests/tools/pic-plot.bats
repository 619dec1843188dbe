load ../helpers

wake() { plane "$@" | loadlaser --a0 1 --waist 1.2um --length 1um | loadplasma --density 0.01nc --ramp 4um:0,6um:1; }
is_png() { [[ $(head -c 4 "$1" | tail -c 3) == PNG ]]; }

@test "a field is drawn with its units, in any dimension" {
    line | loadlaser --a0 1 --length 4um | pic-plot -o line.svg
    grep -F 'Ex (TV/m)' line.svg
    grep -F 'z (µm)' line.svg
    wake | pic-plot --field 'Ex-c*By' --log -o plane.png
    is_png plane.png
    wake --y -4um:4um --ny 16 | pic-plot --field By --cut yz --format svg >cube.svg
    grep -F 'y (µm)' cube.svg
    grep -F 'By (kT)' cube.svg
}

@test "a density is drawn alone or under a field" {
    wake >wake.nc
    pic-plot --of electrons wake.nc -o density.svg
    grep -F 'density of electrons (cm⁻³)' density.svg
    pic-plot --of electrons --field Ex wake.nc -o both.svg
    grep -F '|Ex| up to 4.013 TV/m' both.svg
    pic-plot --of electrons --field Ex --cut z --range 0:4e25 wake.nc -o axis.svg
    grep -F '4e+19' axis.svg
    refused 1 "did you mean 'electrons'" pic-plot --of electron wake.nc
}

@test "a field of zeros and an empty species can be drawn" {
    plane | loadplasma --density 0.01nc --ramp 9um:0,10um:1 -o empty.nc
    pic-plot --of electrons --field Ez empty.nc -o map.png
    spectrum --of electrons empty.nc | pic-plot --log -o spectrum.png
    is_png map.png
    is_png spectrum.png
}

@test "a stream gives its last frame, or a picture each" {
    wake | pic-step --dt 0.1fs --steps 20 --every-steps 10 >stream.nc
    pic-plot stream.nc -o last.svg
    grep -F 't = 2 fs' last.svg
    pic-plot stream.nc -o 'frames/%d.svg'
    grep -F 't = 1 fs' frames/1.svg
    cmp last.svg frames/2.svg
}

@test "a table is drawn from its columns, and particle energies in eV" {
    wake | pic-step --steps 20 --every-steps 10 >stream.nc
    pic-stats stream.nc >stats.tsv
    pic-plot --y field_energy,kinetic_energy stats.tsv -o energy.svg
    grep -F 'time (fs)' energy.svg
    grep -F '>kinetic_energy<' energy.svg
    spectrum --of electrons --max-energy 2MeV stream.nc | pic-plot -o spectrum.svg
    grep -F 'energy (MeV)' spectrum.svg
    grep -F 'step 20' spectrum.svg
    refused 1 "did you mean 'time'" pic-plot --x tim stats.tsv
    refused 1 'different units' pic-plot --y time,charge stats.tsv
    refused 1 'this is a table' pic-plot --field Ex stats.tsv
    refused 1 'is a state' pic-plot --x time stream.nc
}

@test "a table from a spreadsheet gives the same picture" {
    printf 'z\tn\n0.5\t1\n1.5\t4\n' | pic-plot -o clean.svg
    printf 'Shot 12\r\nz;n\r\n0,5;1\r\n1,5;4\r\n;\r\n' | iconv -t UTF-16 | pic-plot -o saved.svg
    cmp clean.svg saved.svg
}

@test "a title and a file name stay text" {
    # shellcheck disable=SC2016 # they must reach pic-plot as they are
    title='`touch ran` "a_b" it'\''s 100%s @x \n' name='|touch ran; `touch ran`.svg'
    line | pic-plot --title "$title" -o "$name"
    grep -F "$title" "$name"
    [[ ! -e ran ]]
}

@test "a format that it cannot draw, or a missing gnuplot, is named" {
    line -o box.nc
    refused 2 'end the name in .png, .svg or .gif' pic-plot box.nc -o box.pdf
    run -1 env PATH=/nonexistent "$(command -v pic-plot)" box.nc -o box.png
    [[ $output == *'cannot run gnuplot'* && ! -e box.png ]]
}

@test "a phase space has its units, and only the chosen particles" {
    plane | loadbeam --charge 1pC --gamma 100 --energy-spread 5% --sigma-z 0.5um --sigma-r 0.5um -o beam.nc
    pic-plot --of beam --x z --y uz beam.nc -o all.svg
    for text in 'z (µm)' 'uz (mc)' 'particles per bin' '>90<'; do
        grep -F "$text" all.svg >/dev/null
    done
    pic-plot --of beam --x z --y uz --where 'uz > 100' --log beam.nc -o fast.svg
    run -1 grep -F '>90<' fast.svg
    pic-plot --of beam --x z --y uz --where 0 beam.nc -o none.png
    refused 1 'for a phase space' pic-plot --x z --y uz beam.nc
    refused 1 "did you mean 'gamma'" pic-plot --of beam --x z --y gama beam.nc
}

@test "a stream gives an animation with a picture for each frame" {
    plane | loadlaser --a0 1 --waist 1.2um --length 1um | pic-step --steps 30 --every-steps 10 --keep Ex | pic-plot -o movie.gif
    # Each picture of a GIF follows a graphic control block.
    [[ $(head -c 6 movie.gif) == GIF89a && $(python 'print(open("movie.gif", "rb").read().count(b"\x21\xf9\x04"))') == 4 ]]
}

@test "a slice is drawn along the axes that it has left, and so is the spectrum of a plane" {
    mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 16 --ny 16 --dz lambda/8 --layer 8 | loadlaser --a0 1 --waist 1.5um --length 1um -o cube.nc
    pic-slice --keep By --at z=4um cube.nc | pic-plot -o across.svg
    [[ $(grep -c 'x (µm)\|y (µm)\|By (' across.svg) == 3 ]]
    pic-slice --at x=0,z=4um cube.nc | pic-plot --format svg | grep -F 'y (µm)'
    spectrum --plane cube.nc | pic-plot --log --format svg | grep -F harmonic_x
}
