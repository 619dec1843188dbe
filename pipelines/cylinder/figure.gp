eval picture(1200, 440)
set multiplot layout 1,2
set title 'A pulse through its focus'
set xlabel 'c t (µm)'
set ylabel 'waist (µm)'
set xrange [0:176.8]
set yrange [0:10]
set key top center
plot 3 * sqrt(1 + ((x - 88.4) / (pi * 9 / 0.8))**2) with lines @expected title 'theory', \
    file('pulse_3d', 'waist') using (column('time') * 299792458e6):(column('waist') * 1e6) with points linetype 2 pointtype 4 \
        pointsize 1.8 title named('pulse_3d', '3D'), \
    file('pulse_cylinder', 'waist') using (column('time') * 299792458e6):(column('waist') * 1e6) with points linetype 1 title 'cylinder'

if (has('bunch_3d')) {
    set title 'The wake of a bunch'
    set xlabel 'z (µm)'
    set ylabel 'E_z on the axis (GV/m)'
    set autoscale xy
    set key top right
    plot file('bunch_3d', 'axis') using (column('z') * 1e6):(column('Ez') / 1e9) with lines linetype 2 title '3D', \
        file('bunch_cylinder', 'axis') using (column('z') * 1e6):(column('Ez') / 1e9) with points linetype 1 pointsize 0.6 title 'cylinder'
}
