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
    printf ',z,n\n0,0.5,1\n1,1.5,4\n' | pic-plot --format svg | cmp clean.svg -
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

# The legend of the SVG on standard input, with a | after each entry.
legend() { awk '/<g id="gnuplot_plot_/ { inside = 1 } inside && /<text>/ { gsub(/<[^>]*>|\t/, ""); printf "%s|", $0; inside = 0 }'; }

# The number of unbroken lines in its curves, and of the places where one turns back towards the left.
strokes() {
    awk '/<g id="gnuplot_plot_/ { inside = 1 } /<\/g>/ && /^\t<\/g>/ { inside = 0 } inside { text = text " " $0 }
        END { while (match(text, /[ML][0-9.]+,[0-9.]+/)) {
                  kind = substr(text, RSTART, 1); x = substr(text, RSTART + 1, RLENGTH) + 0; text = substr(text, RSTART + RLENGTH)
                  lines += kind == "L" && before == "M"; turns += kind == "L" && x < last; before = kind; last = x }
              print lines + 0, turns + 0 }'
}

svg() { pic-plot --format svg "$@"; }

@test "line-outs get a curve for each frame, line or node" {
    wake | pic-step --dt 0.1fs --steps 10 --every-steps 10 --keep Ex >stream.nc
    pic-slice --table --at x=0 stream.nc >line.tsv
    svg --x z --y Ex line.tsv >line.svg
    [[ $(legend <line.svg) == 'step 0, t = 0 s|step 10, t = 1 fs|' && $(strokes <line.svg) == *' 0' ]]
    svg line.tsv | cmp - line.svg
    pic-slice --table --frame 0 --stride x=10,z=80 stream.nc >plane.tsv
    [[ $(svg --x z plane.tsv | legend) == 'x = -4 µm|x = 0 m|x = 4 µm|' && $(svg --x x plane.tsv | legend) == 'z = 0 m|z = 8 µm|' ]]
    [[ $(pic-slice --table --at x=0 --stride 80 stream.nc | svg --x time | legend) == 'z = 0 m|z = 8 µm|' ]]
    [[ $(pic-slice --table --frame 0 stream.nc | svg | strokes) == '21 0' ]]
}

@test "the tables of a scan get a curve each, joined or as files" {
    for gamma in 1 5 9; do
        line | loadbeam --test --gamma $gamma --sigma-z 1um --count 10 -o $gamma.nc
        spectrum --of beam $gamma.nc -o $gamma.tsv
        pic-step --steps 2 --every-steps 1 $gamma.nc | centroid --of beam >>series.tsv
    done
    for table in <(cat 1.tsv 5.tsv 9.tsv) <(spectrum --of beam 9.nc 5.nc 1.nc) series.tsv; do
        svg "$table" >scan.svg
        [[ $(legend <scan.svg) == 'run 1|run 2|run 3|' && $(strokes <scan.svg) == *' 0' ]]
    done
    [[ $(svg 5.tsv 9.tsv | legend) == '5.tsv|9.tsv|' ]]
    [[ $(centroid --of beam 1.nc 5.nc 9.nc | svg --x energy --y time | strokes) == '1 0' ]]
    refused 1 'cannot share an axis' pic-plot 5.tsv series.tsv
    refused 1 'together with a table' pic-plot 5.tsv 5.nc
}

@test "particles get a track each, and points if there is one frame" {
    line | loadbeam --test --gamma 9 --energy-spread 10% --sigma-z 1um --count 20 | pic-step --steps 40 --every-steps 10 >stream.nc
    pic-slice --table --keep beam stream.nc >all.tsv
    [[ $(svg --x z --y uz all.tsv | strokes) == '20 0' ]]
    [[ $(pic-slice --table --keep beam --where 'id < 3' stream.nc | svg --x z --y uz | legend) == 'id 0|id 1|id 2|' ]]
    [[ $(pic-slice --table --keep beam --frame 0 stream.nc | svg --x z --y uz | strokes) == '0 0' ]]
}

@test "another program's table is split at its sweeps or by a column, and a loop stays whole" {
    [[ $(printf '%s %s\n' a b 1 1 2 4 3 9 1 2 2 5 3 8 | svg | legend) == 'run 1|run 2|' ]]
    [[ $(awk 'BEGIN { for (t = 0; t < 13; t += 0.5) print cos(t), sin(t) }' | svg | strokes) == '1 '* ]]
    printf '%s %s %s\n' a b shot 1 1 7 1 2 8 2 4 7 2 5 8 >shots.txt
    [[ $(svg --by shot shots.txt | legend) == 'shot = 7|shot = 8|' ]]
    [[ $(printf '%s %s %s\n' a b id 1 1 p 2 4 q 3 9 p | svg | strokes) == '1 0' ]]
    refused 1 '--by needs a number in every row' pic-plot --by id <(printf '%s %s %s\n' a b id 1 1 p 2 4 q)
}

@test "a plane lies where the user says, or in the pulse once the window has passed zero, and the title names it" {
    mkgrid --x -4um:4um --y -4um:4um --z -8um:0 --nx 8 --ny 8 --dz lambda/8 --boundary x=periodic,y=periodic -o box.nc
    loadlaser --a0 1 --length 1um --center -4um box.nc | pic-step --window --until 10um -o late.nc
    svg --cut xy late.nc 2>messages | grep -F ', z = 6 µm<'
    grep 'z = 0 lies outside the box.*--at' messages
    svg --at z=centroid late.nc 2>messages | grep -F ', z = 6 µm<'
    [[ ! -s messages ]]
    svg --cut xy box.nc | grep -F ', z = 0<'
    svg --cut z --at x=1um late.nc | grep -F ', x = 1 µm, y = 0<'
    loadfield --Ex '1e15*z' box.nc -o slope.nc
    cmp <(svg --field 'rint(Ex/1e6)' --at z=-2.55um slope.nc | grep -v 'rint') <(svg --field 'rint(-2550)' --at z=-2.55um slope.nc | grep -v 'rint')
    refused 1 'z = 0 lies outside the box, 2 µm to 10 µm' pic-plot --at z=0 late.nc
    refused 1 'the cut runs along it' pic-plot --cut xz --at z=5um late.nc
    refused 1 'only a point' pic-plot --at x=0,y=0,z=5um late.nc
    refused 1 'has no y axis' pic-plot --at y=0 <(plane)
    refused 2 'should name its axis' pic-plot --at 5um late.nc
}

@test "vacuum and zero are white, on any scale" {
    plane | loadplasma --density 0.01nc --ramp 9um:0,10um:1 -o empty.nc
    pic-plot --of electrons empty.nc -o density.png
    pic-plot --of electrons --log empty.nc -o log.png
    pic-plot --of electrons --x z --y uz empty.nc -o phase.png
    pic-plot --field Ez empty.nc -o field.png
    spectrum --plane empty.nc | pic-plot -o spectrum.png
    loadfield --Ey 'z < 1*um ? 1e9*sign(x) : 0' empty.nc -o edge.nc
    pic-plot --field Ey --range -1e9:9e9 edge.nc -o lopsided.png
    pic-plot --field Ey --range 0:1e9 edge.nc -o positive.png
    pic-plot --field Ey --range -1e9:0 edge.nc -o negative.png
    "$BUILD/venv/bin/python" -c '
import glob, PIL.Image
for name in glob.glob("*.png"):
    assert min(PIL.Image.open(name).convert("RGB").getpixel((500, 200))) >= 245, name'
    svg --of electrons empty.nc | grep -F '1.6e+19'
}
