/* A species from the openPMD file of any code. */
#include "formats/openpmd.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <stdlib.h>
#include <string.h>

static hid_t open_species(Hdf *hdf, const char *wanted)
{
    HANDLE particles = openpmd_open_last(hdf, "particlesPath");
    HdfText stored[MAX_SPECIES];
    const char *names[MAX_SPECIES + 1] = {0};
    int count = 0, index = 0;
    for (; count < MAX_SPECIES && hdf_member(stored[count], particles, count); count++)
        names[count] = stored[count];
    if (!HDF_REQUIRE(hdf, count > 0, "it has no particles"))
        return H5I_INVALID_HID;
    HDF_REQUIRE(hdf, wanted || count == 1, "it has %d species, such as '%s' and '%s'; choose one with --of",
                count, names[0], names[1]);
    if (wanted && !hdf_keep(hdf, name_find(&index, "species", wanted, names)))
        return H5I_INVALID_HID;
    return hdf_child(hdf, particles, names[index]);
}

/* A component is a dataset, or a group that holds one value for all. */
static size_t component_length(Hdf *hdf, hid_t component, const char *name)
{
    hsize_t length[H5S_MAX_RANK] = {0};
    if (H5Iget_type(component) == H5I_DATASET)
        HDF_REQUIRE(hdf, hdf_shape(component, length) == 1, "%s is not a list", name);
    else
        hdf_get(hdf, component, "shape", H5T_NATIVE_HSIZE, 1, length);
    return length[0];
}

/* In SI, and per real particle. `axis` is NULL for a scalar. */
static double *read_component(Hdf *hdf, const Bulk *bulk, hid_t species, const char *name, const char *axis)
{
    HANDLE record = hdf_child(hdf, species, name);
    HANDLE component = hdf_child(hdf, axis ? record : species, axis ? axis : name);
    double *values = NULL;
    if (!HDF_REQUIRE(hdf, component_length(hdf, component, name) == bulk->count,
                     "%s and the positions differ in length", name) ||
        !hdf_keep(hdf, ALLOCATE(values, bulk->count)))
        return NULL;
    bool constant = H5Iget_type(component) != H5I_DATASET;
    double value = constant ? hdf_get_number(hdf, component, "value") : 0;
    if (!constant)
        hdf_read(hdf, component, name, H5T_NATIVE_DOUBLE, values);
    const double *weight = bulk->column[WEIGHT];
    bool weighted = weight && hdf_has_attribute(record, "macroWeighted") &&
                    hdf_get_number(hdf, record, "macroWeighted") != 0;
    double power = weighted ? hdf_get_number(hdf, record, "weightingPower") : 0;
    double unit = hdf_get_number(hdf, component, "unitSI");
    for (size_t n = 0; n < bulk->count && !hdf->status.error; n++) {
        values[n] = (constant ? value : values[n]) * unit / (weighted ? pow(weight[n], power) : 1);
        HDF_REQUIRE(hdf, isfinite(values[n]), "%s of particle %zu is not finite", name, n);
    }
    return values;
}

/* Of a record that must be the same for all. */
static double read_common(Hdf *hdf, const Bulk *bulk, hid_t species, const char *name)
{
    OWNED double *values = read_component(hdf, bulk, species, name, NULL);
    if (!values)
        return 0;
    for (size_t n = 1; n < bulk->count && !hdf->status.error; n++)
        HDF_REQUIRE(hdf, fabs(values[n] - values[0]) <= 1e-5 * fabs(values[0]), "the particles differ in %s",
                    name);
    return values[0];
}

static void read_axis(Hdf *hdf, Bulk *bulk, hid_t species, int a)
{
    HANDLE position = hdf_child(hdf, species, "position");
    HANDLE momentum = hdf_child(hdf, species, "momentum");
    /* pic-export gives the dimension of weights per m or m² here, and zeros for the absent axes. */
    double dimension[7] = {0};
    HANDLE weighting = bulk->column[WEIGHT] ? hdf_child(hdf, species, "weighting") : H5I_INVALID_HID;
    if (weighting >= 0 && hdf_has_attribute(weighting, "physicalUnitDimension"))
        hdf_get(hdf, weighting, "physicalUnitDimension", H5T_NATIVE_DOUBLE, 7, dimension);
    if (hdf_has(position, axis_names[a]) && (a == Z || dimension[0] > a - Z)) {
        double *values = bulk->column[POSITION + a] =
            read_component(hdf, bulk, species, "position", axis_names[a]);
        OWNED double *offset = read_component(hdf, bulk, species, "positionOffset", axis_names[a]);
        for (size_t n = 0; values && offset && n < bulk->count; n++)
            values[n] += offset[n];
    }
    if (hdf_has(momentum, axis_names[a])) {
        double *values = bulk->column[MOMENTUM + a] =
            read_component(hdf, bulk, species, "momentum", axis_names[a]);
        for (size_t n = 0; values && n < bulk->count; n++)
            values[n] /= bulk->mass * ELECTRON_MASS * SPEED_OF_LIGHT;
    }
}

static void read_species(Hdf *hdf, Bulk *bulk, const char *name)
{
    HANDLE species = open_species(hdf, name);
    HANDLE along = hdf_child(hdf, species, "position/z");
    bulk->count = component_length(hdf, along, "position");
    if (!HDF_REQUIRE(hdf, bulk->count > 0, "the species has no particles"))
        return;
    if (hdf_has(species, "weighting"))
        bulk->column[WEIGHT] = read_component(hdf, bulk, species, "weighting", NULL);
    for (size_t n = 0; bulk->column[WEIGHT] && n < bulk->count && !hdf->status.error; n++)
        HDF_REQUIRE(hdf, bulk->column[WEIGHT][n] >= 0, "the weight of particle %zu is negative", n);
    bulk->charge = read_common(hdf, bulk, species, "charge") / ELEMENTARY_CHARGE;
    bulk->mass = read_common(hdf, bulk, species, "mass") / ELECTRON_MASS;
    HDF_REQUIRE(hdf, bulk->mass > 0, "the particles have no mass");
    HdfText axes = "";
    if (hdf_has_attribute(species, "mirrorAxes"))
        hdf_get_text(hdf, species, "mirrorAxes", 0, axes);
    bulk->mirrors = (strchr(axes, 'x') ? 1U << X : 0) | (strchr(axes, 'y') ? 1U << Y : 0);
    for (int a = 0; a < AXES; a++)
        read_axis(hdf, bulk, species, a);
}

Status openpmd_read_particles(Bulk *bulk, const char *path, const char *name)
{
    Hdf hdf = hdf_open(path);
    read_species(&hdf, bulk, name);
    return status_within(path, hdf_close(&hdf));
}

void bulk_free(Bulk *bulk)
{
    for (int c = 0; c < COLUMNS; c++)
        free(bulk->column[c]);
    *bulk = (Bulk){0};
}
