/* A density from a scalar mesh of an openPMD file, Cartesian or in azimuthal modes. */
#include "formats/density_file.h"

#include "formats/openpmd/write.h"
#include "formats/table/column_names.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/grid/field.h"

#include <limits.h>
#include <string.h>

enum { MAX_MESHES = 256, SI_UNITS = 7 };

/* What a mesh holds, from the least to the most likely to be meant. */
typedef enum { NO_DENSITY, PLAIN_NUMBERS, TOTAL_CHARGE, SPECIES_CHARGE, NUMBER_DENSITY } Content;

static Content content_of(Hdf *hdf, hid_t mesh, const char *name)
{
    static const double number[SI_UNITS] = {-3}, charge[SI_UNITS] = {-3, 0, 1, 1};
    double powers[SI_UNITS] = {0};
    if (H5Iget_type(mesh) != H5I_DATASET && !hdf_has_attribute(mesh, "value"))
        return NO_DENSITY;
    if (hdf_has_attribute(mesh, "unitDimension"))
        hdf_get(hdf, mesh, "unitDimension", H5T_NATIVE_DOUBLE, SI_UNITS, powers);
    bool is_number = true, is_charge = true, is_plain = true;
    for (int n = 0; n < SI_UNITS; n++) {
        is_number &= powers[n] == number[n];
        is_charge &= powers[n] == charge[n];
        is_plain &= powers[n] == 0;
    }
    if (is_charge)
        return strcmp(name, "rho") == 0 ? TOTAL_CHARGE : SPECIES_CHARGE;
    return is_number ? NUMBER_DENSITY : is_plain ? PLAIN_NUMBERS : NO_DENSITY;
}

static void choose_mesh(Hdf *hdf, HdfText chosen, hid_t meshes, const char *wanted)
{
    OWNED HdfText *found = NULL;
    OWNED char *rivals = NULL;
    const char *names[MAX_MESHES + 1] = {0};
    if (!hdf_keep(hdf, ALLOCATE(found, MAX_MESHES)))
        return;
    int count = 0, best = 0, ties = 0;
    for (int n = 0; count < MAX_MESHES && hdf_member(found[count], meshes, n); n++) {
        const char *name = found[count];
        HANDLE mesh = hdf_child(hdf, meshes, name);
        Content content = content_of(hdf, mesh, name);
        if (content == NO_DENSITY)
            continue;
        names[count++] = name;
        int rank = (int)content + (column_name_read(name).meaning == MEANS_DENSITY ? NUMBER_DENSITY : 0);
        if (rank > best) {
            best = rank;
            ties = 0;
            memcpy(chosen, name, sizeof(HdfText));
        }
        if (rank == best &&
            hdf_keep(hdf, text_print(&rivals, "%s%s%s", ties ? rivals : "", ties ? ", " : "", name)))
            ties++;
    }
    int index = 0;
    if (!HDF_REQUIRE(hdf, count, "none of its meshes is a number density or a charge density"))
        return;
    if (!wanted)
        HDF_REQUIRE(hdf, ties == 1, "the density could be any of %s; choose one as FILE:%s", rivals, chosen);
    else if (hdf_keep(hdf, name_find(&index, "density", wanted, names)))
        memcpy(chosen, names[index], sizeof(HdfText));
}

/* An attribute with a number for each axis. One number serves for all, and writers differ on whether the
 * modes, which come first, have one. */
static void get_per_axis(Hdf *hdf, hid_t mesh, const char *name, int axes, double values[AXES], double absent)
{
    double stored[AXES + 1] = {absent};
    int count = 1;
    if (hdf_has_attribute(mesh, name) || isnan(absent)) {
        HANDLE attribute = H5Aopen(mesh, name, H5P_DEFAULT);
        HANDLE space = H5Aget_space(attribute);
        hssize_t found = H5Sget_simple_extent_npoints(space);
        count = (found == 1 && !isnan(absent)) || found == axes + 1 ? (int)found : axes;
        hdf_get(hdf, mesh, name, H5T_NATIVE_DOUBLE, count, stored);
    }
    for (int n = 0; n < axes; n++)
        values[n] = stored[count == 1 ? 0 : n + count - axes];
}

static int get_shape(Hdf *hdf, hid_t mesh, hsize_t length[H5S_MAX_RANK])
{
    if (H5Iget_type(mesh) == H5I_DATASET)
        return hdf_shape(mesh, length);
    HANDLE attribute = H5Aopen(mesh, "shape", H5P_DEFAULT);
    HANDLE space = H5Aget_space(attribute);
    int rank = (int)fmin((double)H5Sget_simple_extent_npoints(space), H5S_MAX_RANK);
    hdf_get(hdf, mesh, "shape", H5T_NATIVE_HSIZE, max_int(rank, 1), length);
    return rank;
}

static bool has_text(Hdf *hdf, hid_t mesh, const char *attribute, const char *part)
{
    HdfText text = "";
    if (hdf_has_attribute(mesh, attribute))
        hdf_get_text(hdf, mesh, attribute, 0, text);
    return strstr(text, part) != NULL;
}

/* Allocates the map, and says how far apart its points are in the file. */
static void read_axes(Hdf *hdf, DensityMap *map, size_t stride[AXES], hid_t mesh)
{
    HdfText geometry, label;
    hdf_get_text(hdf, mesh, "geometry", 0, geometry);
    map->radial = strcmp(geometry, "thetaMode") == 0;
    hsize_t length[H5S_MAX_RANK] = {0};
    int rank = get_shape(hdf, mesh, length), modes = map->radial && rank == AXES, axes = rank - modes;
    HDF_REQUIRE(hdf, map->radial || strcmp(geometry, "cartesian") == 0,
                "the geometry is '%s', and should be cartesian or thetaMode", geometry);
    if (rank < 1 || rank > AXES) {
        hdf_keep(hdf, failure("the mesh should have one to three dimensions"));
        return;
    }
    double spacing[AXES] = {0}, offset[AXES] = {0}, position[AXES] = {0}, unit[AXES] = {0};
    double first[AXES] = {0}, step[AXES] = {0, 1, 0};
    get_per_axis(hdf, mesh, "gridSpacing", axes, spacing, NAN);
    get_per_axis(hdf, mesh, "gridGlobalOffset", axes, offset, 0);
    get_per_axis(hdf, mesh, "position", axes, position, 0);
    get_per_axis(hdf, mesh, "gridUnitSI", axes, unit, 1);
    /* Fortran lists the axes from the fastest to the slowest. */
    bool reversed = has_text(hdf, mesh, "dataOrder", "F");
    size_t points = 1;
    for (int d = rank - 1; d >= 0; points *= length[d--]) {
        int n = reversed ? rank - 1 - d : d - modes, a = Y;
        if (d >= modes) {
            hdf_get_text(hdf, mesh, "axisLabels", n, label);
            a = name_index(label, map->radial ? (const char *const[]){"r", "r", "z", NULL} : axis_names);
            if (!HDF_REQUIRE(hdf, a >= 0 && !stride[a], "the axis '%s' should be one of %s, each once", label,
                             map->radial ? "r and z" : "x, y and z"))
                return;
            first[a] = (offset[n] + position[n] * spacing[n]) * unit[n];
            step[a] = spacing[n] * unit[n];
            HDF_REQUIRE(hdf, isfinite(first[a]) && isnormal(step[a]),
                        "the axis %s has no proper spacing or offset", label);
            HDF_REQUIRE(hdf, length[d] < 2 || fabs(step[a]) < LONGEST_PLAIN,
                        "the points along %s would be %g m apart; set gridUnitSI", label, step[a]);
        }
        map->count[a] = (int)fmin((double)length[d], INT_MAX);
        stride[a] = points;
    }
    if (hdf->status.error || !hdf_keep(hdf, map_allocate(map)))
        return;
    for (int a = 0; a < AXES; a++)
        for (int n = 0; n < map->count[a]; n++)
            map->at[a][n] = first[a] + n * step[a];
}

static void read_values(Hdf *hdf, DensityMap *map, const size_t stride[AXES], hid_t mesh, const char *name)
{
    OWNED double *stored = NULL;
    bool constant = H5Iget_type(mesh) != H5I_DATASET;
    if (!hdf_keep(hdf, ALLOCATE(stored, constant ? 1 : map_points(map))))
        return;
    if (constant)
        *stored = hdf_get_number(hdf, mesh, "value");
    else
        hdf_read(hdf, mesh, name, H5T_NATIVE_DOUBLE, stored);
    double unit = hdf_has_attribute(mesh, "unitSI") ? hdf_get_number(hdf, mesh, "unitSI") : 1,
           *factor = map->factor;
    bool conjugate = map->radial && has_text(hdf, mesh, "geometryParameters", "imag=-");
    FOR_EACH_POINT(at, map->count) {
        double value = stored[constant ? 0 : at[X] * stride[X] + at[Y] * stride[Y] + at[Z] * stride[Z]];
        *factor++ = (conjugate && at[Y] && at[Y] % 2 == 0 ? -unit : unit) * value;
    }
}

static Status set_unit(DensityFile *density, Content content, const char *name)
{
    DensityMap *map = &density->map;
    double lowest = 0, highest = 0, *factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        if (!map->radial || at[Y] == 0) {
            lowest = fmin(lowest, *factor);
            highest = fmax(highest, *factor);
        }
        factor++;
    }
    density->is_charge = content == TOTAL_CHARGE || content == SPECIES_CHARGE;
    REQUIRE(!density->is_charge || fmin(-lowest, highest) <= DEEPEST_NOISE * fmax(-lowest, highest),
            "%s has both signs, so it is not the charge of one species; write that, as in rho_electrons",
            name);
    for (size_t n = 0; density->is_charge && -lowest > highest && n < map_points(map); n++)
        map->factor[n] = 0 - map->factor[n];
    if (content == PLAIN_NUMBERS && highest < LARGEST_FACTOR)
        return STATUS_OK;
    density->density_unit =
        (Quantity){.given = true, .value = density->is_charge ? 1 / ELEMENTARY_CHARGE : 1};
    if (content == PLAIN_NUMBERS)
        return text_print(&density->remark, "%s has no unitDimension, and is taken to be in m^-3", name);
    return content == TOTAL_CHARGE
               ? text_print(&density->remark,
                            "rho is the charge of all species together, and is taken for that of one")
               : STATUS_OK;
}

static void read_mesh(Hdf *hdf, DensityFile *density)
{
    HANDLE meshes = openpmd_open_last(hdf, "meshesPath");
    hdf->status = status_within("no mesh can be read", hdf->status);
    HdfText name = "";
    choose_mesh(hdf, name, meshes, density->wanted);
    HANDLE mesh = hdf_child(hdf, meshes, name);
    if (hdf->status.error)
        return;
    size_t stride[AXES] = {0};
    density->map = (DensityMap){.count = {1, 1, 1}};
    for (int a = 0; a < AXES; a++)
        density->length_unit[a] = (Quantity){.given = true, .value = 1};
    read_axes(hdf, &density->map, stride, mesh);
    if (!density->map.factor)
        return;
    read_values(hdf, &density->map, stride, mesh, name);
    if (!hdf->status.error)
        hdf_keep(hdf, set_unit(density, content_of(hdf, mesh, name), name));
}

Status density_mesh_read(DensityFile *density, const char *path)
{
    Hdf hdf = hdf_open(path);
    read_mesh(&hdf, density);
    return hdf_close(&hdf);
}
