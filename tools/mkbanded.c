#include "formats/table/write.h"
#include "libcore/banded/catalogue.h"
#include "libcore/banded/discretise.h"
#include "libcore/banded/enhance.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/particles/shape.h"
#include "tools/cli/run.h"

/* A number for all axes, or for those that are named. */
typedef struct {
    const char *text;
    bool named;
    Integer value[OPTION_AXES];
} ByAxis;

static ByAxis order, enhance, compensate;
static const char *filter_text, *printed;
static Integer spectral, continuity, shape, fold;
static Filters filters;

static const char *const folds[] = {"symmetric", "antisymmetric", "zero", "constant", NULL};

static const Option options[] = {
    {"order", "N",
     "The order of the finite-difference stencil, an even number from 2 to 40. Give one for all axes, or "
     "name them, as in `x=8,z=24`. Default: 8 along x, y and r, and 24 along z.",
     .text = &order.text},
    {"enhance", "E",
     "Give up 2E orders of accuracy to correct the speed of shorter waves, with E from 0 to 5. It applies to "
     "the axes of the highest order, or to named ones, as in `z=3`. Default: 0.",
     .text = &enhance.text},
    {"spectral", "on|off", "Take exact derivatives by FFT instead of using a stencil. Default: `off`.",
     .implied = "on", .integer = &spectral, .choices = switch_names},
    {"filter", "NAME,...",
     "The current filter: `none`, `binomial`, `lowpass-a`, `lowpass-b` or `lowpass-c`. Several are applied "
     "in turn. Default: `lowpass-a`.",
     .text = &filter_text},
    {"continuity", "NAME",
     "The current correction that keeps Gauss's law: `exact`, the paper's `div-10`, or `none`. Default: "
     "`exact`.",
     .integer = &continuity, .choices = continuity_names},
    {"shape", "N", "The order of the particle shape, a B-spline, from 0 to 4. Default: 3.", .integer = &shape,
     0, MAX_SHAPE},
    {"compensate", "on|off",
     "Undo the smoothing by the particle shape, on all axes or on named ones, as in `z=off`. Default: `on`.",
     .text = &compensate.text},
    {"print", "NAME", "Write a matrix, such as `diff_to_half_z`, as a table instead of the state.",
     .text = &printed},
    {"fold", "KIND",
     "Print the matrix for a field whose continuation beyond the walls is `symmetric`, `antisymmetric`, "
     "`zero` or `constant`.",
     .integer = &fold, .choices = folds},
    {0},
};

static const Tool tool = {"mkbanded",
                          "Set the discretisation, as banded matrices in the state.",
                          FILES,
                          "mkbanded --order x=8,z=32 --filter lowpass-b box.nc -o fine.nc",
                          .options = options,
                          .splits = true};

static void parse_by_axis(ByAxis *numbers, const char *option, const char *const *choices, int least,
                          int most)
{
    Word words[OPTION_AXES] = {""};
    numbers->named = numbers->text && split_by_name(words, option, numbers->text, grid_option_axes);
    for (int a = 0; a < OPTION_AXES; a++)
        if ((numbers->value[a].given = *words[a]))
            usage_check(option, choices ? name_find(&numbers->value[a].value, "choice", words[a], choices)
                                        : integer_parse(&numbers->value[a].value, words[a], least, most));
}

static bool names(const ByAxis *option, int a)
{
    return option->named && option->value[a].given;
}

static int chosen(Integer option, int otherwise)
{
    return option.given ? option.value : otherwise;
}

static Status choose_scheme(Scheme *scheme, const Grid *grid)
{
    /* What the options call each axis of the grid. */
    bool cylindrical = grid_is_cylindrical(grid);
    const int called[AXES] = {cylindrical ? OPTION_R : X, Y, Z};
    for (int n = 0; n < OPTION_AXES; n++)
        REQUIRE(!(names(&order, n) || names(&enhance, n) || names(&compensate, n)) ||
                    (n == OPTION_R ? cylindrical : grid->axis[n].cells && (n == Z || !cylindrical)),
                "an option names %s, but the grid has no such axis", grid_option_axes[n]);
    int highest = 0;
    for (int a = 0; a < AXES; a++) {
        const Integer compensated = compensate.value[called[cylindrical && a == Y ? X : a]];
        scheme->order[a] = chosen(order.value[called[a]], scheme->order[a]);
        if (compensated.given)
            scheme->compensated = (scheme->compensated & ~(1 << a)) | compensated.value << a;
    }
    FOR_EACH_MESH_AXIS(a, grid)
        highest = max_int(highest, scheme->order[a]);
    FOR_EACH_MESH_AXIS(a, grid)
        if (enhance.named || scheme->order[a] == highest)
            scheme->enhance[a] = chosen(enhance.value[called[a]], scheme->enhance[a]);
    scheme->spectral = chosen(spectral, scheme->spectral);
    scheme->filters = filter_text ? filters : scheme->filters;
    scheme->continuity = chosen(continuity, scheme->continuity);
    scheme->shape = chosen(shape, scheme->shape);
    return STATUS_OK;
}

static Status discretise_state(State *state)
{
    TRY(state_require_whole(state));
    Scheme scheme = state->operators.scheme;
    TRY(choose_scheme(&scheme, &state->grid));
    TRY(state_discretise(state, scheme));
    if (!printed && (state->species_count || state->laser_wavelength > 0))
        warn("the state was loaded with other matrices, so Gauss's law may no longer hold; put mkbanded "
             "straight "
             "after mkgrid, or follow it with poisson");
    return STATUS_OK;
}

static Status print_matrix(Frame *frame, Output *output)
{
    State *state = &frame->state;
    bool changed = order.text || enhance.text || filter_text || spectral.given || continuity.given ||
                   shape.given || compensate.text;
    TRY(changed ? discretise_state(state) : state_require_whole(state));
    SCOPED(exhibit_free) Exhibit exhibit = {0};
    TRY(exhibit_create(&exhibit, printed, fold.given ? &(Parity){FOLD_SYMMETRIC + fold.value} : NULL,
                       &state->grid, &state->operators));

    const Banded *matrix = &exhibit.matrix;
    const char *const units[] = {"1", "1/m", "1/m^2"};
    const Column columns[] = {
        {"row", "1"}, {"offset", "1"}, {"value", units[exhibit.derivatives]}, {"mode", "1"}};
    double unit = pow(state->grid.axis[matrix->axis].spacing, -exhibit.derivatives);
    Table table;
    TRY(table_begin(&table, output, columns, LENGTH(columns) - !state->grid.axis[matrix->axis].radial));
    for (int m = 0; m < matrix->modes; m++)
        for (int i = 0; i < matrix->rows; i++)
            for (int j = 0; j < matrix->width; j++)
                if (banded_mode_row(matrix, m, i)[j] != 0)
                    table_row(&table,
                              (double[]){i, matrix->first + j, unit * banded_mode_row(matrix, m, i)[j], m});
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    parse_by_axis(&order, "order", NULL, 2, MAX_ORDER);
    parse_by_axis(&enhance, "enhance", NULL, 0, MAX_ENHANCE);
    parse_by_axis(&compensate, "compensate", switch_names, 0, 1);
    for (int a = 0; a < OPTION_AXES; a++)
        if (order.value[a].value % 2)
            usage_error("--order: %d is odd; staggered differences have an even order", order.value[a].value);
    if (filter_text)
        usage_check("filter", filters_parse(&filters, filter_text));
    if (fold.given && !printed)
        usage_error("--fold needs --print; a run takes its folds from the boundaries of mkgrid");
    return printed ? run_report(&command, TEXT, print_matrix) : run_filter(&command, discretise_state);
}
