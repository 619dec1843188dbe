load ../physics/boost

line_wake() { column_box | short_pulse --a0 1 | thin_plasma --temperature 10eV | witness --charge 1e-3C/m2 | poisson; }
RUN=(--window --boost 4 --until 200um --every 50um)

same_frames() {
    [[ $(ls "$1") == "$(ls "$2")" ]]
    for frame in "$1"/*; do
        pic-diff "$frame" "$2/${frame##*/}"
    done
}

@test "the frames have the steps, times and nodes of a run without a boost" {
    column_box | short_pulse --a0 1 | pic-step --steps 7 --window -o start.nc
    both 4 --steps 301 --every-steps 100 --keep Ex --stride 3
    paste <(pic-slice --table boosted.nc | columns step z) <(pic-slice --table plain.nc | columns step z) >pairs
    awk '$1 != $3 || $2 != $4 { exit 1 } END { exit NR != 5 * 84 }' pairs
    near "$(centroid boosted.nc | last time)" "$(centroid plain.nc | last time)" 1e-12
}

# bats test_tags=long
@test "every tool that reads a slice reads the frames" {
    small_wake | pic-step --window --boost 5 --until 30um -o flat.nc
    mkgrid --r 0:12um --dr 1.5um --layer 8 --z -16um:0 --dz lambda/6 | short_pulse --a0 1 --waist 5um | thin_plasma |
        witness --charge 1pC --sigma-r 1um | poisson | pic-step --window --boost 5 --until 30um -o round.nc
    for frame in flat round; do
        pic-info $frame.nc | grep 'species *beam'
        near "$(spectrum --of beam $frame.nc | last energy)" 1.602e-11 0.05
        near "$(centroid --of beam $frame.nc | last z)" 17e-6 0.01
        pic-slice --table --keep electrons_density --at x=0 $frame.nc | column electrons_density | sort -g | sed -n '1p;$p' >range
        above "$(head -n 1 range)" -1
        above "$(tail -n 1 range)" 1e25
        pic-plot --of electrons --field Ez $frame.nc -o $frame.png
        pic-export $frame.nc -o "$frame/data%T.h5"
        ncdump -h "$frame"/*.h5 | grep electrons_density
        refused 1 'only for looking at' pic-step --steps 1 $frame.nc
    done
}

@test "a run that goes on from any checkpoint writes the frames of a whole one" {
    line_wake >start.nc
    pic-step "${RUN[@]}" --checkpoint 'saved/%d.nc' --checkpoint-steps 210 start.nc -o 'whole/%d.nc'
    for n in 0 1 2; do
        pic-info saved/$n.nc | grep '[1-9] half collected'
        cp -r whole again$n
        rm again$n/4.nc
        pic-step "${RUN[@]}" saved/$n.nc -o "again$n/%d.nc"
        same_frames whole again$n
    done
    pic-info saved/0.nc | grep '300 yet to enter'
}

# bats test_tags=long
@test "the last checkpoint can be taken further, in either precision" {
    line_wake >start.nc
    for precision in double single; do
        pic-step "${RUN[@]}" --precision $precision start.nc -o "whole-$precision/%d.nc"
        pic-step --window --boost 4 --until 100um --every 50um --precision $precision --checkpoint end.nc start.nc -o "split-$precision/%d.nc"
        pic-step --until 200um --every 50um --continue end.nc -o "split-$precision/%d.nc"
        same_frames whole-$precision split-$precision
    done
    below "$(apart whole-single/4.nc whole-double/4.nc Ez)" 1e-3
}

@test "a run that is stopped leaves its state as the last frame, and the same command finishes it" {
    line_wake >start.nc
    pic-step "${RUN[@]}" start.nc -o 'whole/%d.nc'
    run -3 pic-step "${RUN[@]}" --max-walltime 1e-9s start.nc -o 'split/%d.nc'
    mv split/0.nc stopped.nc
    pic-step "${RUN[@]}" stopped.nc -o 'split/%d.nc'
    same_frames whole split
}

@test "an error leaves a checkpoint with the frames that were under way" {
    options=(--window --boost 2 --until 200um --every 50um)
    column_box | short_pulse --a0 1 | thin_plasma --profile 'abs(z - 152*um) > 0.5*um ? 1 : sqrt(-1)' -o start.nc
    run -1 pic-step "${options[@]}" --checkpoint saved.nc start.nc -o 'split/%d.nc'
    [[ $output == *'last good state'* ]]
    ncatted -a profile,electrons_species,o,c,'abs(z - 152*um) > 0.5*um ? 1 : 1' saved.nc
    ncatted -a profile,electrons_species,o,c,'abs(z - 152*um) > 0.5*um ? 1 : 1' start.nc
    pic-step "${options[@]}" saved.nc -o 'split/%d.nc'
    pic-step "${options[@]}" start.nc -o 'whole/%d.nc'
    same_frames whole split
}

# bats test_tags=long
@test "threads change no bit" {
    small_wake >start.nc
    OMP_NUM_THREADS=3 pic-step --window --boost 4 --until 60um start.nc -o three.nc
    pic-step --window --boost 4 --until 60um start.nc | pic-diff - three.nc
}

@test "a checkpoint is refused by other tools, and for frames that it has passed" {
    line_wake | pic-step "${RUN[@]}" --checkpoint '%d.nc' --checkpoint-steps 300 >/dev/null
    refused 1 'checkpoint of a boosted run' centroid 0.nc
    refused 1 'checkpoint of a boosted run' poisson 0.nc
    refused 1 'has passed a part of the frame at 30 um' pic-step --until 200um --every 30um 0.nc
    refused 1 'give the --keep' pic-step "${RUN[@]}" --keep Ez 0.nc
    refused 1 'boosted by γ = 4' pic-step --until 200um --boost 5 0.nc
    refused 1 'time step of a boosted state' pic-step "${RUN[@]}" --courant 0.3 0.nc
    refused 1 'window of a boosted state' pic-step --until 200um --window=0.5 0.nc
    ncatted -a first_time,boosted_frame,o,d,1e300 0.nc late.nc
    refused 1 'its times do not belong' pic-step "${RUN[@]}" late.nc
    edit 0.nc 'boosted_records(2) = 1e9'
    refused 1 'does not begin a record' pic-step "${RUN[@]}" 0.nc
}

@test "what a boost cannot run is refused with the reason" {
    column_box | short_pulse --a0 1 -o lit.nc
    no() { refused 1 "$1" pic-step --boost 3 --steps 1 "${@:2}"; }
    refused 2 'γ must be from 1.5' pic-step --boost 0.5 --steps 1 lit.nc
    refused 2 boost pic-step --boost fast --steps 1 lit.nc
    no 'use a Taylor propagator' --propagator split:6 lit.nc
    no supersample --supersample lit.nc
    no substeps --substeps 2 lit.nc
    column_box --boundary periodic | no 'absorbing ends'
    thin_plasma --drift 0,0,1 lit.nc | no 'drifts along z'
    thin_plasma --bare lit.nc | no 'neutral plasma'
    thin_plasma --profile '1 + t' lit.nc | no 'depends on t'
    loadplasma --density 0.01nc lit.nc | pic-step --steps 1 | no 'only behind a window'
    column_box | short_pulse --a0 1 --angle 180deg | no 'is not light that goes along +z'
    column_box | loadfield --Bz 100 | no 'loadfield --external'
    column_box | loadlaser --a0 1 --length 2um --antenna -10um | loadplasma --density 0.001nc | no 'ahead of the antenna'
    witness --charge 1e-3C/m2 lit.nc -o bunch.nc
    edit bunch.nc 'beam_uz = -beam_uz'
    no 'goes along -z' bunch.nc
    edit bunch.nc 'beam_uz = -beam_uz; beam_id(1) = beam_id(0)'
    no 'have the id' bunch.nc
    edit lit.nc 'diff_to_half_z(50, 3) = 0'
    no 'diff_to_half_z has been edited' lit.nc
}

# limit_is REASON GAMMA: of the state on standard input, whose boost `auto` takes 1/√2 of.
limit_is() {
    messages() { pic-step --window --boost "$1" --until 10mm --max-walltime 1e-9s start.nc -o stopped.nc 2>&1 || true; }
    cat >start.nc
    messages auto >auto.txt
    [[ $(<auto.txt) != *'is more than'* ]]
    near "$(sed -n "s/.*the boost is γ = \([0-9.]*\), as far as $1.*/\1/p" auto.txt)" "$2 / sqrt(2)" 0.08
    near "$(messages "$(calc "1.3 * $2")" | sed -n "s/.*is more than $1.*--boost \([0-9.]*\) would do/\1/p")" "$2" 0.08
}

@test "auto picks the γ that the set-up allows, and a larger one is warned of" {
    # A cell is 2γ² times 0.08 um long.
    column_box | short_pulse --a0 1 | loadplasma --density 0.001nc --ramp 0:0,100um:1 |
        limit_is "the plasma's shortest ramp" "$(calc 'sqrt(100 / 4 / 0.16)')"
    column_box | short_pulse --a0 1 | loadplasma --density 0.01nc | limit_is "the pulse's group velocity" 10
    column_box | loadplasma --density 0.001nc | witness --charge 1e-9C/m2 |
        limit_is "a bunch's betatron period" "$(calc 'sqrt(0.8 / sqrt(0.001) * sqrt(2 * 196.7) / 16 / 0.16)')"
    run -3 pic-step --window=0.9 --boost 15 --until 1mm --max-walltime 1e-9s <(column_box | loadplasma --density 0.001nc) -o stopped.nc
    [[ $output == *'more than a slow window allows; --boost 10 would do'* ]]
    mkgrid --r 0:20um --dr 1um --layer 8 --z -14um:0 --dz lambda/6 | short_pulse --a0 1 --waist 5.6um | limit_is "the pulse's Rayleigh length" 7
}

@test "where no boost is allowed, auto runs without one, as --boost 1 does" {
    column_box | short_pulse --a0 1 | loadplasma --density 0.3nc -o start.nc
    pic-step --steps 3 start.nc -o plain.nc
    pic-step --boost auto --steps 3 start.nc 2>messages | pic-diff - plain.nc
    grep 'allows no boost' messages
    pic-step --boost 1 --steps 3 start.nc | pic-diff - plain.nc
}

@test "trapping by a few macro-particles is warned of" {
    column_box | short_pulse --a0 4 | loadplasma --density 0.02nc --ramp 0:0,10um:2,20um:2,30um:1 -o start.nc
    pic-step --window --boost 2 --until 100um start.nc 2>&1 >/dev/null | grep 'has trapped only [0-9]* macro-particle.*--ppc'
    pic-step --window --until 60um start.nc 2>&1 >/dev/null | grep 'has trapped only [0-9]* macro-particle.*where they come from'
    line_wake | pic-step "${RUN[@]}" 2>messages >/dev/null
    [[ $(<messages) != *trapped* ]]
}

@test "a hand-over says how much of the bunch is too slow for it" {
    # In 0.001 nc a laser has γ = 31.6. Half of these electrons are slower, and half are faster.
    column_box | short_pulse --a0 0.01 | loadplasma --density 0.001nc --ppc 1 | pic-step --window --steps 1 -o start.nc
    edit start.nc 'electrons_uz(0:9)=20.0;electrons_uz(10:19)=60.0'
    pic-step --boost 2 --steps 1 start.nc 2>&1 >/dev/null | grep '50% of the fast electrons are still below uz = 31.6'
}

@test "plasma beyond the end of the run cannot stop it" {
    column_box | short_pulse --a0 0.5 -o lit.nc
    for profile in '1 - z / (300*um)' 'exp(z / (40*um))'; do
        loadplasma --density 0.001nc --ramp 0:0,50um:1 --profile "$profile" lit.nc -o start.nc
        both 3 --window --until 80um
        below "$(distance Ez)" 0.02
    done
    loadplasma --density 0.001nc --ramp -5um:0,0:1,100um:3000 lit.nc | pic-step --boost 4 --until 2um -o still.nc 2>messages
    grep 'more than the length of the box allows' messages
    [[ -z $(pic-slice --table --keep electrons --where 'z > 0' still.nc | column z) ]]
}

# bats test_tags=long
@test "a hand-over keeps a second colour and a slow bunch, and with --continue the files from before it" {
    options=(--window --every 10um --continue --checkpoint 'saved/%d.nc' --checkpoint-every 10um)
    mkgrid --z -50um:0 --dz lambda/8 | short_pulse --a0 0.2 | loadlaser --a0 0.5 --wavelength 4um --length 6um --center -25um |
        loadplasma --density 1e-5nc --ramp 0:0,10um:1 | pic-step "${options[@]}" --until 20um -o 'frames/%d.nc'
    cp -r saved before
    loadbeam --test --energy 1MeV --sigma-z 0.3um --center 18um --count 50 frames/2.nc -o start.nc
    pic-step "${options[@]}" --boost 2 --until 40um start.nc -o 'frames/%d.nc'
    near "$(centroid frames/4.nc | last energy)" "$(centroid start.nc | last energy)" 0.005
    [[ $(of_beam frames/4.nc particles) == 50 ]]
    pic-diff frames/2.nc before/2.nc
    for file in before/*; do
        cmp "$file" "saved/${file#*/}"
    done
}
