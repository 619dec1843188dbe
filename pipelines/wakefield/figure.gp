count = words(runs)
eval picture(400 * count, 760)
set multiplot layout 2,count columnsfirst
unset key
do for [run in runs] {
    set title label(run)
    set xlabel 'z (µm)'
    set ylabel 'x (µm)'
    set cblabel 'electron density (n_c)'
    set autoscale xfix
    set yrange [-10:10]
    set xtics 5
    set logscale cb
    set cbrange [1e-3:1]
    eval sequential
    splot scans(file(run, 'plane'), 3) using (column('z') * 1e6):(column('x') * 1e6):(column('electrons_density') / 1.1149e27 + 1e-9) \
        with pm3d
    unset logscale cb
    set title ''
    set xlabel 'p_z (mc)'
    set ylabel 'p_x (mc)'
    set xrange [0:200]
    set yrange [-10:10]
    set xtics 50
    plot file(run, 'electrons') using 'uz':'ux' with points pointtype 7 pointsize 0.3, NaN
}
