# shellcheck shell=bash
# The states that bench.sh times, on standard output.

# thermal_box AXES CELLS: periodic, with cells of 0.2 c/ω. This wavelength makes c/ω one micron.
thermal_box() {
    local options=() axis
    for axis in $1; do
        options+=("--$axis" "0:$((200 * $2))nm" "--n$axis" "$2")
    done
    mkgrid --wavelength 6.283185307179586um --boundary periodic "${options[@]}"
}

# thermal AXES CELLS PER_CELL [OPTION...]: a plasma at nc and kT = 0.01 mc², with steps of 0.1/ω.
thermal() {
    thermal_box "$1" "$2" | loadplasma --density 1nc --temperature 5110eV --random --ppc "$3" "${@:4}" |
        pic-step --courant 0.5 --steps 0
}

# wakefield [closed]: 96 × 96 × 384 cells with two particles in each. A closed box has vacuum where the layers would be.
wakefield() {
    local box=(--x -24um:24um --y -24um:24um --z 0:38.4um) plasma=()
    if [[ ${1:-} == closed ]]; then
        box=(--x -32um:32um --y -32um:32um --z -1.6um:40um --boundary conductor)
        plasma=(--profile 'max(abs(x), abs(y)) < 24*um && z > 0 && z < 38.4*um')
    fi
    mkgrid "${box[@]}" --dx 0.5um --dy 0.5um --dz lambda/8 |
        loadlaser --a0 2 --waist 7um --length 4um --center 25um |
        loadplasma --density 0.005nc --ppc 1,1,2 "${plasma[@]}" |
        poisson
}

# The wake of ../smilei in the whole of Smilei's box, from the first tool to the last. Prints its error.
# The grid is about the coarsest that keeps it under 1%.
wake() {
    mkgrid --x -20lambda:20lambda --nx 70 --z 0:80lambda --nz 540 --boundary x=periodic |
        loadlaser --a0 2 --waist 5lambda --length 4lambda --center 14lambda --polarization y --phase -90deg |
        loadplasma --density 0.01nc --ramp 26lambda:0,36lambda:1 --ppc 2,2 |
        poisson |
        pic-step --until 50lambda "$@" |
        pic-slice --table --keep Ez --at x=0 | columns z Ez | against "${pipelines:?}/smilei/reference.tsv" Ez | l2_error
}

# round_wake cylinder|3d: that of ../fbpic, from the first tool to the last. Prints its error behind the pulse.
round_wake() {
    local box=(--r 0:24lambda --dr 1lambda --stretch r=2:6lambda:11lambda) particles=()
    [[ $1 == cylinder ]] || particles=(--ppc '2,2,1') box=(--x -24lambda:24lambda --dx 1lambda --y -24lambda:24lambda --dy 1lambda
        --stretch 'x=2:6lambda:11lambda,y=2:6lambda:11lambda')
    mkgrid "${box[@]}" --z -34lambda:0 --dz lambda/8 --boundary "$([[ $1 == cylinder ]] && echo r=conductor || echo x=conductor,y=conductor)" |
        loadlaser --a0 2 --waist 8lambda --length 4lambda --center -11lambda |
        loadplasma --density 0.01nc --ramp 0:0,5lambda:1 --profile 'r < 18*lambda' "${particles[@]}" |
        poisson |
        pic-step --window --until 36lambda |
        pic-slice --table --keep Ez --at x=0,y=0 | columns z Ez | against "${pipelines:?}/fbpic/reference.tsv" Ez | awk '$1 <= 20' | l2_error
}

# The cells of the paper's 3D wakefield at λ/33, with the layers, and a periodic part of it: paper_part NX NZ.
# shellcheck disable=SC2034 # bench.sh reads it
paper_cells=(520 260 1022)
paper_part() {
    mkgrid --wavelength 1um --x "0:$((75 * $1))nm" --nx "$1" --y 0:18.3um --ny 244 --z "0:$((30 * $2))nm" --nz "$2" \
        --boundary x=periodic,y=mirror:absorb,z=periodic | loadplasma --density 0.01nc --ppc 1,1,2 --temperature 1keV
}
