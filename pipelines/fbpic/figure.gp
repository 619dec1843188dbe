eval picture(900, 460)
set title 'A nonlinear 3D wake, a_0 = 2, before injection'
set xlabel 'z (λ)'
set ylabel 'E_z on the axis (mcω/e)'
set xrange [8:34]
set key top right
plot for [run in runs] file(run, 'axis') using (column('z') / 0.8e-6):(column('Ez') / 4.013376e12) with lines title label(run), \
    'reference.tsv' using 'z':'Ez' with lines @expected title 'FBPIC, extrapolated'
