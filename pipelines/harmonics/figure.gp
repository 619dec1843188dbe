eval picture(1380, 860)
set multiplot layout 2,2 title 'Harmonics from the surface of a plasma of 100 n_c, with a_0 = 6'
of(dimensions) = system('echo '.runs." | tr ' ' '\\n' | grep '^".dimensions."' | xargs")
odd(name) = int(column('harmonic')) % 2 ? column(name) : NaN

set title '2D: the reflected pulse, and the plasma in grey'
set xlabel 'z (µm)'
set ylabel 'x (µm)'
set cblabel 'E_y (mcω/e)'
set cbrange [-8:8]
set autoscale fix
eval diverging
last = word(of('2d'), 1)
plot file(last, 'plane') using (column('z') * 1e6):(column('x') * 1e6):(column('Ey') / 3.210701e12) with image notitle, \
    '' using (column('z') * 1e6):(column('x') * 1e6):(90):(90):(90):(column('electrons_density') / 1.2e27) with rgbalpha notitle

set title '1D: the early reflected field'
set xlabel 'z (λ)'
set ylabel 'E_x (mcω/e)'
set autoscale y
set xrange [3:7]
set key top left
plot for [run in of('1d.*256')] file(run, 'axis') using (column('z') / 0.8e-6):(column('Ex') / 4.013376e12) with lines title label(run[4:]), \
    'reference-field.tsv' using 'z':'Ex' with lines @expected title 'Smilei, λ/2048'

set xlabel 'harmonic'
set ylabel 'share of the incident energy'
set logscale y
set format y '10^{%T}'
set xrange [0:30]
set yrange [1e-9:1]
set key bottom left
set title '2D: the odd harmonics'
plot for [run in of('2d')] 'energy-'.run.'.tsv' using 'harmonic':(odd('energy')) with linespoints pointsize 0.6 title label(run[4:])

set title '1D: the odd harmonics'
set yrange [3e-6:1]
set key top right
plot 'reference-energy.tsv' using 'harmonic':(odd('energy')):(3 * column('energy') * column('scatter')) \
    with yerrorbars linecolor rgb 'black' pointsize 0 title 'Smilei, with three standard deviations', \
    'energy-1d_default_256.tsv' using 'harmonic':(odd('energy')) with points linetype 1 pointsize 0.7 title 'defaults, λ/256', \
    'energy-mean.tsv' using 'harmonic':(odd('energy')) with points linetype 2 pointsize 0.7 title 'defaults, mean from λ/512 on'
