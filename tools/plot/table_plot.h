/* Columns of tables as curves. */
#pragma once

#include "tools/plot/curves.h"
#include "tools/plot/gnuplot.h"

enum { MAX_SERIES = 12 };

/* The names that the user has given, or NULL. `y` may have several, between commas. */
typedef struct {
    const char *x, *y, *by;
} TableColumns;

/* What is drawn of one table. */
typedef struct {
    const char *source; /* its name in the legend, or NULL */
    int rows, columns;  /* x, and then each y */
    char *name[1 + MAX_SERIES];
    double *values[1 + MAX_SERIES];
    Curves curves;
} Plotted;

/* It starts empty. The first table gives the axes their labels and units. */
typedef struct {
    Plotted *tables;
    int count;
    char *label[2], *unit[2]; /* of x and y */
    bool in_ev[2];            /* the energies of single particles */
} Chart;

/* `source` must outlive the chart. */
Status chart_add_table(Chart *chart, const TextTable *text_table, const TableColumns *names,
                       const char *source);
Status plot_chart(const Chart *chart, const Style *style, Output *output);
void chart_free(Chart *chart);
