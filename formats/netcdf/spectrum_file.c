#include "formats/netcdf/spectrum_file.h"

#include "formats/netcdf/attribute.h"
#include "formats/netcdf/variable.h"
#include "libcore/base/memory.h"

typedef struct {
    const Section *spectrum;
    const char *units;
    const Frame *frame;
} Content;

enum { VARIABLES = 5 };

static void bind_all(Variable variables[VARIABLES], Dataset *dataset, const Content *content)
{
    const size_t rows = (size_t)content->spectrum->rows, columns = (size_t)content->spectrum->columns;
    const Variable layout[VARIABLES] = {
        {"harmonic_x", 1, {"harmonic_x"}, {rows}, NC_DOUBLE, 1, "1", .description = "kx over k0"},
        {"harmonic_z", 1, {"harmonic_z"}, {columns}, NC_DOUBLE, 1, "1", .description = "kz over k0"},
        {"intensity",
         2,
         {"harmonic_x", "harmonic_z"},
         {rows, columns},
         NC_DOUBLE,
         1,
         content->units,
         .description = "mean square per unit of both harmonics"},
        {"time", .type = NC_DOUBLE, 1, "s", .description = "time of the fields"},
        {"step", .type = NC_INT, 1, .description = "steps taken"},
    };
    for (int v = 0; v < VARIABLES; v++) {
        variables[v] = layout[v];
        variable_bind(dataset, &variables[v]);
    }
}

static void define(Dataset *dataset, void *argument)
{
    const Content *content = argument;
    Variable variables[VARIABLES];
    attribute_label(dataset, NC_GLOBAL, "history", content->frame->history);
    bind_all(variables, dataset, content);
}

static void fill(Dataset *dataset, void *argument)
{
    const Content *content = argument;
    const Section *spectrum = content->spectrum;
    const size_t rows = (size_t)spectrum->rows, columns = (size_t)spectrum->columns;
    Variable variables[VARIABLES];
    bind_all(variables, dataset, content);
    OWNED double *harmonics = NULL;
    if (!dataset_keep(dataset, ALLOCATE(harmonics, rows + columns)))
        return;
    for (size_t n = 0; n < rows + columns; n++) {
        bool along = n >= rows;
        harmonics[n] = spectrum->start[along] + (double)(along ? n - rows : n) * spectrum->spacing[along];
    }
    double time = content->frame->state.time, step = (double)content->frame->state.step;
    double *values[] = {harmonics, harmonics + rows, spectrum->values, &time, &step};
    for (int v = 0; v < VARIABLES; v++)
        variable_transfer(dataset, &variables[v], NULL, NULL, values[v]);
}

Status spectrum_write(const Section *spectrum, const char *units, const Frame *frame, Output *output)
{
    size_t values = (size_t)(spectrum->rows + 1) * (size_t)(spectrum->columns + 1);
    return output_dataset(output, &(Writer){define, fill, &(Content){spectrum, units, frame},
                                            sizeof(double) * values + (1 << 16)});
}

bool is_spectrum(const Dataset *dataset)
{
    return dataset_has_variable(dataset, "harmonic_z") &&
           !dataset_has_attribute(dataset, NC_GLOBAL, "format_version");
}

Status spectrum_read(Section *spectrum, char **units, double *time, Dataset *dataset)
{
    Variable intensity = {"intensity", 2, {"harmonic_x", "harmonic_z"}, .scale = 1},
             clock = {"time", .scale = 1};
    *spectrum = (Section){.name = {"harmonic_x", "harmonic_z"}, .unit = {"", ""}};
    if (!variable_bind(dataset, &intensity) || !variable_bind(dataset, &clock))
        return dataset_status(dataset);
    for (int side = 0; side < 2; side++) {
        size_t length = intensity.length[side];
        REQUIRE(length >= 2 && length <= MAX_AXIS_CELLS, "%s must have two points or more",
                spectrum->name[side]);
        Variable axis = {.scale = 1};
        name_print(dataset, axis.name, "%s", spectrum->name[side]);
        variable_add_dimension(dataset, &axis, axis.name, "", length);
        double first[2] = {0};
        if (variable_bind(dataset, &axis))
            variable_transfer(dataset, &axis, &(size_t){0}, &(size_t){2}, first);
        spectrum->start[side] = first[0];
        spectrum->spacing[side] = first[1] - first[0];
        *(side ? &spectrum->columns : &spectrum->rows) = (int)length;
    }
    TRY(ALLOCATE(spectrum->values, section_points(spectrum)));
    variable_transfer(dataset, &intensity, NULL, NULL, spectrum->values);
    variable_transfer(dataset, &clock, NULL, NULL, time);
    attribute_text(dataset, intensity.id, "units", units);
    return dataset_status(dataset);
}
