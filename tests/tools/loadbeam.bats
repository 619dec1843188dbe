load ../helpers

cube() { mkgrid --x -8um:8um --y -8um:8um --z 0:16um --nx 8 --ny 8 --nz 16; }

@test "a bunch has the charge, energy, spread, emittance and place that it is given" {
    cube | loadbeam --charge 100pC --energy 50MeV --energy-spread 2% --emittance 3um --sigma-z 1um --sigma-r 1.5um --center 7um \
        --count 100000 -o bunch.nc
    near "$(values bunch.nc 'total(beam_w)')" 6.2415e8 1e-4
    pic-stats --of beam bunch.nc >stats.tsv
    near "$(last charge <stats.tsv)" -100e-12 1e-4
    near "$(last mean_energy <stats.tsv)" '50e6 * 1.602176634e-19' 3e-4
    near "$(last energy_spread <stats.tsv)" '1e6 * 1.602176634e-19' 0.01
    near "$(last emittance_y <stats.tsv)" 3e-6 0.015
    near "$(values bunch.nc 'sqrt(avg(beam_x^2))')" 1.5e-6 0.01
    near "$(values bunch.nc 'sqrt(avg((beam_z-7e-6)^2))')" 1e-6 0.01
    [[ $(values bunch.nc 'max(abs(background))') == 0 ]]
}

@test "in 2D a charge in C is the cut through the round bunch, and a mirror takes half" {
    bunch=(--particle positron --gamma 10 --sigma-z 0.5um --sigma-r 0.5um)
    near "$(plane | loadbeam "${bunch[@]}" --charge 1pC | pic-stats | last charge)" '1e-12 / sqrt(2 * pi) / 0.5e-6' 1e-9
    near "$(plane | loadbeam "${bunch[@]}" --charge 2e-6C/m | pic-stats | last charge)" 2e-6 1e-9
    near "$(mkgrid --x 0:4um --nx 10 --z 0:8um --nz 10 --boundary x=mirror:absorb | loadbeam "${bunch[@]}" --charge 2e-6C/m |
        pic-stats | last charge)" 1e-6 1e-9
    plane | loadbeam "${bunch[@]}" --charge 1pC -o first.nc
    plane | loadbeam "${bunch[@]}" --charge 1pC --seed 1 -o second.nc
    differ first.nc second.nc
}

@test "listed particles keep their weights, however the table was saved" {
    printf 'x\ty\tz\tux\tuy\tuz\tw\n1e-6\t0\t2e-6\t0\t0\t1.5\t1\n0\t0\t3e-6\t0.5\t0\t2\t2\n0\t-1e-6\t4e-6\t0\t0\t3\t3\n' >clean.tsv
    cube | loadbeam --file clean.tsv -o clean.nc
    [[ $(paste <(values clean.nc 'double(beam_id)') <(values clean.nc beam_w) | awk '{ printf "%d:%.12g ", $1, $2 }') == '0:1 1:2 2:3 ' ]]
    printf 'Bunch 3\r\nW;Z [µm];X [mm];y [m];UX;uy;uz\r\n1;2;0,001;0;0;0;1,5\r\n2;3;0;0;0,5;0;2\r\n3;4;0;-1D-6;0;0;3\r\n' |
        iconv -t UTF-16 >saved.csv
    cube | loadbeam --file saved.csv | pic-diff --tolerance 1e-14 - clean.nc
    tail -n +2 clean.tsv >bare.tsv
    cube | loadbeam --file bare.tsv | pic-diff - clean.nc
}

@test "a list or a bunch that makes no sense is refused" {
    line -o box.nc
    list_is_refused() { printf %b "$2" >list.txt && refused 1 "$1" loadbeam --file list.txt box.nc; }
    list_is_refused 'list.txt: line 3: z = 1 m lies outside the box' 'z w\n1e-6 1\n1 1\n'
    list_is_refused 'line 2: w is negative' 'z w\n1e-6 -1\n'
    list_is_refused 'there is no column uz' 'z pz w\n1e-6 5 1\n'
    list_is_refused "the unit 'MeV' is not known" 'z,uz [MeV],w\n1e-6,5,1\n'
    list_is_refused 'the column w is missing' 'z uz\n1e-6 5\n'
    refused 1 'outside the box' loadbeam --test --gamma 2 --sigma-z 1um --center 1mm box.nc
    refused 1 '--sigma-r is needed' loadbeam --charge 1pC --gamma 2 --sigma-z 1um box.nc
    refused 2 'cannot apply' loadbeam --file list.txt --gamma 2 box.nc
    refused 2 'must be 1 or more' loadbeam --test --gamma 0.5 --sigma-z 1um box.nc
}

@test "test particles make no field, and ballistic ones feel none" {
    line | loadfield --Ez 1e10 -o box.nc
    bunch=(--charge 0.01C/m2 --gamma 2 --sigma-z 1um --count 100)
    loadbeam "${bunch[@]}" --test box.nc | pic-step --until 3um -o test.nc
    [[ $(values test.nc 'max(Ez)-min(Ez)') == 0 ]]
    below "$(values test.nc 'max(beam_uz)')" 1.7
    loadbeam "${bunch[@]}" --ballistic box.nc | pic-step --until 3um -o ballistic.nc
    above "$(values ballistic.nc 'max(Ez)-min(Ez)')" 1e8
    near "$(values ballistic.nc 'min(beam_uz)')" 'sqrt(3)' 1e-15
}

@test "loadfield adds a field at the points where it lies" {
    line --boundary periodic | loadfield --Ex '1e9*sin(2*pi*z/lambda)' --By '1e9/c*sin(2*pi*z/lambda)' |
        pic-step --until lambda/4 -o wave.nc
    near "$(values wave.nc 'Ex(0)')" -1e9 1e-8
    refused 2 'give one or more of --Ex' loadfield --external wave.nc
    refused 1 'Ey: the formula is infinite' loadfield --Ey 1/z wave.nc
}

@test "an external field does its work on a ballistic particle, past a restart and with a window" {
    printf 'z w\n30e-6 1\n' >one.txt
    line | loadbeam --ballistic --file one.txt | loadfield --external --Ez '-5e11*max(0, 1-abs(z-40*um)/(20*um))' |
        loadfield --external --Ez 't<0 ? 1e15 : 0' | pic-step --window --until 20um | pic-step --until 50um -o end.nc
    near "$(pic-stats --of beam end.nc | last mean_energy)" '1.602176634e-19 * 5e11 * 17.5e-6' 1e-3
    below "$(values end.nc 'max(abs(Ez))')" 1
}

@test "every pusher circles in an external magnetic field at the cyclotron frequency" {
    printf 'z ux\n20e-6 0.75\n' >one.txt
    line | loadbeam --test --file one.txt | loadfield --external --Bz 1000 -o start.nc
    for pusher in higuera-cary boris boris2 boris4 boris8; do
        pic-step --pusher $pusher --dt 0.1fs --steps 100 start.nc -o $pusher.nc
        near "$(values $pusher.nc 'atan2(beam_uy,beam_ux)')" '1.75882001e11 * 1000 / 1.25 * 9.95e-15' 1e-4
    done
    differ boris.nc boris2.nc
    differ boris.nc higuera-cary.nc
}

@test "a mirror at either end stays on zero, and the emittance is that of the whole bunch" {
    for half in '--x=-4um:0 --boundary=x=absorb:mirror' '--x=0:4um --boundary=x=mirror:absorb'; do
        read -ra options <<<"$half"
        mkgrid "${options[@]}" --dx 0.3um --z 0:8um --dz 0.5um |
            loadbeam --charge 2e-6C/m --gamma 100 --sigma-z 0.5um --sigma-r 0.3um --emittance 1um | pic-stats --of beam >stats.tsv
        near "$(last charge <stats.tsv)" -1e-6 1e-9
        near "$(last emittance_x <stats.tsv)" 1e-6 0.04
    done
}

# σ² = σ0² + (ε·distance/(γ·σ0))², and the emittance stays.
@test "a bunch with --focus comes to its waist there, in 2D and in a cylinder" {
    width() { pic-slice --table --keep beam "$1" | column x | awk '{ sum += $1^2 } END { print sqrt(sum / NR) }'; }
    bunch=(--test --gamma 100 --sigma-z 1um --sigma-r 1um --emittance 2um --center 0 --count 20000 --focus 100um)
    for across in '--x -20um:20um --dx 4um' '--r 0:20um --dr 4um'; do
        read -ra box <<<"$across"
        mkgrid "${box[@]}" --z -12um:12um --dz 4um --layer 8 | loadbeam "${bunch[@]}" -o start.nc
        near "$(width start.nc)" 'sqrt(5) * 1e-6' 0.015
        near "$(pic-stats --of beam start.nc | last emittance_x)" 2e-6 0.02
        pic-step --window --until 100um start.nc -o waist.nc
        near "$(width waist.nc)" 1e-6 0.015
    done
    line -o line.nc
    refused 1 '--focus cannot apply in 1D' loadbeam "${bunch[@]}" line.nc
    refused 2 'without --emittance' loadbeam --test --gamma 100 --sigma-z 1um --sigma-r 1um --focus 1mm line.nc
}
