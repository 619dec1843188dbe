/* A species from the openPMD file of any code: versions 1 and 2, with ED-PIC's or BeamPhysics' records. */
#include "formats/bunch_readers.h"

#include "formats/openpmd/series.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/base/names.h"

#include <string.h>
#include <strings.h>

/* The powers of the base units in unitDimension. */
enum { OF_LENGTH, OF_MASS, OF_TIME, OF_CURRENT, BASE_UNITS = 7 };

/* A species as it is being read. */
typedef struct {
    Hdf *hdf;
    hid_t group;
    BunchFile *bunch;
} Source;

static hid_t open_species(Hdf *hdf, hid_t particles, const char *wanted)
{
    /* Bmad, and BeamPhysics at first, have no group for the species. */
    if (hdf_has_attribute(particles, "speciesType") && hdf_has(particles, "position")) {
        HdfText type;
        hdf_get_text(hdf, particles, "speciesType", 0, type);
        HDF_REQUIRE(hdf, !wanted || strcasecmp(wanted, type) == 0, "its only species is '%s'", type);
        return hdf_child(hdf, particles, ".");
    }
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

static double number_or(Hdf *hdf, hid_t object, const char *name, double fallback)
{
    return hdf_has_attribute(object, name) ? hdf_get_number(hdf, object, name) : fallback;
}

/* Here and below, `axis` is NULL for a scalar record. */
static bool has_component(const Source *source, const char *name, const char *axis)
{
    HANDLE record = H5Oopen(source->group, name, H5P_DEFAULT);
    return record >= 0 && (!axis || hdf_has(record, axis));
}

static hid_t open_component(const Source *source, const char *name, const char *axis)
{
    HdfText path;
    snprintf(path, sizeof path, "%s%s%s", name, axis ? "/" : "", axis ? axis : "");
    return hdf_child(source->hdf, source->group, path);
}

/* A component is a dataset, or a group that holds one value for all. */
static bool is_constant(hid_t component)
{
    return H5Iget_type(component) != H5I_DATASET;
}

static size_t component_length(Hdf *hdf, hid_t component, const char *name)
{
    hsize_t length[H5S_MAX_RANK] = {0};
    if (!is_constant(component))
        HDF_REQUIRE(hdf, hdf_shape(component, length) == 1, "%s is not a list", name);
    else if (hdf_has_attribute(component, "shape"))
        hdf_get(hdf, component, "shape", H5T_NATIVE_HSIZE, 1, length);
    return length[0];
}

/* Many codes give a constant the shape [1], so the shapes count only where there is no dataset. */
static size_t count_particles(const Source *source)
{
    static const char *const components[][2] = {{"position", "z"}, {"position", "x"},   {"position", "y"},
                                                {"momentum", "z"}, {"momentum", "x"},   {"momentum", "y"},
                                                {"time", NULL},    {"weighting", NULL}, {"weight", NULL}};
    size_t count = 0;
    for (int n = 0; n < LENGTH(components); n++) {
        if (!has_component(source, components[n][0], components[n][1]))
            continue;
        HANDLE component = open_component(source, components[n][0], components[n][1]);
        size_t length = component_length(source->hdf, component, components[n][0]);
        if (!is_constant(component))
            return length;
        count = length > count ? length : count;
    }
    return count;
}

/* In SI, and per real particle. `unitless` lets unitSI be missing. NULL after a failure. */
static double *read_component(const Source *source, const char *name, const char *axis, bool unitless)
{
    Hdf *hdf = source->hdf;
    size_t count = source->bunch->particles.count;
    HANDLE record = hdf_child(hdf, source->group, name);
    HANDLE component = open_component(source, name, axis);
    bool constant = is_constant(component);
    double *values = NULL;
    if (!HDF_REQUIRE(hdf, constant || component_length(hdf, component, name) == count,
                     "%s and the positions differ in length", name) ||
        !hdf_keep(hdf, ALLOCATE(values, count)))
        return NULL;
    double value = constant ? hdf_get_number(hdf, component, "value") : 0;
    if (!constant)
        hdf_read(hdf, component, name, H5T_NATIVE_DOUBLE, values);
    const double *weight = source->bunch->particles.column[WEIGHT];
    bool weighted = weight && number_or(hdf, record, "macroWeighted", 0) != 0;
    double power = weighted ? hdf_get_number(hdf, record, "weightingPower") : 0;
    double unit =
        unitless ? number_or(hdf, component, "unitSI", 1) : hdf_get_number(hdf, component, "unitSI");
    for (size_t n = 0; n < count; n++)
        values[n] = (constant ? value : values[n]) * unit / (weighted ? pow(weight[n], power) : 1);
    return values;
}

/* The sum of a component and its offset, such as positionOffset. NULL if both are missing. */
static double *read_with_offset(const Source *source, const char *name, const char *axis)
{
    HdfText offset_name;
    snprintf(offset_name, sizeof offset_name, "%sOffset", name);
    bool has_offset = has_component(source, offset_name, axis);
    if (!has_component(source, name, axis))
        return NULL;
    double *values = read_component(source, name, axis, false);
    OWNED double *offset = has_offset ? read_component(source, offset_name, axis, false) : NULL;
    for (size_t n = 0; values && offset && n < source->bunch->particles.count; n++)
        values[n] += offset[n];
    return values;
}

/* BeamPhysics: only the status 1 is alive. */
static void read_status(const Source *source)
{
    BunchFile *bunch = source->bunch;
    if (!hdf_has(source->group, "particleStatus"))
        return;
    OWNED double *status = read_component(source, "particleStatus", NULL, true);
    if (!status || !hdf_keep(source->hdf, ALLOCATE(bunch->lost, bunch->particles.count)))
        return;
    for (size_t n = 0; n < bunch->particles.count; n++) {
        bunch->lost[n] = status[n] != 1;
        bunch->left_out += bunch->lost[n];
    }
}

/* Of a record that must be the same for all. */
static double read_common(const Source *source, const char *name)
{
    const BunchFile *bunch = source->bunch;
    OWNED double *values = read_component(source, name, NULL, false);
    double first = NAN;
    for (size_t n = 0; values && n < bunch->particles.count && !source->hdf->status.error; n++) {
        if (bunch->lost && bunch->lost[n])
            continue;
        first = isnan(first) ? values[n] : first;
        HDF_REQUIRE(source->hdf, isfinite(values[n]), "%s of particle %zu is not finite", name, n);
        HDF_REQUIRE(source->hdf, fabs(values[n] - first) <= 1e-5 * fabs(first), "the particles differ in %s",
                    name);
    }
    return first;
}

/* Returns whether the name of the SpeciesType extension, or Bmad's, is a known one. */
static bool look_up_kind(BunchFile *bunch, const char *type)
{
    static const double proton = PROTON_MASS / ELECTRON_MASS, muon = 206.7682830;
    const struct {
        const char *name;
        double charge, mass;
    } kinds[] = {{"electron", -1, 1},         {"positron", 1, 1},         {"proton", 1, proton},
                 {"anti-proton", -1, proton}, {"antiproton", -1, proton}, {"muon", -1, muon},
                 {"anti-muon", 1, muon},      {"antimuon", 1, muon},      {"H-", -1, proton + 2},
                 {"H2+", 1, 2 * proton + 1}};
    for (int n = 0; n < LENGTH(kinds); n++)
        if (strcasecmp(type, kinds[n].name) == 0) {
            bunch->charge = kinds[n].charge;
            bunch->mass = kinds[n].mass;
            return true;
        }
    return false;
}

static void read_kind(const Source *source, const BunchRequest *request)
{
    BunchFile *bunch = source->bunch;
    if (hdf_has(source->group, "charge") && hdf_has(source->group, "mass")) {
        bunch->charge = read_common(source, "charge") / ELEMENTARY_CHARGE;
        bunch->mass = read_common(source, "mass") / ELECTRON_MASS;
        bunch->has_kind = HDF_REQUIRE(source->hdf, bunch->mass > 0, "the particles have no mass");
        return;
    }
    HdfText type = "";
    if (hdf_has_attribute(source->group, "speciesType"))
        hdf_get_text(source->hdf, source->group, "speciesType", 0, type);
    bunch->has_kind = look_up_kind(bunch, type);
    HDF_REQUIRE(source->hdf, bunch->has_kind || request->kind_given,
                "it does not give the charge and mass of %s; give --particle, or --charge-state and --mass",
                *type ? type : "the particles");
}

/* Returns whether the weights are charges, as in BeamPhysics, and not numbers of particles. */
static bool read_weights(const Source *source)
{
    Hdf *hdf = source->hdf;
    BunchFile *bunch = source->bunch;
    const char *name = hdf_has(source->group, "weighting") ? "weighting" : "weight";
    bunch->per_length = PER_LENGTH_UNKNOWN;
    if (!hdf_has(source->group, name))
        return false;
    bunch->particles.column[WEIGHT] = read_component(source, name, NULL, true);
    HANDLE record = hdf_child(hdf, source->group, name);
    double power[BASE_UNITS] = {0};
    /* ED-PIC demands zeros in unitDimension, so pic-export has an attribute of its own. */
    const char *dimension =
        hdf_has_attribute(record, "physicalUnitDimension") ? "physicalUnitDimension" : "unitDimension";
    if (hdf_has_attribute(record, dimension))
        hdf_get(hdf, record, dimension, H5T_NATIVE_DOUBLE, BASE_UNITS, power);
    bool charges = (power[OF_TIME] == 1 && power[OF_CURRENT] == 1) ||
                   (strcmp(name, "weight") == 0 && hdf_has_attribute(source->group, "speciesType"));
    bool known = (power[OF_LENGTH] == 0 || power[OF_LENGTH] == -1 || power[OF_LENGTH] == -2) &&
                 power[OF_MASS] == 0 && (charges || (power[OF_TIME] == 0 && power[OF_CURRENT] == 0));
    HDF_REQUIRE(hdf, known,
                "the unitDimension of %s is not that of a number or a charge, or of one per m or m2", name);
    /* Many codes leave weights per length dimensionless. */
    if (known && (charges || power[OF_LENGTH] != 0))
        bunch->per_length = (int)-power[OF_LENGTH];
    return charges;
}

static void read_axis(const Source *source, int a)
{
    BunchFile *bunch = source->bunch;
    double *position = bunch->particles.column[POSITION + a] =
        read_with_offset(source, "position", axis_names[a]);
    if (position && a != Z) {
        HANDLE component = open_component(source, "position", axis_names[a]);
        bunch->placeholder[a] = is_constant(component);
        for (size_t n = 0; n < bunch->particles.count; n++)
            bunch->placeholder[a] &= position[n] == 0;
    }
    double *u = bunch->particles.column[MOMENTUM + a] = read_with_offset(source, "momentum", axis_names[a]);
    for (size_t n = 0; u && n < bunch->particles.count; n++)
        u[n] /= bunch->mass * ELECTRON_MASS * SPEED_OF_LIGHT;
}

static void read_times(const Source *source, hid_t iteration)
{
    Hdf *hdf = source->hdf;
    HANDLE position = hdf_child(hdf, source->group, "position");
    HANDLE momentum = hdf_child(hdf, source->group, "momentum");
    double offset = number_or(hdf, momentum, "timeOffset", 0) - number_or(hdf, position, "timeOffset", 0);
    source->bunch->momentum_offset = offset * number_or(hdf, iteration, "timeUnitSI", 1);
    HDF_REQUIRE(hdf, isfinite(source->bunch->momentum_offset), "the timeOffset is not finite");
    source->bunch->time = read_with_offset(source, "time", NULL);
}

/* What only pic-export writes. */
static void read_own_marks(const Source *source)
{
    HdfText software = "", axes = "";
    if (hdf_has_attribute(source->hdf->file, "software"))
        hdf_get_text(source->hdf, source->hdf->file, "software", 0, software);
    source->bunch->from_expic = strcmp(software, "expic") == 0;
    if (hdf_has_attribute(source->group, "mirrorAxes"))
        hdf_get_text(source->hdf, source->group, "mirrorAxes", 0, axes);
    for (int a = X; a < Z; a++)
        source->bunch->unfolded |= strstr(axes, axis_names[a]) ? 1U << a : 0;
}

static void read_species(Hdf *hdf, BunchFile *bunch, const BunchRequest *request)
{
    Iteration found = openpmd_find_particles(hdf, request->species);
    HANDLE iteration = hdf_child(hdf, hdf->file, found.path);
    HANDLE particles = hdf_child(hdf, iteration, found.particles);
    HANDLE species = open_species(hdf, particles, request->species);
    Source source = {hdf, species, bunch};
    size_t count = bunch->particles.count = count_particles(&source);
    if (!HDF_REQUIRE(hdf, count > 0, "the species has no particles") ||
        !HDF_REQUIRE(hdf, has_component(&source, "position", "z"),
                     "the particles have no position along z, which every grid has") ||
        !hdf_keep(hdf, memory_require(0, (double)count * (COLUMNS + 3) * sizeof(double),
                                      "a list of %zu particles", count)))
        return;
    read_status(&source);
    HDF_REQUIRE(hdf, bunch->left_out < count, "all its particles are marked as lost");
    bool charges = read_weights(&source);
    read_kind(&source, request);
    double *weight = bunch->particles.column[WEIGHT];
    HDF_REQUIRE(hdf, !charges || bunch->charge != 0,
                "the weights are charges, but the particles are neutral");
    for (size_t n = 0; charges && weight && n < count; n++)
        weight[n] = fabs(weight[n] / (bunch->charge * ELEMENTARY_CHARGE));
    for (int a = 0; a < AXES; a++)
        read_axis(&source, a);
    read_times(&source, iteration);
    read_own_marks(&source);
    if (!found.is_last)
        hdf_keep(hdf, text_print(&bunch->remark, "%s, the last iteration that has them", found.path));
}

Status openpmd_read_bunch(BunchFile *bunch, const char *path, const BunchRequest *request)
{
    bunch->format = BUNCH_OPENPMD;
    Hdf hdf = hdf_open(path);
    read_species(&hdf, bunch, request);
    return hdf_close(&hdf);
}
