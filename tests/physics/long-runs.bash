# Runs that `make test` keeps short, and `make soak` makes in full.
load "${BASH_SOURCE[0]%/*}/../helpers"

never_rises() {
    awk 'NR > 1 && !($1 <= previous) { print "row " NR " rises to " $1; failed = 1 } { previous = $1 } END { exit failed || NR < 3 }'
}

# energy_falls_in_2d STEPS: with a PML, a window and order 32 together.
energy_falls_in_2d() {
    mkgrid --x -3um:3um --dx lambda/2 --z 0:4um --dz lambda/8 | mkbanded --order 32 |
        loadlaser --a0 1 --length 0.6um --waist 1um --polarization y |
        pic-step --window --steps "$1" --every-steps 500 | centroid | column energy | never_rises
}

# bunch_coasts DISTANCE: a weak bunch at gamma 100 keeps its field energy to 1%, in a box of 10 um.
bunch_coasts() {
    # So fast a sheet of charge has the flat field of its own slice.
    along='(abs(z-6*um)<3*um ? exp(-((z-6*um)/um)^2) : 0)'
    field="-1.602176634e-19*1e18*0.8*um/8.8541878128e-12*tanh(x/(0.8*um))*$along"
    mkgrid --x 0:6um --dx 0.2um --z 0:10um --dz 0.2um --boundary x=mirror:conductor |
        loadplasma --density 1e12cm-3 --bare --drift 0,0,100 --profile "$along/cosh(x/(0.8*um))^2" |
        loadfield --Ex "$field" --By "$field/c" | poisson | pic-step --window --until "$1" --every 10um | centroid >run.tsv
    for energy in $(column energy <run.tsv); do
        near "$energy" "$(first energy <run.tsv)" 0.01
    done
}

# The L2 error of Ez on the axis. The wake is symmetric, so half of Smilei's periodic box will do.
error_from_smilei() {
    mkgrid --x 0:20lambda --dx lambda/2 --z 0:80lambda --dz lambda/8 --boundary x=mirror |
        loadlaser --a0 2 --waist 5lambda --length 4lambda --center 14lambda --polarization y --phase -90deg |
        loadplasma --density 0.01nc --ramp 26lambda:0,36lambda:1 --ppc 2,2 |
        poisson | pic-step --until 50lambda "$@" | destagger -o wake.nc
    values wake.nc Ez -d x,0 -d z,31.99e-6,56.01e-6 >ours.txt
    column Ez <"$ROOT/pipelines/smilei/reference.tsv" >smilei.txt
    [[ $(wc -l <ours.txt) == 241 && $(wc -l <smilei.txt) == 241 ]] || return
    paste ours.txt smilei.txt | awk '{ sum += ($1 / 4.013376e12 - $2)^2; all += $2^2 } END { print sqrt(sum / all) }'
}

# gains_the_work FIELD MICRONS TOLERANCE: a 10 GeV electron does so in single precision.
gains_the_work() {
    printf 'z uz\n2e-6 20000\n' >electron.txt
    mkgrid --z 0:8um --dz 0.1um --boundary periodic | loadbeam --test --file electron.txt | loadfield --Ez "-$1" |
        pic-step --precision single --until "${2}um" | pic-slice --table --keep beam >end.tsv
    # Momenta are half a step of at most 0.1 um behind.
    near "$(calc "$(last uz <end.tsv) - 20000")" "$1 * c * $(last time <end.tsv) / 510998.95" "$3 + 0.05 / $2"
}
