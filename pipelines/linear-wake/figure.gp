eval picture(1380, 760)
set multiplot layout 2,2 columnsfirst title 'The linear wake of a pulse of a_0 = 0.01, in the plane x = 0'
wake(run) = 'wake-'.run.'.tsv'
fields = 'Ez force'
names = "E_z 'E_y + cB_x'"
set xlabel 'z (µm)'
set autoscale fix

eval diverging
set ylabel 'y (µm)'
do for [n = 1:2] {
    set title 'defaults, λ/8'
    set cblabel word(names, n).' (MV/m)'
    set cbrange [n == 1 ? -5 : -1.5 : n == 1 ? 5 : 1.5]
    splot scans(wake('default_8'), 1) using (column('z') * 1e6):(column('y') * 1e6):(column(word(fields, n)) / 1e6) \
        with pm3d notitle
}

# Along the axis, and along the row of nodes where the force is largest.
stats wake('default_8') using 'y':'expected_force' nooutput
row(n) = n == 1 ? 0 : STATS_pos_max_y
along(n, name) = abs(column('y') - row(n)) < 1e-9 ? column(name) / 1e6 : NaN
set autoscale y
set key outside right
do for [n = 1:2] {
    set title sprintf('y = %.2g µm', row(n) * 1e6)
    set ylabel word(names, n).' (MV/m)'
    line(run) = "< head -n 1 ".wake(run)."; tail -n +2 ".wake(run)." | sort -s -g -k 1,1"
    plot for [run in runs] line(run) using (column('z') * 1e6):(along(n, word(fields, n))) with lines title label(run), \
        line('default_8') using (column('z') * 1e6):(along(n, 'expected_'.word(fields, n))) with lines @expected title 'theory'
}
