#include "tools/plot/table_plot.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "tools/cli/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* More curves than this in one column get no legend, and shorter ones show their points. */
enum { MAX_LEGEND = 12, DOTTED_BELOW = 30 };

void chart_free(Chart *chart)
{
    for (int t = 0; t < chart->count; t++) {
        Plotted *table = &chart->tables[t];
        for (int n = 0; n < table->columns; n++) {
            free(table->name[n]);
            free(table->values[n]);
        }
        curves_free(&table->curves);
    }
    for (int side = 0; side < 2; side++) {
        free(chart->label[side]);
        free(chart->unit[side]);
    }
    free(chart->tables);
}

static Status choose_columns(int column[1 + MAX_SERIES], int *count, const Layout *layout,
                             const TableColumns *chosen)
{
    const TextTable *text_table = layout->text_table;
    column[0] = layout_default_x(layout);
    if (chosen->x)
        TRY(text_table_find(&column[0], text_table, chosen->x));
    column[1] = layout_default_y(layout, column[0]);

    Word names[MAX_SERIES];
    int named = chosen->y ? split(names, MAX_SERIES, chosen->y, ',') : 0;
    REQUIRE(named >= 0, "--y takes at most %d columns", MAX_SERIES);
    for (int n = 1; n <= named; n++) {
        TRY(text_table_find(&column[n], text_table, names[n - 1]));
        REQUIRE(strcmp(text_table->unit[column[n]], text_table->unit[column[1]]) == 0,
                "%s and %s have different units, so they cannot share an axis", names[0], names[n - 1]);
    }
    *count = 1 + (named ? named : 1);
    return STATUS_OK;
}

static bool is_particle_energy(const TextTable *text_table, int column)
{
    const char *name = text_table->name[column];
    return strcmp(text_table->unit[column], "J") == 0 &&
           (strcasecmp(name, "mean_energy") == 0 || strcasecmp(name, "energy_spread") == 0 ||
            (strcasecmp(name, "energy") == 0 && text_table_column(text_table, "dN_dE") >= 0));
}

static Status share_axis(Chart *chart, int side, const TextTable *text_table, int column, const char *label)
{
    if (!chart->label[side]) {
        chart->in_ev[side] = is_particle_energy(text_table, column);
        TRY(text_print(&chart->label[side], "%s", label));
        TRY(text_print(&chart->unit[side], "%s", text_table->unit[column]));
    }
    REQUIRE(strcmp(text_table->unit[column], chart->unit[side]) == 0,
            "%s is in '%s' and the first table's %s in '%s', so they cannot share an axis", label,
            text_table->unit[column], chart->label[side], chart->unit[side]);
    return STATUS_OK;
}

Status chart_add_table(Chart *chart, const TextTable *text_table, const TableColumns *names,
                       const char *source)
{
    SCOPED(layout_free) Layout layout = layout_of(text_table);
    int column[1 + MAX_SERIES] = {0}, count = 0, by = -1;
    TRY(choose_columns(column, &count, &layout, names));
    if (names->by)
        TRY(text_table_find(&by, text_table, names->by));
    TRY(share_axis(chart, 0, text_table, column[0], text_table->name[column[0]]));
    TRY(share_axis(chart, 1, text_table, column[1], count > 2 ? names->y : text_table->name[column[1]]));

    TRY(RESIZE(chart->tables, chart->count + 1));
    Plotted *table = &chart->tables[chart->count++];
    *table = (Plotted){.source = source, .rows = text_table->rows, .columns = count};
    for (int n = 0; n < count; n++) {
        TRY(text_print(&table->name[n], "%s", text_table->name[column[n]]));
        TRY(text_table_values(&table->values[n], text_table, column[n]));
    }
    return curves_find(&table->curves, &layout, column[0], by);
}

/* Of x (side 0) or of all y (1). */
static void find_range(double range[2], const Chart *chart, int side, bool positive)
{
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (const Plotted *table = chart->tables; table < chart->tables + chart->count; table++)
        for (int n = side; n < (side ? table->columns : 1); n++)
            for (const double *value = table->values[n]; value < table->values[n] + table->rows; value++)
                if (isfinite(*value) && (!positive || *value > 0)) {
                    range[0] = fmin(range[0], *value);
                    range[1] = fmax(range[1], *value);
                }
}

static Scale axis_scale(const Chart *chart, int side, const double range[2])
{
    const char *unit = chart->unit[side];
    double size = fmax(fabs(range[0]), fabs(range[1]));
    Scale scale = scale_for(size, unit);
    if (chart->in_ev[side]) {
        scale = scale_for(size / ELEMENTARY_CHARGE, "eV");
        scale.factor /= ELEMENTARY_CHARGE;
    } else if (strncmp(unit, "1/J", 3) == 0) {
        scale.factor = 1e6 * ELEMENTARY_CHARGE;
        snprintf(scale.unit, sizeof scale.unit, "1/MeV%s", unit + 3);
    }
    return scale;
}

/* Too many curves for a legend go to gnuplot as one data set, with a colour in each row. */
static bool is_bundled(const Plotted *table)
{
    return table->curves.count > MAX_LEGEND;
}

static const char *style_for(const Curves *curves, int rows)
{
    if (curves->scattered)
        return rows < DOTTED_BELOW ? "points pointtype 7" : "points pointtype 7 pointsize 0.3";
    return rows >= DOTTED_BELOW         ? "lines"
           : curves->count > MAX_LEGEND ? "linespoints pointtype 7 pointsize 0.3"
                                        : "linespoints pointtype 7";
}

static Status announce(const Gnuplot *plot, const Plotted *table, int column, const Curve *curve)
{
    const char *parts[] = {table->source, table->columns > 2 ? table->name[column] : NULL,
                           curve ? curve->label : NULL};
    OWNED char *title = NULL;
    TRY(text_print(&title, "%s", ""));
    for (int n = 0; n < LENGTH(parts); n++)
        if (parts[n] && *parts[n])
            TRY(text_print(&title, "%s%s%s", title, *title ? ", " : "", parts[n]));
    if (curve)
        fprintf(plot->script, "'-' with %s title ", style_for(&table->curves, curve->count));
    else /* the colours tell the curves apart, unless they are needed for the tables or columns */
        fprintf(plot->script,
                *title ? "'-' using 1:2 with %s linewidth 1 title "
                       : "'-' using 1:2:3 with %s linewidth 1 linecolor variable title ",
                style_for(&table->curves, table->rows / table->curves.count));
    gnuplot_text(plot, title);
    fputs(", ", plot->script);
    return STATUS_OK;
}

static Status announce_curves(const Gnuplot *plot, const Chart *chart)
{
    fputs("set grid linecolor '#dddddd' linetype 1 linewidth 1\nplot ", plot->script);
    for (const Plotted *table = chart->tables; table < chart->tables + chart->count; table++)
        for (int n = 1; n < table->columns; n++)
            for (int c = 0; c < (is_bundled(table) ? 1 : table->curves.count); c++)
                TRY(announce(plot, table, n, is_bundled(table) ? NULL : &table->curves.curve[c]));
    fputc('\n', plot->script);
    return STATUS_OK;
}

static void write_curves(const Gnuplot *plot, const Plotted *table, double x_factor, double y_factor)
{
    const Curves *curves = &table->curves;
    for (int n = 1; n < table->columns; n++)
        for (int c = 0; c < curves->count; c++) {
            const int *row = curves->order + curves->curve[c].first;
            for (int r = 0; r < curves->curve[c].count; r++)
                fprintf(plot->script, "%.17g %.17g %d\n", x_factor * table->values[0][row[r]],
                        y_factor * table->values[n][row[r]], 1 + c % 6);
            fputs(is_bundled(table) && c + 1 < curves->count ? "\n\n" : "e\n", plot->script);
        }
}

Status plot_chart(const Chart *chart, const Style *style, Output *output)
{
    double along[2], up[2];
    find_range(along, chart, 0, false);
    find_range(up, chart, 1, style->logarithmic);
    REQUIRE(along[0] <= along[1], "the column %s has no finite value", chart->label[0]);
    Scale x_scale = axis_scale(chart, 0, along), y_scale = axis_scale(chart, 1, up);

    SCOPED(gnuplot_free) Gnuplot plot = {.style = style};
    TRY(gnuplot_set_range(&plot, chart->unit[1], 0));
    TRY(gnuplot_begin(&plot, ""));
    gnuplot_label(&plot, "x", chart->label[0], x_scale.unit);
    if (along[0] == along[1])
        fprintf(plot.script, "set xrange [%.17e:%.17e]\n", x_scale.factor * along[0] - 1,
                x_scale.factor * along[0] + 1);
    double margin = up[0] < up[1] ? 0.05 * (up[1] - up[0]) : 0;
    gnuplot_values(&plot, "y", chart->label[1], y_scale,
                   style->logarithmic ? up[0] / 2 : up[0] - (up[0] != 0) * margin,
                   style->logarithmic ? 2 * up[1] : up[1] + margin);
    TRY(announce_curves(&plot, chart));
    for (int t = 0; t < chart->count; t++)
        write_curves(&plot, &chart->tables[t], x_scale.factor, y_scale.factor);
    return gnuplot_draw(&plot, output);
}
