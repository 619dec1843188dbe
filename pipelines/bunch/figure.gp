eval picture(1500, 1020)
set multiplot layout 3,4 title 'A bunch of one cell at γ = 200. Fields are over the peak of E_x + cB_y.'
unset key
unset grid
set autoscale fix
set rmargin 6
fields(run) = has(run) ? 'fields-'.run.'.tsv' : '/dev/null'
panels(names) = system("for name in ".names."; do case ' ".runs." ' in *\" $name \"*) printf '%s ' $name;; esac; done")
part(run, n) = word(system("echo ".run." | tr _ ' '"), n)
caption(run) = (part(run, 1) eq 'default' ? 'defaults' : 'order '.part(run, 2).', filter '.part(run, 3)).', c·dt = '.part(run, 4).' dz'

eval diverging
set xlabel 'z from the bunch (µm)'
set ylabel 'x (µm)'
set cblabel 'E_x − cB_y'
set cbrange [-0.004:0.004]
set xrange [-8:2]
set yrange [0:5]
do for [run in panels('paper_24_lowpass-a_1 paper_24_lowpass-a_0.5 paper_24_lowpass-a_0.25 paper_4_none_0.5')] {
    set title caption(run)
    plot fields(run) using 'z':'x':'force' with image
}

eval sequential
set xlabel 'k_z / k_{max}'
set ylabel 'k_x / k_{max}'
set cblabel 'spectrum of E_x − cB_y (V/m)' offset 1.5,0
set logscale cb
set format cb '10^{%T}'
set cbrange [1:1e4]
set xrange [0:1]
set yrange [0:1]
do for [run in panels('paper_4_none_0.5 paper_12_none_0.5 paper_24_binomial_0.5 paper_24_lowpass-a_0.5 paper_24_lowpass-c_0.5 default_24_lowpass-a_0.5')] {
    set title caption(run)
    plot file(run, 'spectrum') using (column('harmonic_z') / 2):(column('harmonic_x') / 2):(sqrt(column('intensity'))) with image
}

set grid
set key top left
set title 'The field behind the bunch, at x = 0.4 µm'
set xlabel 'z from the bunch (µm)'
set ylabel 'E_x + cB_y'
set xrange [-4:-0.5]
set yrange [-0.02:0.04]
orders = '18 30 24e3'
run(n) = 'paper_'.word(orders, n).'_lowpass-a_0.5'
plot for [n = 1:3] fields(run(n)) using 'z':(only('x', '0.4', column('wave'))) with linespoints pointsize 0.6 \
    title named(run(n), 'order '.word(orders, n)), 0.01 @expected title 'the paper’s 10^{−2}'

set title 'The spurious field in the bunch'
set xlabel 'c·dt / dz'
set ylabel 'E_x − cB_y'
set logscale xy
set xrange [0.2:1.25]
set xtics (0.25, 0.5, 1)
set yrange [3e-4:3e-2]
usual = 'paper_24_lowpass-a_'
plot 'results.tsv' using (strstrt(strcol('run'), usual) ? real(strcol('run')[strlen(usual) + 1:]) : NaN):'spurious' \
    with points title 'order 24, filter A', 0.011 * x**2 @expected title 'slope 2'
