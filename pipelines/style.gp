# What the figures share. `runs` holds the names of the runs.
picture(width, height) = sprintf("set terminal pngcairo size %d,%d font 'DejaVu Sans,10'", width, height)
set encoding utf8
set output 'figure.png'
set datafile separator tab
set datafile columnheaders
set key reverse Left samplen 2.5
set grid linecolor rgb '#d8d8d8' linetype 1

# Okabe and Ito's colours, which the colour-blind can tell apart.
colours = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #777777 #7b3f00'
do for [n = 1:words(colours)] {
    set linetype n linecolor rgb word(colours, n) linewidth 1.6 pointtype int(word('7 5 9 13 11 15 6 4', n)) pointsize 0.9
}
expected = "linecolor rgb 'black' linewidth 1.2 dashtype 2"
diverging = "set palette defined (-1 '#2166ac', 0 'white', 1 '#b2182b')"
sequential = "set palette defined (0 'white', 1 '#fdc98d', 2 '#e8604c', 3 '#8c2981', 4 '#140e36')"

# A run that this size leaves out has no data, and no entry in the legend.
has(run) = strstrt(' '.runs.' ', ' '.run.' ') > 0
file(run, table) = has(run) ? 'runs/'.run.'/'.table.'.tsv' : '/dev/null'
named(run, name) = has(run) ? name : ''
# The value in the rows whose column holds this text.
only(name, text, value) = strcol(name) eq text ? value : NaN
set datafile missing NaN

# A plane for splot, which takes uneven cells: a blank line goes where the column of this number changes.
scans(table, n) = sprintf("< awk '!/^#/ { if (rows++ > 1 && $%d != last) print \"\"; last = $%d; print }' %s", n, n, table)
set view map scale 1.05
set pm3d explicit interpolate 1,4

# The legend of a run that is named METHOD_CELLS.
method(name) = name eq 'default' ? 'defaults' : name eq 'cylinder' ? 'cylinder' : name eq 'super' ? 'supersampled' : name eq 'shape1' ? 'shape 1' : 'the paper’s method'
label(run) = method(run[:strstrt(run, '_') - 1]).', λ/'.run[strstrt(run, '_') + 1:]
