load ../helpers

# A command, and then for each of its options a change that brings it in. A / cuts what it replaces from what it adds.
changes() {
    cat <<'LIST'
mkgrid --x 0:4um --dx 1um --y 0:4um --dy 1um --z 0:4um --dz 1um --layer 8
  --x 0:4um/--x 0:5um; --y 0:4um/--y 0:5um; --z 0:4um/--z 0:5um; --dx 1um/--dx 2um; --dy 1um/--dy 2um; --dz 1um/--dz 2um
  --dx 1um/--nx 3; --dy 1um/--ny 3; --dz 1um/--nz 3; /--wavelength 1um; /--boundary x=mirror; /--stretch x=2:0:4um; --layer 8/--layer 9
mkgrid --r 0:4um --dr 1um --z 0:4um --dz 1um
  --r 0:4um/--r 0:5um; --dr 1um/--dr 0.5um; --dr 1um/--nr 5; /--modes 3
mkbanded box.nc
  /--order 12; /--enhance 2; /--spectral; /--filter none; /--shape 1; /--compensate off; /--continuity none
loadlaser --a0 1 --waist 1.5um --length 1um cube.nc
  --a0 1/--a0 2; --a0 1/--intensity 1e17W/cm2; --a0 1/--energy 1mJ; --waist 1.5um/--waist 1.6um; --length 1um/--length 0.9um
  --length 1um/--duration 3fs; /--center 3um; /--focus 3um; /--wavelength 1um; /--polarization y; /--phase 1rad; /--angle 5deg
  /--laguerre 0,1; /--chirp 1fs2; /--antenna 1um
loadplasma --density 0.01nc --temperature 1eV box.nc
  /--name a; /--particle proton; /--charge-state 2 --mass 4u; --density 0.01nc/--density 0.02nc; /--ramp 0:0,1um:1; /--profile 2
  /--profile-file ramp.txt; /--ppc 9; /--random; /--seed 1; --temperature 1eV/--temperature 2eV; /--drift 0,0,1; --temperature 1eV/--immobile; /--bare
loadplasma --density 0.01nc --element N box.nc
  --element N/--element O; --element N/--gas N2; /--preionize 20eV; /--electrons freed
loadbeam --charge 1pC --gamma 9 --sigma-z 0.5um --sigma-r 0.5um box.nc
  /--name a; /--particle proton; /--charge-state 2 --mass 4u; --charge 1pC/--charge 2pC; --gamma 9/--gamma 8; --gamma 9/--energy 9MeV
  /--energy-spread 1%; --sigma-z 0.5um/--sigma-z 0.4um; --sigma-r 0.5um/--sigma-r 0.4um; /--emittance 0.1um; /--emittance 0.1um --focus 9um; /--center 3um; /--count 9
  /--seed 1; /--test; /--ballistic
loadfield --Ex 1 box.nc
  --Ex 1/--Ex 2; /--Ey 1; /--Ez 1; /--Bx 1; /--By 1; /--Bz 1; /--external
poisson charged.nc
  /--tolerance 2; /--grounded
pic-step --steps 2 charged.nc
  --steps 2/--steps 3; --steps 2/--until 1fs; /--dt 0.1fs; /--courant 0.4; /--every 0.1fs; /--every-steps 1; /--keep Ex; /--at x=0; /--stride 2
  /--where id==1; /--window; /--propagator split:6; /--source constant; /--pusher boris; /--supersample; /--substeps 2; /--precision single
pic-step --steps 2 lit.nc
  /--boost 2
LIST
}

# These show in other files or on standard error, or need a file of another program, and have tests of their own.
elsewhere=' --backup-every --checkpoint --checkpoint-every --checkpoint-steps --continue --device --max-walltime --timings --print --fold --file --of --shift '

# bats test_tags=long
@test "every option of the tools that make a state changes it" {
    plane --boundary periodic -o box.nc
    mkgrid --x -4um:4um --y -4um:4um --z 0:8um --nx 16 --ny 16 --dz lambda/8 --layer 8 -o cube.nc
    plane | loadlaser --a0 1 --waist 1.2um --length 1um | loadplasma --density 0.01nc --bare -o charged.nc
    line | loadlaser --a0 1 --length 2um -o lit.nc
    printf 'z n\n0 0\n1e-6 1\n' >ramp.txt
    while IFS= read -r line; do
        if [[ $line != ' '* ]]; then
            command=$line
            eval "$command" >usual.nc
            continue
        fi
        IFS=';' read -ra list <<<"$line"
        for change in "${list[@]}"; do
            read -r old <<<"${change%%/*}"
            eval "${command/"$old"/} ${change#*/}" >changed.nc
            differ usual.nc changed.nc || { echo "$command: $change changes nothing" && false; }
            echo " ${change#*/} " >>"${command%% *}.tried"
        done
    done < <(changes)
    for tried in *.tried; do
        for option in $("${tried%.tried}" --help | grep -o '^  --[A-Za-z0-9-]*' | grep -v 'help\|version'); do
            [[ $elsewhere == *" $option "* ]] || grep -qF -- " $option " "$tried" || { echo "$option is not tried" && false; }
        done
    done
}

# The same for the tools that read a state.
reading_changes() {
    cat <<'LIST'
centroid run.nc
  /--of beam
pic-stats run.nc
  /--of beam
pic-stats --of beam run.nc
  /--min-energy 4MeV
spectrum run.nc
  /--field Ez; /--plane; /--of beam; /--at x=1um
spectrum --plane run.nc
  /--table
spectrum --of beam run.nc
  /--bins 9; /--min-energy 1MeV; /--max-energy 9MeV
pic-slice --table run.nc
  /--frame 0; /--keep Ez; /--at x=0; /--stride 2; /--where 'x>0'
pic-slice --keep Ex run.nc
  /--precision single; /--table
pic-dispersion --wavelength 1um --distance 1mm box.nc
  --wavelength 1um/--wavelength 2um; --distance 1mm/--distance 2mm; /--tolerance 0.1
pic-plot --format svg run.nc
  /--field Ez; /--of beam; /--cut z; /--log; /--range 0:1e12; /--title a; --format svg/--format png
pic-plot --format svg --of beam --x z --y uz run.nc
  --x z/--x x; --y uz/--y ux; /--where 'uz>9'
pic-plot --format svg --cut z run.nc
  /--at x=1um
pic-plot --format svg shots.txt
  /--by shot
centroid half.nc
  /--whole
pic-stats half.nc
  /--whole
spectrum --of electrons half.nc
  /--whole
pic-slice --table half.nc
  /--whole
LIST
}

@test "every option of the tools that read a state changes their output" {
    plane -o box.nc
    loadlaser --a0 1 --waist 1.2um --length 1um box.nc |
        loadbeam --charge 1pC --gamma 9 --energy-spread 10% --sigma-z 0.5um --sigma-r 0.5um --count 100 |
        pic-step --steps 2 --every-steps 2 -o run.nc
    mkgrid --x 0:1um --nx 4 --z 0:1um --nz 4 --boundary x=mirror | loadplasma --density 1e18cm-3 -o half.nc
    printf '%s %s %s\n' a b shot 1 1 7 2 4 8 >shots.txt
    # A history holds the command, and so differs even for an option that is ignored.
    result() {
        eval "$1" >result || return
        if [[ $(head -c 3 result) == CDF ]]; then ncdump result | sed '/:history/,/;$/d'; else cat result; fi
    }
    while IFS= read -r line; do
        if [[ $line != ' '* ]]; then
            command=$line
            result "$command" >usual
            result "$command" | cmp - usual
            continue
        fi
        IFS=';' read -ra list <<<"$line"
        for change in "${list[@]}"; do
            read -r old <<<"${change%%/*}"
            result "${command/"$old"/} ${change#*/}" >changed
            if cmp -s usual changed; then echo "$command: $change changes nothing" && false; fi
            echo " ${change#*/} " >>"${command%% *}.tried"
        done
    done < <(reading_changes)
    for tried in *.tried; do
        for option in $("${tried%.tried}" --help | grep -o '^  --[A-Za-z0-9-]*' | grep -v 'help\|version'); do
            grep -qF -- " $option " "$tried" || { echo "$option is not tried" && false; }
        done
    done
}
