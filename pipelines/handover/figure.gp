eval picture(1200, 440)
set multiplot layout 1,2
set xlabel 'ct (mm)'
set key top left
bunch(boost) = file(runs, 'bunch-'.boost)
along = "(column('time') * 2.99792458e11)"

set ylabel 'mean kinetic energy (MeV)'
plot bunch('1') using @along:(column('mean_energy') / 1.602176634e-13) with lines linetype 1 title 'without a boost', \
    bunch('auto') using @along:(column('mean_energy') / 1.602176634e-13) with points linetype 1 title 'handed over'

set ylabel 'normalised emittance (µm)'
set yrange [0:*]
set key center right
plot for [n = 1:2] bunch('1') using @along:(column('emittance_'.word('x y', n)) * 1e6) with lines linetype n + 1 title word('x y', n), \
    for [n = 1:2] bunch('auto') using @along:(column('emittance_'.word('x y', n)) * 1e6) with points linetype n + 1 notitle
