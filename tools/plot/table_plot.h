/* Columns of a table as curves. */
#pragma once

#include "formats/sheet.h"
#include "tools/plot/gnuplot.h"

/* `y` names columns, between commas. Without names, the first two columns beside `step` are drawn. Where a
 * step has several rows, as in a spectrum, each step gets a curve of its own. */
Status plot_table(const Sheet *sheet, const char *x, const char *y, const Style *style, Output *output);
