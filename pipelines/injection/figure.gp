eval picture(1300, 420)
set multiplot layout 1,3
set xlabel 'radial cell (nm)'
set ylabel 'over the value on the finest grid'
set logscale x 2
set xrange [100:620]
set xtics (125, 250, 500)
set key bottom left

# The runs at λ/16 with as many modes as their kind needs. The finest comes first.
do for [kind in 'ionisation ramp self'] {
    set title kind eq 'ionisation' ? 'Ionisation injection' : kind eq 'ramp' ? 'A down-ramp' : 'Self-injection'
    series = sprintf("< awk -F '[_\t]' 'NR == 1 || ($1 == \"%s\" && ($2 == 16 || %d) && $5 == %d) { print (NR > 1 ? $4 : \"dr\") \"\\t\" $0 }' results.tsv", \
        kind, words(runs) == 1, kind eq 'ionisation' ? 2 : 3)
    if (kind eq 'ionisation' || words(runs) > 1) {
        plot for [name in 'charge energy emittance_x emittance_y'] series \
            using 'dr':($0 == 0 ? (finest = column(name), 1) : column(name) / finest) with linespoints title name noenhanced
    }
}
