eval picture(1100, 460)
set multiplot layout 1,2 title 'The group velocity in a plasma of 0.001 n_c'
methods = 'paper order20 shape2 super default'
names = "'the paper’s method' 'with order 20' 'with shape 2' 'with supersampling' defaults"
set xlabel 'cells per wavelength'
set xrange [3:17]
set ylabel '1 − v/c  (10^{−4})'
set yrange [5:9.5]
plot for [n = 1:5] 'results.tsv' using 'cells':(only('method', word(methods, n), 1e4 * column('slowing'))) \
    with linespoints linetype n title word(names, n), 5.317 @expected title 'theory, 5.317'
set ylabel 'relative error'
set logscale y
set format y '10^{%T}'
set yrange [1e-3:1]
plot for [n = 1:5] 'results.tsv' using 'cells':(only('method', word(methods, n), abs(column('error')))) \
    with linespoints linetype n notitle
