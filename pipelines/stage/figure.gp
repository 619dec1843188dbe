eval picture(900, 460)
set title 'The witness of the 20 mm stage'
set xlabel 'ct (mm)'
set ylabel 'mean kinetic energy (MeV)'
set autoscale xfix
set key top left
plot 'reference.tsv' using 'ct':'energy' with lines @expected title 'FBPIC, extrapolated', \
    for [n = 1:words(runs)] file(word(runs, n), 'witness') using (column('time') * 2.99792458e11):(column('mean_energy') / 1.602176634e-13) \
        with points linetype n title 'γ = '.word(runs, n)
