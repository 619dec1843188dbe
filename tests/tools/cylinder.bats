load ../physics/cylinder

tube() { mkgrid --r 0:8um --dr 0.5um --z 0:10um --dz lambda/8 --layer 8 "$@"; }
cube() { mkgrid --x -8um:8um --dx 0.5um --y -8um:8um --dy 0.5um --z 0:10um --dz lambda/8 --layer 8; }

# as_in_3d TOLERANCE FILE FILE: the L2 distance of E and c·B in a plane beside the axis, within r = 7 um.
as_in_3d() {
    local state distance
    for state in "$2" "$3"; do
        pic-slice --table --keep Ex,Ey,Ez,Bx,By,Bz --at y=1um --where 'r < 7*um' "$state" | columns Ex Ey Ez Bx By Bz |
            awk '{ for (i = 1; i <= 6; i++) print $i * (i > 3 ? 299792458 : 1) }' >"$state.txt"
    done
    distance=$(paste "$2.txt" "$3.txt" | l2_error)
    echo "distance $distance"
    below "$distance" "$1"
}

# bats test_tags=long
@test "a pulse of any polarisation or twist is that of a 3D grid, and has its energy" {
    for options in '--polarization x' '--polarization 30deg --focus 8um' '--polarization left --laguerre 0,1' \
        '--polarization y --laguerre 1,-2 --chirp 10fs2' '--polarization right --angle 180deg'; do
        read -ra pulse <<<"--energy 1mJ --waist 2.2um --length 1.3um --center 5um $options"
        tube --modes 4 | loadlaser "${pulse[@]}" -o round.nc 2>messages
        cube | loadlaser "${pulse[@]}" -o square.nc
        as_in_3d 1e-3 round.nc square.nc
        near "$(centroid round.nc | last energy)" 1e-3 1e-3
        below "$(pic-stats round.nc | last gauss_error)" 1e-10
    done
}

@test "what the modes cannot hold of a pulse gets a warning with its share, or is refused" {
    tube -o two.nc
    # The two circular parts of a twisted pulse have m = 0 and m = 2.
    loadlaser --energy 1mJ --waist 2um --length 1.3um --laguerre 0,1 two.nc -o half.nc 2>messages
    grep -F "50% of the pulse's energy lies in modes above m = 1, and is lost; give mkgrid --modes 3" messages
    near "$(centroid half.nc | last energy)" 0.5e-3 0.01
    loadlaser --energy 1mJ --waist 2um --length 1.3um --angle 5deg two.nc -o oblique.nc 2>messages
    near "$(grep -o '[0-9.]*%' messages | tr -d %)" "100 - $(centroid oblique.nc | last energy) / 1e-5" 0.05
    tube --modes 1 -o one.nc
    refused 1 'give mkgrid --modes 2' loadlaser --a0 1 --waist 2um --length 1.3um one.nc
    refused 1 'a cylinder cannot hold a plane wave' loadlaser --a0 1 --length 1.3um two.nc
}

# bats test_tags=long
@test "eight modes hold an oblique pulse, whose centroid moves across the axis" {
    tube --modes 8 | loadlaser --energy 1mJ --waist 2um --length 1.3um --angle 5deg 2>messages |
        pic-step --window --until 2um --every 2um | centroid >path.tsv
    [[ ! -s messages ]]
    near "$(calc "($(last x <path.tsv) - $(first x <path.tsv)) / ($(last z <path.tsv) - $(first z <path.tsv))")" 'sin(pi / 36) / cos(pi / 36)' 0.01
    below "$(last y <path.tsv)" 1e-12
}

@test "an antenna in a cylinder sends the pulse that is loaded whole" {
    pulse=(--energy 1mJ --waist 2.2um --length 1.3um --polarization left --focus 6um --center -3um)
    tube | loadlaser "${pulse[@]}" --antenna 2um | pic-step --until 9um -o sent.nc
    tube | loadlaser "${pulse[@]:0:10}" --center 6um -o whole.nc
    below "$(pic-stats sent.nc | last gauss_error)" 1e-10
    near "$(centroid sent.nc | last energy)" "$(centroid whole.nc | last energy)" 2e-3
    below "$(calc "$(centroid sent.nc | last z) - 6e-6")" 0.05e-6
}

# bats test_tags=long
@test "a uniform plasma is flat on the axis and feeds no mode, for 1 to 6 modes" {
    for modes in 1 2 3 4 5 6; do
        pipe --modes $modes | loadplasma --density 1e18cm-3 --drift 0,0,0.1 | pic-step --steps 2 -o plasma.nc
        for place in x=0 y=0 z=1um; do
            pic-slice --table --keep electrons_density --at $place --where 'r < 3.5*um' plasma.nc | column electrons_density >density.txt
            below "$(worst_deviation 1e24 <density.txt)" 1e-3
        done
        # Its current makes the field: Ez = e·n·v·t/ε0.
        below "$(pic-slice --table --keep Ez --at y=0 --where 'r < 1*um' plasma.nc | column Ez |
            worst_deviation "1.602176634e-19 * 1e24 * c * 0.1 / sqrt(1.01) * $(centroid plasma.nc | last time) / 8.8541878128e-12")" 2e-3
        for ((m = 1; m < modes; m++)); do
            below "$(mode_energy plasma.nc $m)" "1e-20 * $(mode_energy plasma.nc 0)"
        done
    done
    near "$(pic-stats plasma.nc | last charge)" '-1.602176634e-19 * 1e24 * pi * 16e-12 * 3.2e-6' 1e-6
}

@test "it is flat with every shape and any number of rings" {
    for shape in 1 2 3 4; do
        for rings in 1 3 9; do
            pipe | mkbanded --shape $shape | loadplasma --density 1e18cm-3 --ppc $rings,3,1 |
                pic-slice --table --keep electrons_density --at y=0,z=0 --where 'r < 3.5*um' | column electrons_density >density.txt
            below "$(worst_deviation 1e24 <density.txt)" 1e-3
        done
    done
}

# The mode 1 carries it. The shape's error at the axis does not cancel there as it does elsewhere.
@test "a uniform current across the axis is flat to 2% on it" {
    mkgrid --r 0:30um --dr 1um --z 0:4um --dz 1um --boundary r=conductor,z=periodic |
        loadplasma --density 1e12cm-3 --drift 0.001,0,0 | pic-step --dt 0.001um --steps 1 -o current.nc
    for place in x=0 y=0; do
        pic-slice --table --keep Ex --at $place --where 'r < 10*um' current.nc | column Ex >field.txt
        below "$(worst_deviation '1.602176634e-19 * 1e18 * 0.001 * 1e-9 / 8.8541878128e-12' <field.txt)" 0.02
    done
}

@test "too few particles around the axis are refused" {
    pipe --modes 3 -o three.nc
    refused 1 '3 modes need 5 or more' loadplasma --density 1e18cm-3 --ppc 2,4,1 three.nc
    refused 1 'a cylinder takes three' loadplasma --density 1e18cm-3 --ppc 2,2 three.nc
}

@test "a profile that is not round goes into its modes, or gets a warning with the share that is lost" {
    pipe | loadplasma --density 1e18cm-3 --profile '1 + y/(8*um)' 2>messages -o tilted.nc
    [[ ! -s messages ]]
    near "$(pic-slice --table --keep electrons_density --at x=1um,y=-2um,z=1um tilted.nc | last electrons_density)" 0.75e24 2e-3
    # The mean square of 1 + cos 2θ is 1 + 1/2.
    pipe | loadplasma --density 1e18cm-3 --profile '1 + (x^2 - y^2)/(r^2 + 1e-30)' 2>messages -o lobes.nc
    grep -F '33% of the squared density lies in modes above m = 1' messages
}

@test "a thin shell, a measured map and random places give the plasma its charge" {
    near "$(pipe | loadplasma --density 1e18cm-3 --profile 'abs(r - 2.03*um) < 0.01*um' | pic-stats | last charge)" \
        '-1.602176634e-19 * 1e24 * 2 * pi * 2.03e-6 * 0.02e-6 * 3.2e-6' 1e-5
    printf '%s %s %s\n' r z n 0 0 1 0 4e-6 1 4e-6 0 0 4e-6 4e-6 0 >cone.txt
    for options in --ppc=4,4,1 --random; do
        near "$(pipe --stretch r=2:1um:1um | loadplasma --density 1e18cm-3 --profile-file cone.txt $options | pic-stats | last charge)" \
            '-1.602176634e-19 * 1e24 * pi * 16e-12 / 3 * 3.2e-6' 2e-3
    done
}

@test "electrons and ions on different lattices start neutral, and stay so in a window" {
    tube | loadplasma --density 1e18cm-3 --ramp 2um:0,6um:1 --ppc 2,4,2 |
        loadplasma --particle proton --name ions --density 1e18cm-3 --ramp 2um:0,6um:1 --ppc 1,3,1 |
        poisson | pic-step --window --until 4um -o neutral.nc
    below "$(pic-stats neutral.nc | last gauss_error)" 1e-10
    # A cell of electrons alone would have e·n·dr/ε0 = 9 GV/m.
    below "$(values neutral.nc 'abs(Er)' -d r_half,0,11 -d z,4e-6,13e-6 | largest)" 9e7
}

@test "loadfield takes Cartesian components, and says what share of them is lost" {
    pipe | loadfield --Ex '1e9*exp(-(r/um)^2)' --Bz 'y/um' -o fields.nc 2>messages
    [[ ! -s messages ]]
    pic-slice --table --keep Ex,Ey,Bz --at x=0.6um,y=-0.8um,z=1um fields.nc >point.tsv
    near "$(last Ex <point.tsv)" '1e9 * exp(-1)' 1e-4
    below "$(last Ey <point.tsv)" 1e5
    near "$(last Bz <point.tsv)" -0.8 1e-4
    pipe | loadfield --Ez '(r < 2.9*um) * (r^2 + x^2 - y^2)/um^2' -o lobes.nc 2>messages
    grep -F "33% of the fields' energy lies in modes above m = 1" messages
}

# In a uniform Bz, u = 0.5 circles with the radius m·c·u/(e·B) = 1 um, and this circle goes through the axis.
@test "a particle circles through the axis, in an external field or in that of the grid, in either precision" {
    printf '%s\n' 'x y z ux uy uz' '2e-6 0 1e-6 0 0.5 0' >electron.txt
    for options in '--external/double' '--external/single' '/double'; do
        # shellcheck disable=SC2086 # it may be empty
        pipe | loadbeam --test --file electron.txt | loadfield --Bz "0.5 * 510998.95 / c / um" ${options%/*} |
            pic-step --precision "${options#*/}" --dt "$(calc 'pi * sqrt(5) / 200')um" --steps 300 | pic-slice --table --keep beam >end.tsv
        near "$(last x <end.tsv)" 1e-6 1e-3
        near "$(last y <end.tsv)" -1e-6 1e-3
    done
}

# bats test_tags=long
@test "a bunch beside the axis has the field of a 3D grid, or a warning with the share that is lost" {
    bunch=(--charge 10pC --gamma 3 --sigma-z 0.8um --sigma-r 1um --count 20000)
    cube | loadbeam "${bunch[@]}" | pic-export -o 'bunch%T.h5'
    for shift in 0,0,0 0.5um,0.5um,0; do
        tube --modes 6 | loadbeam --file bunch0.h5 --shift $shift 2>messages | poisson -o round.nc
        [[ ! -s messages ]]
        cube | loadbeam --file bunch0.h5 --shift $shift | poisson -o square.nc
        as_in_3d 0.02 round.nc square.nc
    done
    near "$(centroid --of beam round.nc | last y)" "$(centroid --of beam square.nc | last y)" 1e-9
    tube | loadbeam --file bunch0.h5 --shift 2um,0,0 -o aside.nc 2>messages
    grep -E "[0-9]% of the bunch's squared density lies in modes above m = 1" messages
}

@test "a bunch at rest has Coulomb's field in an open cylinder" {
    tube | loadplasma --density 1e18cm-3 --bare --profile 'exp(-(r^2 + (z - 4*um)^2)/um^2)' | poisson -o ball.nc
    for state in "cat" "pic-step --steps 20"; do
        $state <ball.nc | pic-slice --table --keep Ex,Ez --at x=7um,y=0,z=9um >point.tsv
        near "$(last Ex <point.tsv)" '-1.602176634e-19 * 1e24 * pi^1.5 * 1e-18 / (4 * pi * 8.8541878128e-12) * 7e-6 / 74e-12^1.5' 0.01
    done
}

# A pulse, a warm plasma and a bunch, on a stretched grid.
busy() {
    tube --stretch r=2:3um:3um | loadlaser --a0 1 --waist 2.5um --length 1.3um --polarization 30deg |
        loadplasma --density 0.005nc --temperature 1keV --ramp 4um:0,6um:1 |
        loadbeam --charge 1pC --gamma 50 --sigma-z 0.3um --sigma-r 0.3um --emittance 1um --center 2um --count 500 | poisson
}

@test "a cylinder restarts exactly and gives the same on any number of threads, in each precision and propagator" {
    busy >start.nc
    for options in '' '--precision single' '--propagator split:6' '--substeps 2'; do
        read -ra settings <<<"--window $options"
        pic-step "${settings[@]}" --steps 24 start.nc -o "whole$options.nc"
        OMP_NUM_THREADS=3 pic-step "${settings[@]}" --steps 11 start.nc | OMP_NUM_THREADS=2 pic-step --steps 13 | pic-diff - "whole$options.nc"
        below "$(apart "whole$options.nc" whole.nc Ex)" "$([[ $options == *substeps* ]] && echo 1e-3 || echo 1e-4)"
    done
    below "$(pic-stats whole.nc | last gauss_error)" 1e-10
    differ whole.nc start.nc
    grep -w Et differences.tsv
}

# bats test_tags=long
@test "statistics, spectra and slices of a cylinder are those of a 3D run" {
    for grid in tube cube; do
        $grid | loadlaser --a0 1 --waist 2.2um --length 1.3um |
            loadbeam --charge 1pC --energy 20MeV --energy-spread 5% --sigma-z 0.3um --sigma-r 0.5um --emittance 1um --count 500 -o $grid.nc
        pic-stats --of beam $grid.nc >$grid.stats
        pic-slice --keep beam,Ex --at y=0 $grid.nc | pic-stats --of beam >$grid.sliced
        spectrum --of beam $grid.nc | grep '^[0-9]' | cut -f 2- | tr '\t' '\n' >$grid.energies
        spectrum --table $grid.nc | grep '^[-0-9]' | awk '{ print $NF }' >$grid.waves
    done
    for name in charge mean_energy emittance_x emittance_y; do
        near "$(last $name <tube.stats)" "$(last $name <cube.stats)" 1e-9
        near "$(last $name <tube.sliced)" "$(last $name <cube.stats)" 1e-5
    done
    near "$(last charge <tube.stats)" -1e-12 1e-9
    below "$(paste tube.energies cube.energies | l2_error)" 1e-9
    below "$(paste tube.waves cube.waves | l2_error)" 1e-3
    [[ $(pic-slice --table --keep Ex --at y=0 tube.nc | first x) == -8e-06 ]]
    destagger tube.nc -o nodes.nc
    below "$(apart nodes.nc tube.nc Ex)" 1e-12
}

@test "a cylinder is drawn in any plane, and pic-dispersion and mkbanded describe it" {
    busy >start.nc
    pic-plot --of electrons --field Ex start.nc -o side.png
    pic-plot --field Ez --cut xy --at z=5um start.nc -o across.png
    pic-plot --of beam --x y --y uy start.nc -o phase.png
    [[ -s side.png && -s across.png && -s phase.png ]]
    # Along the axis, a wave has the dispersion of any other grid.
    for grid in tube cube; do
        $grid | pic-step --courant 0.5 --steps 0 | pic-dispersion | column group_error >$grid.txt
    done
    cmp tube.txt cube.txt
    mkbanded --print diff_to_half_r start.nc >matrix.tsv
    [[ $(column mode <matrix.tsv | sort -u | xargs) == '0 1' ]]
}

# bats test_tags=long
@test "the largest step that a cylinder allows is stable in every mode" {
    for modes in 1 2 6; do
        mkgrid --r 0:2um --dr 0.2um --z 0:4um --dz 1um --modes $modes --boundary r=conductor,z=periodic |
            loadfield --Ez 'sin(1e13*x*y + 1e7*x + 3e13*x^2)' --Bz 'sin(1e13*x*y + 1e7*y + 7e13*y^2)/c' -o noise.nc 2>/dev/null
        refused 1 'unstable' pic-step --courant 5 --steps 1 noise.nc
        limit=$(grep -o -- '--courant [0-9.]*[0-9]' refused.err | tail -n 1)
        below "$(pic-step --courant "${limit#* }" --steps 1000 --every-steps 1000 noise.nc | field_left)" 1.01
    done
}

@test "what a cylinder cannot do is refused with the reason" {
    pipe -o pipe.nc
    refused 2 'has no --x or --y' mkgrid --r 0:4um --dr 1um --x 0:4um --dx 1um --z 0:4um --dz 1um
    refused 2 'r starts on the axis' mkgrid --r -4um:4um --dr 1um --z 0:4um --dz 1um
    refused 2 '--modes needs a cylinder' mkgrid --z 0:4um --dz 1um --modes 3
    refused 2 'must be absorb or conductor' mkgrid --r 0:4um --dr 1um --z 0:4um --dz 1um --boundary periodic
    refused 1 'which a cylinder lacks' mkbanded --spectral pipe.nc
    refused 1 "only the continuity correction 'exact'" mkbanded --continuity none pipe.nc
    refused 1 'the grid has no such axis' mkbanded --order x=4 pipe.nc
    refused 1 'which a cylinder lacks' pic-step --propagator psatd --steps 1 pipe.nc
    refused 1 'cannot be supersampled' pic-step --supersample --steps 1 pipe.nc
    refused 1 'cannot be supersampled' supersample pipe.nc
}
