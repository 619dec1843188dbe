#include "formats/spectrum_file.h"

#include "formats/attribute.h"
#include "libcore/base/memory.h"

typedef struct {
    const WaveSpectrum *spectrum;
    const char *units;
    const Frame *frame;
} Content;

static void fill(Dataset *dataset, void *argument)
{
    const Content *content = argument;
    const WaveSpectrum *spectrum = content->spectrum;
    const size_t rows = (size_t)spectrum->rows, columns = (size_t)spectrum->columns;
    Variable variables[] = {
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
    attribute_label(dataset, NC_GLOBAL, "history", content->frame->history);
    for (int v = 0; v < LENGTH(variables); v++)
        variable_bind(dataset, &variables[v]);
    OWNED double *harmonics = NULL;
    if (!dataset_check(dataset, nc_enddef(dataset->id), "its header") ||
        !dataset_keep(dataset, ALLOCATE(harmonics, rows + columns)))
        return;
    for (size_t n = 0; n < rows + columns; n++) {
        bool along = n >= rows;
        harmonics[n] = spectrum->start[along] + (double)(along ? n - rows : n) * spectrum->spacing[along];
    }
    double time = content->frame->state.time, step = (double)content->frame->state.step;
    double *values[] = {harmonics, harmonics + rows, spectrum->intensity, &time, &step};
    for (int v = 0; v < LENGTH(variables); v++)
        variable_transfer(dataset, &variables[v], NULL, NULL, values[v]);
}

Status spectrum_write(const WaveSpectrum *spectrum, const char *units, const Frame *frame, Output *output)
{
    size_t values = (size_t)(spectrum->rows + 1) * (size_t)(spectrum->columns + 1);
    return output_dataset(output, sizeof(double) * values + (1 << 16), fill,
                          &(Content){spectrum, units, frame});
}
