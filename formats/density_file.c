#include "formats/density_file.h"

#include "formats/input.h"
#include "libcore/base/names.h"
#include "libcore/grid/field.h"

#include <errno.h>
#include <string.h>

const char *const density_names[] = {"n", "ne", "n_e", "density", "factor", NULL};

Status density_unit_parse(DensityFile *density, const char *unit)
{
    static const char *const plain[] = {"", "1", "-", "a.u.", "arb.", NULL};
    return name_index(unit, plain) >= 0 ? STATUS_OK : unit_parse(&density->density_unit, unit, DENSITY);
}

static Status read_any(DensityFile *density, Input *input)
{
    density->is_table = !input_is_netcdf(input);
    if (density->is_table)
        return status_within(input->name, density_table_read(density, input->file));
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_frame(input, &dataset));
    return status_within(input->name, density_map_read(density, &dataset));
}

Status density_file_read(DensityFile *density, const char *path)
{
    SCOPED(input_close) Input input = {.name = path, .file = fopen(path, "rb")};
    REQUIRE(input.file, "%s: cannot open it: %s", path, strerror(errno));
    return read_any(density, &input);
}

void density_file_free(DensityFile *density)
{
    map_free(&density->map);
}

Status density_file_copy(DensityMap *map, double *highest, const DensityFile *density, double wavelength)
{
    const DensityMap *found = &density->map;
    memcpy(map->count, found->count, sizeof map->count);
    TRY(map_allocate(map));
    double peak = !density->density_unit.given;
    for (size_t n = 0; density->density_unit.given && n < map_points(found); n++)
        peak = fmax(peak, found->factor[n]);
    REQUIRE(peak > 0, "the density is 0 everywhere");
    if (density->density_unit.given)
        *highest = peak * quantity_si(density->density_unit, wavelength);

    double *factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        ptrdiff_t point = 0;
        for (int a = 0; a < AXES; a++) {
            int last = map->count[a] - 1, n = found->at[a][last] < found->at[a][0] ? last - at[a] : at[a];
            map->at[a][at[a]] = found->at[a][n] * quantity_si(density->length_unit[a], wavelength);
            point = point * map->count[a] + n;
        }
        *factor++ = found->factor[point] / peak;
    }
    return map_prepare(map);
}
