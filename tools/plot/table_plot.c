#include "tools/plot/table_plot.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "tools/cli/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_SERIES = 12, MAX_LEGEND = 12 };

typedef struct {
    const Sheet *sheet;
    int column[1 + MAX_SERIES], count; /* x, and then each y */
    double *values[1 + MAX_SERIES];
    double *step; /* NULL if all rows form one curve */
} Curves;

static void curves_free(Curves *curves)
{
    for (int n = 0; n < curves->count; n++)
        free(curves->values[n]);
    free(curves->step);
}

static Status choose_columns(Curves *curves, const char *x, const char *y)
{
    const Sheet *sheet = curves->sheet;
    int skipped = sheet->columns > 2 ? sheet_column(sheet, "step") : -1, *column = curves->column;
    column[0] = skipped == 0;
    if (x)
        TRY(sheet_find(&column[0], sheet, x));
    while (column[1] == column[0] || column[1] == skipped)
        column[1]++;

    Word names[MAX_SERIES];
    int named = y ? split(names, MAX_SERIES, y, ',') : 0;
    REQUIRE(named >= 0, "--y takes at most %d columns", MAX_SERIES);
    for (int n = 1; n <= named; n++) {
        TRY(sheet_find(&column[n], sheet, names[n - 1]));
        REQUIRE(strcmp(sheet->unit[column[n]], sheet->unit[column[1]]) == 0,
                "%s and %s have different units, so they cannot share an axis", names[0], names[n - 1]);
    }
    curves->count = 1 + (named ? named : 1);
    return STATUS_OK;
}

static Status read_columns(Curves *curves)
{
    const Sheet *sheet = curves->sheet;
    for (int n = 0; n < curves->count; n++)
        TRY(sheet_values(&curves->values[n], sheet, curves->column[n]));
    int step = sheet_column(sheet, "step");
    if (step >= 0 && step != curves->column[0] && sheet_column(sheet, "time") < 0)
        TRY(sheet_values(&curves->step, sheet, step));
    if (curves->step && sheet->rows > 1 && curves->step[0] != curves->step[1]) {
        free(curves->step);
        curves->step = NULL;
    }
    return STATUS_OK;
}

static void find_range(double range[2], const Curves *curves, int from, int to, bool positive)
{
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (int n = from; n < to; n++)
        for (const double *value = curves->values[n]; value < curves->values[n] + curves->sheet->rows;
             value++)
            if (isfinite(*value) && (!positive || *value > 0)) {
                range[0] = fmin(range[0], *value);
                range[1] = fmax(range[1], *value);
            }
}

/* The energies of single particles are shown in eV. */
static Scale column_scale(const Sheet *sheet, int column, const double range[2])
{
    const char *name = sheet->name[column], *unit = sheet->unit[column];
    double size = fmax(fabs(range[0]), fabs(range[1]));
    bool of_particle = strcasecmp(name, "mean_energy") == 0 || strcasecmp(name, "energy_spread") == 0 ||
                       (strcasecmp(name, "energy") == 0 && sheet_column(sheet, "dN_dE") >= 0);
    Scale scale = scale_for(size, unit);
    if (of_particle && strcmp(unit, "J") == 0) {
        scale = scale_for(size / ELEMENTARY_CHARGE, "eV");
        scale.factor /= ELEMENTARY_CHARGE;
    } else if (strncmp(unit, "1/J", 3) == 0) {
        scale.factor = 1e6 * ELEMENTARY_CHARGE;
        snprintf(scale.unit, sizeof scale.unit, "1/MeV%s", unit + 3);
    }
    return scale;
}

/* The row after the last of the curve that starts at `row`. */
static int curve_end(const Curves *curves, int row)
{
    int end = row + 1;
    while (end < curves->sheet->rows && (!curves->step || curves->step[end] == curves->step[row]))
        end++;
    return end;
}

static void announce_curves(const Gnuplot *plot, const Curves *curves)
{
    int rows = curves->sheet->rows, steps = 0;
    for (int row = 0; row < rows; row = curve_end(curves, row))
        steps++;
    fputs("set grid linecolor '#dddddd' linetype 1 linewidth 1\nplot ", plot->script);
    for (int n = 1; n < curves->count; n++)
        for (int row = 0; row < rows; row = curve_end(curves, row)) {
            fprintf(plot->script, "'-' with %s title ",
                    curve_end(curves, row) - row < 30 ? "linespoints pointtype 7" : "lines");
            gnuplot_text(plot, curves->count > 2 ? curves->sheet->name[curves->column[n]] : "");
            if (steps > 1 && steps <= MAX_LEGEND)
                fprintf(plot->script, ".' step %.15g'", curves->step[row]);
            fputs(", ", plot->script);
        }
    fputc('\n', plot->script);
}

static void write_curves(const Gnuplot *plot, const Curves *curves, double x_factor, double y_factor)
{
    for (int n = 1; n < curves->count; n++)
        for (int row = 0; row < curves->sheet->rows; fputs("e\n", plot->script))
            for (int end = curve_end(curves, row); row < end; row++)
                fprintf(plot->script, "%.17g %.17g\n", x_factor * curves->values[0][row],
                        y_factor * curves->values[n][row]);
}

Status plot_table(const Sheet *sheet, const char *x, const char *y, const Style *style, Output *output)
{
    SCOPED(curves_free) Curves curves = {.sheet = sheet};
    TRY(choose_columns(&curves, x, y));
    TRY(read_columns(&curves));
    double along[2], up[2];
    find_range(along, &curves, 0, 1, false);
    find_range(up, &curves, 1, curves.count, style->logarithmic);
    REQUIRE(along[0] <= along[1], "the column %s has no finite value", sheet->name[curves.column[0]]);
    Scale x_scale = column_scale(sheet, curves.column[0], along),
          y_scale = column_scale(sheet, curves.column[1], up);

    SCOPED(gnuplot_free) Gnuplot plot = {.style = style};
    TRY(gnuplot_begin(&plot, ""));
    gnuplot_label(&plot, "x", sheet->name[curves.column[0]], x_scale.unit);
    if (along[0] == along[1])
        fprintf(plot.script, "set xrange [%.17e:%.17e]\n", x_scale.factor * along[0] - 1,
                x_scale.factor * along[0] + 1);
    double margin = up[0] < up[1] ? 0.05 * (up[1] - up[0]) : 0;
    gnuplot_values(&plot, "y", curves.count > 2 ? y : sheet->name[curves.column[1]], y_scale,
                   style->logarithmic ? up[0] / 2 : up[0] - (up[0] != 0) * margin,
                   style->logarithmic ? 2 * up[1] : up[1] + margin);
    announce_curves(&plot, &curves);
    write_curves(&plot, &curves, x_scale.factor, y_scale.factor);
    return gnuplot_draw(&plot, output);
}
