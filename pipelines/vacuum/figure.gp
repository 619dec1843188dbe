eval picture(1380, 480)
set multiplot layout 1,3 title 'A pulse after 100 µm of vacuum; dt = dz/c, or half of that where marked ½'
set logscale y
set format y '10^{%T}'
set key bottom left
delay = 0.00396
methods = 'taylor-4_30_%d_0.5 taylor-8_30_%d_1 taylor-9_30_%d_1 taylor-12_30_%d_1 taylor-8_24_%d_0.5 split-6_24_%d_0.5'
names = "'taylor:4, ½' taylor:8 taylor:9 taylor:12 'defaults, ½' 'split:6, ½'"
of(n, name) = strcol('run') eq sprintf(word(methods, n), int(column('cells'))) ? abs(column(name)) : NaN

set xlabel 'cells per wavelength'
set xrange [3.5:10.5]
set yrange [1e-16:2]
set ylabel 'share of the energy lost'
plot for [n = 1:6] 'results.tsv' using 'cells':(of(n, 'loss')) with points linetype n title word(names, n), \
    for [n = 1:5] '' using 'cells':(of(n, 'expected_loss')) with lines @expected title n == 1 ? 'theory' : ''

set yrange [1e-8:10]
set ylabel 'error of the centroid (wavelengths)'
set key top right
plot for [n = 1:6] 'results.tsv' using 'cells':(of(n, 'lag')) with points linetype n notitle, \
    for [n = 1:5] '' using 'cells':(of(n, 'expected_lag')) with lines @expected notitle, \
    delay linetype 7 title 'delay by diffraction'

set xlabel 'order of the differences, with taylor:12'
set xrange [6:38]
set key bottom right
cells = '4 5 10'
order(n, suffix) = strcol('run') eq sprintf('taylor-12_%d%s_%s_1', whole = int(strcol('order')[1:2]), suffix, word(cells, n)) ? whole : NaN
sorted = '< head -n 1 results.tsv; tail -n +2 results.tsv | sort -g -k 3,3'
plot for [n = 1:3] sorted using (order(n, '')):(abs(column('lag'))) with points linetype n title 'λ/'.word(cells, n), \
    for [n = 1:3] '' using (order(n, '')):(abs(column('expected_lag'))) with lines @expected notitle, \
    for [e = 2:3] for [n = 1:2] '' using (order(n, 'e'.e) + e - 2.5):(abs(column('lag'))) with points linetype n \
        pointtype e - 1 pointsize 1.4 title n == 1 ? 'enhanced by '.e : '', \
    delay linetype 7 notitle
