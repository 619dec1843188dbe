count = words(runs)
width = 130 + 340 * count
eval picture(width, 760)
set multiplot layout 2,count columnsfirst margins 65.0 / width, 1 - 110.0 / width, 0.08, 0.95 spacing 65.0 / width, 0.1
unset key
eval sequential
set cblabel 'electron density (n_c)'
set cbrange [1e-3:1]
set logscale cb
set colorbox user origin 1 - 95.0 / width, 0.565 size 18.0 / width, 0.385
set yrange [-10:10]
radius = 2 * sqrt(3) * 10 / (2 * pi)
do for [run in runs] {
    set title label(run)
    set xlabel 'z (µm)'
    set ylabel 'x (µm)'
    set autoscale xfix
    set xrange [*:*]
    set xtics 5
    unset grid
    do for [side = 1:2] {
        set arrow side from graph 0, first (3 - 2 * side) * radius to graph 1, first (3 - 2 * side) * radius nohead front @expected
    }
    set label 1 '2√a_0 / k_p' at graph 0.97, first radius + 0.9 right front
    splot scans(file(run, 'plane'), 3) using (column('z') * 1e6):(column('x') * 1e6):(column('electrons_density') / 1.1149e27 + 1e-9) \
        with pm3d
    unset arrow
    unset label
    unset title
    set grid
    set xlabel 'p_z (mc)'
    set ylabel 'p_x (mc)'
    set xrange [0:200]
    set xtics 50
    plot file(run, 'electrons') using 'uz':'ux' with points pointtype 7 pointsize 0.3, -20
}
