#include "formats/table.h"
#include "libcore/banded/discretise.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/particles/shape.h"
#include "tools/cli/run.h"

static const char *orders, *printed;
static Integer filter, shape, compensate;
static int order[AXES];
static bool axes_named;

static const char *const switches[] = {"off", "on", NULL};

static const Option options[] = {
    {"order", "N",
     "The order of the differences, even and from 2 to 40: one for all axes, or as in `x=8,z=24` "
     "(8 along x and y, 24 along z).",
     .text = &orders},
    {"filter", "NAME",
     "The filter of the current: `none`, `binomial`, `lowpass-a` (default), `lowpass-b` or `lowpass-c`.",
     .integer = &filter, .choices = filter_names},
    {"shape", "N", "The order of the particles' B-spline, from 0 to 4 (3).", .integer = &shape, 0, MAX_SHAPE},
    {"compensate", "on|off", "Undo the smoothing by the particles' shape (on).", .integer = &compensate,
     .choices = switches},
    {"print", "NAME", "Write a matrix, such as `diff_to_half_z`, as a table in place of the state.",
     .text = &printed},
    {0},
};

static const Tool tool = {"mkbanded", "Set the discretisation, as banded matrices in the state.", FILES,
                          "mkbanded --order x=8,z=32 --filter lowpass-b box.nc -o fine.nc", options};

static void parse_orders(void)
{
    Word words[AXES];
    axes_named = split_by_axis(words, "order", orders);
    for (int a = 0; a < AXES; a++) {
        if (*words[a])
            usage_check("order", integer_parse(&order[a], words[a], 2, MAX_ORDER));
        if (order[a] % 2)
            usage_error("--order: %d is odd; staggered differences have an even order", order[a]);
    }
}

static Status discretise_state(State *state)
{
    TRY(state_require_whole(state));
    Scheme scheme = state->operators.scheme;
    for (int a = 0; a < AXES; a++) {
        REQUIRE(!axes_named || !order[a] || state->grid.axis[a].cells,
                "--order names %s, but the grid has no such axis", axis_names[a]);
        scheme.order[a] = order[a] ? order[a] : scheme.order[a];
    }
    scheme.filter = filter.given ? (Filter)filter.value : scheme.filter;
    scheme.shape = shape.given ? shape.value : scheme.shape;
    scheme.compensate = compensate.given ? compensate.value : scheme.compensate;

    bool loaded = state->species_count || state->laser_wavelength > 0;
    if (loaded && !printed)
        warn("the state was loaded with other matrices, so Gauss's law may no longer hold; put mkbanded "
             "straight "
             "after mkgrid, or follow it with poisson");
    SCOPED(operators_free) Operators operators = {0};
    TRY(discretise(&operators, &state->grid, scheme));
    return state_set_operators(state, &operators);
}

static Status find_matrix(const Banded **matrix, bool *per_cell, const State *state)
{
    Word words[OPERATOR_KINDS * AXES];
    const char *names[OPERATOR_KINDS * AXES + 1] = {0};
    int place[OPERATOR_KINDS * AXES], count = 0, index;
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, &state->grid) {
            snprintf(words[count], sizeof(Word), "%s_%s", operator_info[kind].name, axis_names[a]);
            names[count] = words[count];
            place[count++] = kind * AXES + a;
        }
    TRY(name_find(&index, "matrix", printed, names));
    *matrix = &state->operators.matrix[place[index] / AXES][place[index] % AXES];
    *per_cell = operator_info[place[index] / AXES].per_cell;
    return STATUS_OK;
}

static Status print_matrix(Frame *frame, Output *output)
{
    State *state = &frame->state;
    TRY(orders || filter.given || shape.given || compensate.given ? discretise_state(state)
                                                                  : state_require_whole(state));
    const Banded *matrix;
    bool per_cell;
    TRY(find_matrix(&matrix, &per_cell, state));
    const Column columns[] = {{"row", "1"}, {"offset", "1"}, {"value", per_cell ? "1/m" : "1"}};
    double unit = per_cell ? 1 / state->grid.axis[matrix->axis].spacing : 1;
    Table table;
    TRY(table_begin(&table, output, columns, LENGTH(columns)));
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < matrix->width; j++)
            table_row(&table, (double[]){i, matrix->first + j, unit * banded_row(matrix, i)[j]});
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (orders)
        parse_orders();
    return printed ? run_report(&command, TEXT, print_matrix) : run_filter(&command, discretise_state);
}
