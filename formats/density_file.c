#include "formats/density_file.h"

#include "formats/netcdf/input.h"
#include "formats/openpmd/hdf.h"
#include "formats/table/column_names.h"
#include "libcore/base/memory.h"
#include "libcore/grid/field.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Status density_unit_parse(DensityFile *density, const char *unit)
{
    return is_no_unit(unit) ? STATUS_OK : unit_parse(&density->density_unit, unit, DENSITY);
}

static bool is_openpmd(const char *path)
{
    if (!hdf_is_one(path))
        return false;
    Hdf hdf = hdf_open(path);
    bool found = !hdf.status.error && hdf_has_attribute(hdf.file, "openPMD");
    Status status = hdf_close(&hdf);
    status_free(&status);
    return found;
}

static Status read_any(DensityFile *density, const char *path)
{
    SCOPED(input_close) Input input = {.name = path, .file = fopen(path, "rb")};
    REQUIRE(input.file, "%s: cannot open it: %s", path, strerror(errno));
    const char *suffix = strrchr(path, '.');
    REQUIRE(!suffix || strncmp(suffix, ".bp", 3) != 0,
            "%s: ADIOS files cannot be read; convert it to HDF5 with openpmd-pipe", path);
    if (is_openpmd(path))
        return status_within(path, density_mesh_read(density, path));
    if (!input_is_netcdf(&input))
        return status_within(path, density_table_read(density, input.file));
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_frame(&input, &dataset));
    REQUIRE(!dataset_has_attribute(&dataset, NC_GLOBAL, "openPMD"),
            "%s: an openPMD file cannot be read from a pipe; give its name", path);
    return status_within(path, density_map_read(density, &dataset));
}

/* The higher modes of a radial map have either sign. */
static bool is_density(const DensityMap *map, const int at[AXES])
{
    return !map->radial || at[Y] == 0;
}

/* What lies deeper than noise is left for map_prepare to refuse, with its place. */
static Status remove_noise(DensityFile *density)
{
    DensityMap *map = &density->map;
    double peak = 0, lowest = 0, *factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        peak = is_density(map, at) ? fmax(peak, *factor) : peak;
        factor++;
    }
    size_t count = 0;
    factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        if (is_density(map, at) && *factor < 0 && *factor >= -DEEPEST_NOISE * peak) {
            lowest = fmin(lowest, *factor);
            *factor = 0;
            count++;
        }
        factor++;
    }
    const char *earlier = density->remark;
    return !count ? STATUS_OK
                  : text_print(&density->remark,
                               "%s%s%zu negative value(s), down to %.2g%% of the peak, are taken as 0",
                               earlier ? earlier : "", earlier ? "; " : "", count, 100 * lowest / peak);
}

Status density_file_read(DensityFile *density, const char *path)
{
    OWNED char *file_name = NULL;
    TRY(text_print(&file_name, "%s", path));
    const char *colon = strrchr(path, ':');
    if (colon && colon[1] && access(path, F_OK) != 0) {
        file_name[colon - path] = '\0';
        density->wanted = access(file_name, F_OK) == 0 ? colon + 1 : NULL;
    }
    TRY(read_any(density, density->wanted ? file_name : path));
    return remove_noise(density);
}

void density_file_free(DensityFile *density)
{
    map_free(&density->map);
    free(density->remark);
}

Status density_file_copy(DensityMap *map, double *highest, const DensityFile *density, double wavelength)
{
    const DensityMap *found = &density->map;
    memcpy(map->count, found->count, sizeof map->count);
    map->radial = found->radial;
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
