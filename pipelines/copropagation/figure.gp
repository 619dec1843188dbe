eval picture(1380, 460)
set multiplot layout 1,3 title 'An electron of γ = 25 in a pulse of a_0 = 0.2'
set xlabel 'ct (µm)'
set ylabel 'transverse momentum (mc)'
set xrange [0:1000]
set yrange [-0.22:0.22]
set key top left
methods = 'paper super default'
names = "'The paper’s method' 'With supersampling' Defaults"
cells = '4 5 10 20'
run(m, n) = word(methods, m).'_'.word(cells, n)
do for [m = 1:3] {
    set title word(names, m)
    plot for [n = 1:4] file(run(m, n), 'electron') \
        using (column('time') * 299792458e6):'uy' with lines linetype n title named(run(m, n), 'λ/'.word(cells, n)), \
        'theory.tsv' using 'path':'uy' with lines @expected title 'theory'
}
