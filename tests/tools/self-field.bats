load ../helpers
load self-field

square() { mkgrid --x -16um:16um --z -16um:16um --dx 0.5um --dz 0.5um "$@"; }

# bats test_tags=long
@test "a charge has its boosted field in any direction in 2D, and between any walls" {
    square -o box.nc
    for charge in 1,-8,0,3,100,0,0 1,6,0,8,0,0,-10000 1,-6,0,-4,6,0,8 1,5,0,-4,-1,0,1.5 1,-6,0,-4,0,100,0 1,-6,0,-4,3,5,-2; do
        solve 2 $charge <box.nc
    done
    square --stretch x=1.5:4um:4um | solve 2 1,-2,0,-4,6,0,8
    mkgrid --x 0:16um --z -16um:16um --dx 0.5um --dz 0.5um --boundary x=mirror:absorb | solve 2 1,8,0,-8,-3,0,8 1,-8,0,-8,3,0,8
    mkgrid --x 0:16um --z 0:16um --dx 0.5um --dz 0.5um --boundary x=mirror:absorb,z=conductor:absorb |
        solve 2 1,8,0,6,-1,1,-2 '1,-8,0,6,1,1,-2 -1,8,0,-6,-1,1,2 -1,-8,0,-6,1,1,2'
    mkgrid --x -16um:16um --z 0:16um --dx 0.5um --dz 0.5um --boundary z=conductor:absorb | solve 2 1,6,0,5,0,0,-1 -1,6,0,-5,0,0,1
    all_within 0.005
}

@test "a sheet of charge has its boosted field in 1D, and a ball in 3D" {
    for charge in 1,0,0,-4,100,0,0 1,0,0,5,1,-2,3; do
        mkgrid --z -16um:16um --dz 0.5um | solve 1 $charge
    done
    mkgrid --z 0:16um --dz 0.5um --boundary z=conductor:absorb | solve 1 1,0,0,8,1,2,-1 -1,0,0,-8,1,2,1
    mkgrid --x -6um:6um --y -6um:6um --z -6um:6um --dx 0.5um --dy 0.5um --dz 0.5um --layer 8 -o box.nc
    solve 3 1,1,-1,0,0,-100,0 <box.nc
    solve 3 1,-1,1,0.5,6,3,-5 <box.nc
    all_within 0.005
}

# bats test_tags=long
@test "a charge has its boosted field in a periodic box, and between two conductors" {
    # The charges are a neutral pair, whose images fade quickly.
    images() {
        awk -v mirrored="$1" 'BEGIN { for (n = -12; n <= 12; n++) for (s = 1; s >= (mirrored ? -1 : 1); s -= 2) if (n || s < 0)
            printf "%d,%g,0,0,%d,0,2 %d,%g,0,3,%d,0,2 ", s, 10 * s + 32 * n, s, -s, 10 * s + 32 * n, s }'
    }
    pair() { gaussians 2 1,10,0,0,1,0,2 >one.txt && gaussians 2 1,10,0,3,1,0,2 >other.txt &&
        loadbeam --particle positron --file one.txt | loadbeam --name other --file other.txt | poisson -o "$1"; }
    mkgrid --x 0:32um --z -40um:40um --dx 0.5um --dz 0.5um --boundary x=periodic | pair periodic.nc
    mkgrid --x 0:16um --z -20um:20um --dx 0.5um --dz 0.5um --boundary x=conductor | pair conductors.nc
    echo "periodic.nc 3 1,10,0,0,1,0,2 -1,10,0,3,1,0,2 $(images 0)" >cases
    echo "conductors.nc 3 1,10,0,0,1,0,2 -1,10,0,3,1,0,2 $(images 1)" >>cases
    all_within 0.01
}

# bats test_tags=long
@test "the field travels with the charge" {
    for charge in 1,-8,0,3,100,0,0 1,6,0,8,0,0,-100 1,-6,0,-4,6,0,8 1,-6,0,-4,0.1,0,0.05; do
        square | solve 2 $charge
    done
    mkgrid --z -16um:16um --dz 0.5um | solve 1 1,0,0,-4,1,2,3
    mv cases starts
    while read -r state _ charge; do
        pic-step --until 16um "$state" -o "later-$state"
        # Near a side wall, an oblique field lacks the part that would have to come in from outside.
        echo "later-$state $([[ $charge == *,6,0,8 ]] && echo 4 || echo 99) $charge" >>cases
    done <starts
    all_within 0.01
}

@test "groups that go different ways get their own fields, as one species or as several, and only once" {
    charges=('1,-6,0,-4,6,0,8' '2,5,0,0,0,0,-30' '1,5,0,0,0,0,30' '1,0,0,6,0,0,0')
    square | solve 2 "${charges[*]}"
    square -o apart.nc
    for n in 0 1 2 3; do
        gaussians 2 "${charges[n]}" >part.txt
        loadbeam --name part$n --particle proton --file part.txt apart.nc -o apart.nc
        ((n == 0 || n == 2)) || poisson apart.nc -o apart.nc
    done
    echo "apart.nc 99 ${charges[*]}" >>cases
    all_within 0.005
    poisson apart.nc | pic-diff - apart.nc
}

# 1 fC/m in the Gaussian of the other tests.
rod() {
    loadplasma --density "$(calc "$1 * 1e-15 / 1.602176634e-19 / (2 * pi * 1e-12)")m-3" --profile 'exp(-((x-3*um)^2+z^2)/(2*um^2))' "${@:2}"
}

@test "a bare drifting plasma gets its field, also over ions at rest that cancel some or all of its charge" {
    square -o box.nc
    rod 1 --bare --drift 0,0,100 <box.nc | poisson -o alone.nc
    rod 1 --bare --drift 2,0,1 <box.nc | rod 0.5 --bare --particle proton | poisson -o half.nc
    rod 0.5 --bare --particle proton <box.nc | poisson | rod 1 --bare --drift 2,0,1 | poisson -o later.nc
    rod 1 --bare --drift 2,0,1 <box.nc | rod 1 --bare --particle proton --immobile | poisson -o wire.nc
    printf '%s\n' 'alone.nc 99 -1,3,0,0,0,0,100' {half,later}'.nc 99 -1,3,0,0,2,0,1 0.5,3,0,0,0,0,0' \
        'wire.nc 99 -1,3,0,0,2,0,1 1,3,0,0,0,0,0' >cases
    all_within 0.005
    for state in alone half wire; do
        poisson $state.nc | pic-diff - $state.nc
    done
}

@test "a drifting plasma that fills the box has the field of a current sheet" {
    plane | loadplasma --density 1e18cm-3 --bare --drift 0,0,10000 | poisson | pic-slice --table --at x=2.4um,z=4um >point.tsv
    near "$(last Ex <point.tsv)" '-1.602176634e-19 * 1e24 * 2.4e-6 / 8.8541878128e-12' 0.005
    near "$(last By <point.tsv)" '-1.602176634e-19 * 1e24 * 2.4e-6 / 8.8541878128e-12 / c' 0.005
}

@test "a neutral plasma stays without a field, and a thermal one at rest without B" {
    plane | loadplasma --density 0.01nc --drift 1,0,1 --random -o neutral.nc
    poisson neutral.nc | pic-diff - neutral.nc
    plane --boundary periodic | loadplasma --density 0.01nc --drift 1,0,1 --bare | loadplasma --density 0.01nc --particle proton --bare -o uniform.nc
    poisson uniform.nc | pic-diff - uniform.nc
    plane | loadplasma --density 0.01nc --bare --temperature 100keV --random | poisson -o hot.nc
    [[ $(values hot.nc 'max(abs(By))') == 0 ]]
}

@test "a state that NCO has edited gets the field of its new charges" {
    square -o box.nc
    rod 1 --bare <box.nc -o pushed.nc
    edit pushed.nc 'electrons_ux=0*electrons_ux-3;electrons_uz=0*electrons_uz+1'
    rod 1 --bare --drift 2,0,0 <box.nc | poisson -o heavier.nc
    edit heavier.nc 'electrons_w=1.25*electrons_w'
    rod 1 --drift 2,0,0 <box.nc -o stripped.nc
    edit stripped.nc 'background=0*background'
    for state in pushed heavier stripped; do
        poisson $state.nc -o $state.nc
    done
    printf '%s\n' 'pushed.nc 99 -1,3,0,0,-3,0,1' 'heavier.nc 99 -1.25,3,0,0,2,0,0' 'stripped.nc 99 -1,3,0,0,2,0,0' >cases
    all_within 0.005
}

@test "the field of an oblique charge is the same for any number of threads" {
    gaussians 2 1,-6,0,-4,1,0,2 >charge.txt
    square | loadbeam --file charge.txt -o charge.nc
    OMP_NUM_THREADS=1 poisson charge.nc -o one.nc
    OMP_NUM_THREADS=3 poisson charge.nc | pic-diff - one.nc
}
