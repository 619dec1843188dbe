load ../helpers

# A tool and an option. Two that set the same thing are not paired.
choices=(
    'mkgrid --boundary=periodic' 'mkgrid --boundary=x=mirror:absorb' 'mkgrid --boundary=x=mirror:conductor,z=mirror'
    'mkgrid --stretch=x=2:0.2um:0.4um'
    'mkbanded --enhance=2' 'mkbanded --spectral' 'mkbanded --filter=lowpass-b,binomial' 'mkbanded --shape=1'
    'mkbanded --compensate=off' 'mkbanded --order=4'
    'loadbeam --test' 'loadbeam --ballistic' 'loadfield --external'
    'pic-step --propagator=taylor:9' 'pic-step --propagator=split:4' 'pic-step --propagator=psatd'
    'pic-step --source=trapezoid' 'pic-step --pusher=boris2' 'pic-step --supersample' 'pic-step --substeps=2' 'pic-step --window'
)

# The pairs that cannot work, and what the refusal must say.
reason() {
    case " ${picked[*]} " in
    *stretch*spectral* | *stretch*psatd*) echo 'cannot have a stretched axis' ;;
    *absorb*spectral* | *absorb*psatd*) echo 'cannot have absorbing layers' ;;
    *periodic*window* | *z=mirror*window* | *spectral*window* | *psatd*window*) echo 'needs absorbing ends' ;;
    *enhance*spectral*) echo 'cannot be enhanced' ;;
    *trapezoid*substeps*) echo 'any source rule but constant' ;;
    *test*ballistic*) echo 'only one of' ;;
    *enhance*order*) echo 'must be 6 or more' ;;
    *spectral*split*) echo 'is for banded derivatives' ;;
    esac
}

# Runs a tool with its share of the choices that are picked.
with() {
    local choice options=()
    for choice in "${picked[@]}"; do
        [[ $choice != "$1 "* ]] || options+=("${choice#* }")
    done
    "$@" "${options[@]}"
}

run_picked() {
    local walls=() bunch=(--charge 1e-7C/m --gamma 5 --sigma-z 0.2um --sigma-r 0.2um --count 50)
    [[ ${picked[*]} == *boundary* || ${picked[*]} != *@(spectral|psatd)* ]] || walls=(--boundary 'x=periodic,z=conductor')
    with mkgrid --x -1um:1um --dx 0.1um --z 0:2um --dz 0.1um "${walls[@]}" | with mkbanded |
        loadplasma --density 0.05nc --temperature 50keV --random --ppc 2 |
        with loadbeam "${bunch[@]}" | with loadbeam "${bunch[@]}" --particle positron --name positrons |
        with loadfield --By '100*sin(pi*z/um)' | poisson | with pic-step --steps 0 -o start.nc &&
        pic-step --steps 12 start.nc -o whole.nc
}

is_refused() {
    if run_picked 2>messages; then return 1; fi
    grep -F "$(reason)" messages
}

works() {
    run_picked
    pic-step --steps 5 start.nc | pic-step --steps 7 | pic-diff - whole.nc
    pic-stats --of electrons start.nc whole.nc >stats.tsv
    below "$(last gauss_error <stats.tsv)" 1e-11
    near "$(last mean_energy <stats.tsv)" "$(first mean_energy <stats.tsv)" 0.1
}

# pick INDEX...: sets `picked` to those choices, in the order of the list.
pick() {
    local index sparse=()
    for index; do sparse[index]=${choices[index]}; done
    picked=("${sparse[@]}")
}

# Prints the indices of each pair, and what is to become of it.
list_pairs() {
    for ((i = 0; i < ${#choices[@]}; i++)); do
        for ((j = i + 1; j < ${#choices[@]}; j++)); do
            pick $i $j
            [[ ${picked[0]%%=*} == "${picked[1]%%=*}" ]] || { echo -n "$i $j " && reason && echo; }
        done
    done | awk 'NF { print $1, $2, (NF > 2 ? "refused" : "works") }'
}

# Gathers the pairs that work into few runs: each takes in every choice that goes with the rest, and makes a new pair.
gather_runs() {
    awk -v count=${#choices[@]} '$3 == "works" { goes[$1, $2] = goes[$2, $1] = 1; first[++pairs] = $1; second[pairs] = $2 }
        END { for (p = 1; p <= pairs; p++) {
                  if (met[first[p], second[p]]) continue
                  run[1] = first[p]; run[2] = second[p]; size = 2
                  for (k = 0; k < count; k++) {
                      fits = 1; new = 0
                      for (n = 1; n <= size; n++) { fits = fits && goes[run[n], k]; new = new || !met[run[n], k] }
                      if (fits && new) run[++size] = k
                  }
                  for (n = 1; n <= size; n++) {
                      printf "%d%s", run[n], n < size ? " " : "\n"
                      for (m = 1; m <= size; m++) met[run[n], run[m]] = 1
                  } } }'
}

# bats test_tags=long
@test "every pair of options keeps Gauss's law, the energy and exact restarts, or is refused with the reason" {
    list_pairs >pairs.txt
    while read -r -u 4 -a indices; do
        pick "${indices[@]}"
        echo "${picked[*]}"
        if [[ $(reason) ]]; then is_refused; else works; fi
    done 4< <(awk '$3 == "refused" { print $1, $2 }' pairs.txt && gather_runs <pairs.txt)
}
