#include "tools/plot/curves.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/base/real.h"
#include "tools/cli/prefix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_KEYS = 5 }; /* three coordinates, the step and the user's choice */

/* Reads a column into the layout. It fails if the column is absent, or has gaps or text, as another program's
 * may. */
static bool read_key(Layout *layout, int column)
{
    if (column < 0 || layout->values[column])
        return column >= 0;
    double *values = NULL;
    Status status = text_table_values(&values, layout->text_table, column);
    bool usable = !status.error;
    status_free(&status);
    for (int row = 0; usable && row < layout->text_table->rows; row++)
        usable = isfinite(values[row]);
    if (usable)
        layout->values[column] = values;
    else
        free(values);
    return usable;
}

static const double *key_values(const Layout *layout, int column)
{
    return column >= 0 ? layout->values[column] : NULL;
}

/* The number of rows whose value is that of the row above. */
static int count_repeats(const Layout *layout, int column)
{
    const double *values = layout->values[column];
    int repeats = 0;
    for (int row = 1; row < layout->text_table->rows; row++)
        repeats += values[row] == values[row - 1];
    return repeats;
}

static bool is_constant(const Layout *layout, int column)
{
    return count_repeats(layout, column) == layout->text_table->rows - 1;
}

static int find_key(Layout *layout, const char *name)
{
    int column = text_table_column(layout->text_table, name);
    return read_key(layout, column) ? column : -1;
}

static bool is_energy_bin(const TextTable *text_table, int column)
{
    return column >= 0 && column == text_table_column(text_table, "energy") &&
           text_table_column(text_table, "dN_dE") >= 0;
}

static bool is_coordinate(const TextTable *text_table, int column)
{
    static const char *const names[] = {"x", "y", "z", "harmonic", "harmonic_x", "harmonic_z", NULL};
    return name_index(text_table->name[column], names) >= 0 || is_energy_bin(text_table, column);
}

Layout layout_of(const TextTable *text_table)
{
    Layout layout = {.text_table = text_table};
    layout.step = find_key(&layout, "step");
    layout.time = find_key(&layout, "time");
    layout.id = find_key(&layout, "id");
    if (layout.step < 0)
        return layout;
    layout.frames_have_rows = count_repeats(&layout, layout.step) > 0;
    layout.coordinates = layout.end = layout.step + 1 + (layout.time == layout.step + 1);
    /* With one row for each step, a position that changes is a result, as on an orbit. */
    while (layout.id < 0 && layout.end < text_table->columns - 1 && layout.end - layout.coordinates < 3 &&
           is_coordinate(text_table, layout.end) && read_key(&layout, layout.end) &&
           (layout.frames_have_rows || is_constant(&layout, layout.end)))
        layout.end++;
    return layout;
}

void layout_free(Layout *layout)
{
    for (int column = 0; column < MAX_CELLS; column++)
        free(layout->values[column]);
}

/* The last coordinate that changes, or -1. */
static int fastest_coordinate(const Layout *layout)
{
    for (int column = layout->end - 1; column >= layout->coordinates; column--)
        if (!is_constant(layout, column))
            return column;
    return -1;
}

/* The first column that holds more than the numbers of the rows or the steps, other than `taken`. */
static int first_result(const Layout *layout, int taken)
{
    const TextTable *text_table = layout->text_table;
    int column = text_table->has_index && text_table->columns > 2;
    int step = text_table->columns - column > 2 ? text_table_column(text_table, "step") : -1;
    while (column == taken || column == step)
        column++;
    return min_int(column, text_table->columns - 1);
}

int layout_default_x(const Layout *layout)
{
    int coordinate = fastest_coordinate(layout);
    return coordinate >= 0 ? coordinate : first_result(layout, -1);
}

int layout_default_y(const Layout *layout, int x)
{
    return layout->end > layout->coordinates && layout->end != x ? layout->end : first_result(layout, x);
}

/* Rows that agree in all keys form a group. It holds several curves if it starts again, as in a scan. */
typedef struct {
    const Layout *layout;
    int key_count, key[MAX_KEYS];
    int along;    /* the column that a curve goes through in order, or -1 */
    bool ordered; /* whether that is sure to rise along a curve, as it is in our tables */
} Grouping;

static void add_key(Grouping *grouping, int column)
{
    bool needless = column < 0 || is_constant(grouping->layout, column);
    for (int k = 0; k < grouping->key_count; k++)
        needless |= grouping->key[k] == column;
    if (!needless)
        grouping->key[grouping->key_count++] = column;
}

static int compare_numbers(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static Status find_duplicates(bool *found, const Layout *layout, int column)
{
    size_t rows = (size_t)layout->text_table->rows;
    OWNED double *values = NULL;
    TRY(ALLOCATE(values, rows));
    qsort(memcpy(values, layout->values[column], rows * sizeof *values), rows, sizeof *values,
          compare_numbers);
    for (size_t row = 1; row < rows; row++)
        *found |= values[row] == values[row - 1];
    return STATUS_OK;
}

/* Of nodes or bins. A curve follows the coordinate or the time that is drawn, and the others name it. */
static void group_by_coordinates(Grouping *grouping, int x, bool several_frames)
{
    const Layout *layout = grouping->layout;
    if (x >= layout->coordinates && x < layout->end && !is_constant(layout, x))
        grouping->along = x;
    else if (!several_frames || (x != layout->step && x != layout->time))
        grouping->along = fastest_coordinate(layout);
    if (grouping->along != layout->step)
        add_key(grouping, layout->step);
    for (int column = layout->coordinates; column < layout->end; column++)
        if (column != grouping->along)
            add_key(grouping, column);
}

static Status choose_keys(Grouping *grouping, bool *scattered, int x)
{
    const Layout *layout = grouping->layout;
    int step = layout->step;
    bool several_frames = step >= 0 && !is_constant(layout, step), tracks = false;
    if (layout->id >= 0 && x != layout->id && (several_frames || step < 0))
        TRY(find_duplicates(&tracks, layout, layout->id));
    grouping->along = step >= 0 ? step : x;
    grouping->ordered = step == (layout->text_table->has_index ? 1 : 0);
    if (tracks) {
        add_key(grouping, layout->id);
    } else if (layout->id >= 0 && layout->frames_have_rows) {
        *scattered = true;
        grouping->along = -1;
        add_key(grouping, step);
    } else if (fastest_coordinate(layout) >= 0) {
        group_by_coordinates(grouping, x, several_frames);
    } else if (layout->frames_have_rows && layout->time < 0 && x != step) {
        grouping->along = x;
        grouping->ordered = false;
        add_key(grouping, step);
    }
    return STATUS_OK;
}

typedef struct {
    double key[MAX_KEYS];
    int row;
} Entry;

static int compare_keys(const Entry *first, const Entry *second)
{
    int order = 0;
    for (int k = 0; k < MAX_KEYS && !order; k++)
        order = compare_numbers(&first->key[k], &second->key[k]);
    return order;
}

static int compare_entries(const void *a, const void *b)
{
    int order = compare_keys(a, b);
    return order ? order : ((const Entry *)a)->row - ((const Entry *)b)->row;
}

/* 1 or -1 if the values run that way, and jump back only between sweeps of three rows or more. Otherwise 0:
 * they may trace a loop or an orbit, which is one curve. */
static int sweep_direction(const double *values, const Entry *group, int count)
{
    if (count < 2)
        return 0;
    int direction = compare_numbers(&values[group[1].row], &values[group[0].row]), start = 0;
    for (int n = 1; n < count; n++) {
        if (direction * (values[group[n].row] - values[group[n - 1].row]) >= 0)
            continue;
        /* Noise also goes back, but not half of the way. */
        double back = fabs(values[group[n].row] - values[group[n - 1].row]);
        if (n - start < 3 || count - n < 3 ||
            2 * back < fabs(values[group[n - 1].row] - values[group[start].row]))
            return 0;
        start = n;
    }
    return direction;
}

static bool ever_rises(const double *values, const Entry *group, int count)
{
    for (int n = 1; n < count; n++)
        if (values[group[n].row] > values[group[n - 1].row])
            return true;
    return false;
}

/* A spectrum whose first bin lies above all of the one before it shows itself by the same lower edge. */
static bool restarts_bins(const double *energy, const Entry *group, int count, int start, int n)
{
    if (n - start < 2 || n + 1 >= count)
        return false;
    double edge = 1.5 * energy[group[start].row] - 0.5 * energy[group[start + 1].row];
    double width = energy[group[n + 1].row] - energy[group[n].row];
    return fabs(energy[group[n].row] - width / 2 - edge) < 1e-9 * width;
}

static Status append_key(char **label, const Grouping *grouping, int k, int row)
{
    const Layout *layout = grouping->layout;
    const TextTable *text_table = layout->text_table;
    int column = grouping->key[k];
    double value = layout->values[column][row];
    const char *joint = **label ? ", " : "", *unit = text_table->unit[column],
               *name = text_table->name[column];
    if (column == layout->step && layout->time >= 0)
        return text_print(label, "%s%sstep %.16g, t = %s", *label, joint, value,
                          shown(layout->values[layout->time][row], text_table->unit[layout->time]).text);
    if (column == layout->step || column == layout->id)
        return text_print(label, "%s%s%s %.16g", *label, joint, name, value);
    if (!*unit || strcmp(unit, "1") == 0)
        return text_print(label, "%s%s%s = %.10g", *label, joint, name, value);
    return text_print(label, "%s%s%s = %s", *label, joint, name, shown(value, unit).text);
}

/* Adds the curves of the group of `count` rows that starts at `first` in the order. */
static Status add_group(Curves *curves, const Grouping *grouping, const Entry *entries, int first, int count)
{
    const Entry *group = entries + first;
    const double *progress = key_values(grouping->layout, grouping->along);
    int direction = !progress           ? 0
                    : grouping->ordered ? ever_rises(progress, group, count)
                                        : sweep_direction(progress, group, count);
    bool bins = grouping->ordered && is_energy_bin(grouping->layout->text_table, grouping->along);
    for (int start = 0, run = 1, n = 1; n <= count; n++) {
        if (n < count &&
            !(direction && (direction * (progress[group[n].row] - progress[group[n - 1].row]) < 0 ||
                            (bins && restarts_bins(progress, group, count, start, n)))))
            continue;
        Curve *curve = &curves->curve[curves->count++];
        *curve = (Curve){.first = first + start, .count = n - start};
        TRY(curve->count < count ? text_print(&curve->label, "run %d", run++)
                                 : text_print(&curve->label, "%s", ""));
        for (int k = 0; k < grouping->key_count; k++)
            TRY(append_key(&curve->label, grouping, k, group[start].row));
        start = n;
    }
    return STATUS_OK;
}

Status curves_find(Curves *curves, Layout *layout, int x, int by)
{
    const TextTable *text_table = layout->text_table;
    Grouping grouping = {.layout = layout};
    *curves = (Curves){0};
    REQUIRE(by < 0 || read_key(layout, by), "--by needs a number in every row of the column %s",
            text_table->name[by]);
    add_key(&grouping, by);
    TRY(choose_keys(&grouping, &curves->scattered, x));
    if (!read_key(layout, grouping.along))
        grouping.along = -1;

    OWNED Entry *entries = NULL;
    TRY(ALLOCATE(entries, text_table->rows));
    TRY(ALLOCATE(curves->order, text_table->rows));
    TRY(ALLOCATE(curves->curve, text_table->rows));
    for (int row = 0; row < text_table->rows; row++) {
        entries[row].row = row;
        for (int k = 0; k < grouping.key_count; k++)
            entries[row].key[k] = layout->values[grouping.key[k]][row];
    }
    qsort(entries, (size_t)text_table->rows, sizeof *entries, compare_entries);
    for (int first = 0, n = 0; n < text_table->rows; n++) {
        curves->order[n] = entries[n].row;
        if (n + 1 == text_table->rows || compare_keys(&entries[n], &entries[n + 1])) {
            TRY(add_group(curves, &grouping, entries, first, n + 1 - first));
            first = n + 1;
        }
    }
    return STATUS_OK;
}

void curves_free(Curves *curves)
{
    for (int n = 0; n < curves->count; n++)
        free(curves->curve[n].label);
    free(curves->curve);
    free(curves->order);
}
