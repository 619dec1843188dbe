eval picture(900, 460)
set title 'A loaded 2D wake at the end of its channel'
set xlabel 'z (µm)'
set ylabel 'E_z on the axis (GV/m)'
set key top right
set autoscale xfix
on_axis(run) = sprintf("< awk '!/^#/ && (!rows++ || $3 == 0)' %s", file(run, 'plane'))
plot for [gamma in '3 10'] on_axis('2d_'.gamma) using (column('z') * 1e6):(column('Ez') / 1e9) with lines \
        title named('2d_'.gamma, 'γ = '.gamma), \
    on_axis('2d_1') using (column('z') * 1e6):(column('Ez') / 1e9) with lines @expected title 'no boost'
