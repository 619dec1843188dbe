eval picture(1200, 460)
set multiplot title 'A nonlinear 2D wake, a_0 = 2'
set size 0.64, 0.94
set xlabel 'z (λ)'
set ylabel 'E_z on the axis (mcω/e)'
set xrange [40:70]
set yrange [-0.1:0.15]
set key top left maxrows 2
wake = "using (column('z') / 0.8e-6):(column('Ez') / 4.013376e12) with lines"
plot file('default_8', 'axis') @wake linetype 1 title 'defaults, λ/8', \
    file('paper_8', 'axis') @wake linetype 2 title named('paper_8', 'the paper’s method, λ/8'), \
    'reference.tsv' using 'z':'N16' with lines linetype 3 title 'Smilei, λ/16', \
    '' using 'z':'Ez' with lines @expected title 'Smilei, extrapolated'

set origin 0.64, 0
set size 0.36, 0.94
set logscale xy
set xlabel 'cells per wavelength'
set ylabel 'L2 error'
set xrange [5:56]
set yrange [0.001:0.5]
set xtics (6, 8, 12, 16, 24, 32, 48)
set key bottom left maxrows 4
plot 'results.tsv' using 'cells':(only('method', 'default', column('error'))) with linespoints linetype 1 title 'defaults', \
    '' using 'cells':(only('method', 'paper', column('error'))) with linespoints linetype 2 title 'the paper’s method', \
    'yee.tsv' using 'cells':'error' with linespoints linetype 3 title 'Smilei', \
    0.0067 @expected title 'doubt of the reference'
