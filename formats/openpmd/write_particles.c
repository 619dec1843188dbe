/* The species of a state as openPMD particles. */
#include "formats/openpmd/write.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

/* Added to the ids for each place of a species in the state. Those of the first nine are exact as doubles. */
static const uint64_t species_id_offset = 1000000000000000;

/* How a record scales with the weight of a macro-particle. */
typedef enum { INTENSIVE, PER_PARTICLE, PER_MACROPARTICLE } Scaling;

static void describe(Hdf *hdf, hid_t record, const int powers[4], double time_offset, Scaling scaling)
{
    openpmd_describe(hdf, record, powers, time_offset);
    hdf_put(hdf, record, "macroWeighted", H5T_NATIVE_UINT32, 0, &(uint32_t){scaling == PER_MACROPARTICLE});
    hdf_put_number(hdf, record, "weightingPower", scaling != INTENSIVE);
}

static hid_t add_constant(Hdf *hdf, hid_t parent, const char *name, double value, hsize_t count)
{
    hid_t group = hdf_add_group(hdf, parent, name);
    hdf_put_number(hdf, group, "value", value);
    hdf_put(hdf, group, "shape", H5T_NATIVE_UINT64, 1, &(uint64_t){count});
    hdf_put_number(hdf, group, "unitSI", 1);
    return group;
}

static hid_t add_column(Hdf *hdf, hid_t parent, const char *name, hid_t type, hsize_t count)
{
    hid_t dataset = hdf_add_dataset(hdf, parent, name, type, 1, &count);
    hdf_put_number(hdf, dataset, "unitSI", 1);
    return dataset;
}

typedef struct {
    hid_t column[CHARGE_STATE + 1],
        id; /* invalid for the position on an absent axis, and a constant charge */
} Columns;

static void columns_release(const Columns *columns)
{
    for (int c = 0; c <= CHARGE_STATE; c++)
        hdf_release(&columns->column[c]);
    hdf_release(&columns->id);
}

/* ED-PIC and its validator demand a unitDimension of zeros here, so the true one stands beside it. */
static void describe_weighting(Hdf *hdf, hid_t record, int dimensions)
{
    describe(hdf, record, (int[4]){0}, 0, PER_MACROPARTICLE);
    if (dimensions == AXES)
        return;
    hdf_put(hdf, record, "physicalUnitDimension", H5T_NATIVE_DOUBLE, 7, (double[7]){dimensions - AXES});
    hdf_put_text(hdf, record, "comment",
                 dimensions == 2 ? "real particles per m along y" : "real particles per m^2 across z");
}

static void add_records(Hdf *hdf, Columns *columns, hid_t group, const Species *species, const Grid *grid,
                        hsize_t count)
{
    static const int length[4] = {1};
    HANDLE position = hdf_add_group(hdf, group, "position");
    HANDLE offset = hdf_add_group(hdf, group, "positionOffset");
    HANDLE momentum = hdf_add_group(hdf, group, "momentum");
    describe(hdf, position, length, 0, INTENSIVE);
    describe(hdf, offset, length, 0, INTENSIVE);
    describe(hdf, momentum, (int[]){1, 1, -1, 0}, species->momentum_offset, PER_PARTICLE);
    for (int a = 0; a < AXES; a++) {
        columns->column[MOMENTUM + a] = add_column(hdf, momentum, axis_names[a], H5T_NATIVE_DOUBLE, count);
        columns->column[POSITION + a] = H5I_INVALID_HID;
        if (grid->axis[a].cells)
            columns->column[POSITION + a] =
                add_column(hdf, position, axis_names[a], H5T_NATIVE_DOUBLE, count);
        else /* readers ask for all three */
            hdf_release(&(hid_t){add_constant(hdf, position, axis_names[a], 0, count)});
        hdf_release(&(hid_t){add_constant(hdf, offset, axis_names[a], 0, count)});
    }
    columns->column[WEIGHT] = add_column(hdf, group, "weighting", H5T_NATIVE_DOUBLE, count);
    describe_weighting(hdf, columns->column[WEIGHT], grid_dimensions(grid));
    columns->id = add_column(hdf, group, "id", H5T_NATIVE_UINT64, count);
    describe(hdf, columns->id, (int[4]){0}, 0, INTENSIVE);

    columns->column[CHARGE_STATE] =
        species->element ? add_column(hdf, group, "charge", H5T_NATIVE_DOUBLE, count) : H5I_INVALID_HID;
    HANDLE charge = species->element
                        ? H5I_INVALID_HID
                        : add_constant(hdf, group, "charge", species->charge * ELEMENTARY_CHARGE, count);
    HANDLE mass = add_constant(hdf, group, "mass", species->mass * ELECTRON_MASS, count);
    describe(hdf, species->element ? columns->column[CHARGE_STATE] : charge, (int[]){0, 0, 1, 1}, 0,
             PER_PARTICLE);
    describe(hdf, mass, (int[]){0, 1, 0, 0}, 0, PER_PARTICLE);
}

/* Writes the particles in the list, whose positions are in m, and empties it. */
static void write_list(Hdf *hdf, const Columns *columns, hsize_t *start, ParticleChunk *list,
                       const Species *species, const Grid *grid)
{
    for (int c = 0; c <= CHARGE_STATE; c++) {
        if (columns->column[c] < 0)
            continue;
        double unit = c == CHARGE_STATE ? ELEMENTARY_CHARGE
                      : c == WEIGHT     ? species_weight_unit(grid)
                                        : species->mass * ELECTRON_MASS * SPEED_OF_LIGHT;
        for (double *value = list->value[c]; c >= MOMENTUM && value < list->value[c] + list->count; value++)
            *value *= unit;
        hdf_write(hdf, columns->column[c], H5T_NATIVE_DOUBLE, *start, (hsize_t)list->count, list->value[c]);
    }
    hdf_write(hdf, columns->id, H5T_NATIVE_UINT64, *start, (hsize_t)list->count, list->id);
    *start += (hsize_t)list->count;
    list->count = 0;
}

static void describe_method(Hdf *hdf, hid_t group, const Species *species, const State *state)
{
    Pusher pusher = state->stepping.pusher;
    hdf_put(hdf, group, "particleShape", H5T_NATIVE_FLOAT, 0, &(float){(float)state->operators.scheme.shape});
    hdf_put_text(hdf, group, "currentDeposition", species->immobile || species->test ? "none" : "Esirkepov");
    hdf_put_text(hdf, group, "particlePush",
                 species->immobile        ? "none"
                 : pusher == PUSHER_BORIS ? "Boris"
                                          : "other");
    if (!species->immobile)
        hdf_put_text(hdf, group, "particlePushParameters", pusher_names[pusher]);
    /* The standard has no "none" for this one. */
    bool gathers = !species->immobile && !species->ballistic;
    hdf_put_text(hdf, group, "particleInterpolation", gathers ? "momentumConserving" : "other");
    if (!gathers)
        hdf_put_text(hdf, group, "particleInterpolationParameters",
                     species->immobile ? "none" : "external fields only");
    hdf_put_text(hdf, group, "particleSmoothing", "none");
}

/* Tells a reader that the list has the simulated particles first, and then each image of them. */
static void describe_images(Hdf *hdf, hid_t group, Mirrors mirrors)
{
    static const char *const names[] = {NULL, "x", "y", "xy"};
    if (mirrors)
        hdf_put_text(hdf, group, "mirrorAxes", names[mirrors]);
}

static void add_species(Hdf *hdf, hid_t particles, const State *state, int s, Mirrors mirrors,
                        ParticleChunk *list)
{
    const Species *species = &state->species[s];
    const Grid *grid = &state->grid;
    HdfText name;
    openpmd_name(name, particles, species->name, "");
    HANDLE group = hdf_add_group(hdf, particles, name);
    describe_method(hdf, group, species, state);
    describe_images(hdf, group, mirrors);

    SCOPED(columns_release) Columns columns;
    add_records(hdf, &columns, group, species, grid,
                (hsize_t)species_count(species) * (hsize_t)image_count(mirrors));
    hsize_t start = 0;
    FOR_EACH_IMAGE(image, mirrors)
        FOR_EACH_PARTICLE(each, species, grid) {
            Particle particle = particle_image(each.particle, image);
            position_in_metres(&particle.value[POSITION], grid, &particle.value[POSITION]);
            for (int c = 0; c <= CHARGE_STATE; c++)
                list->value[c][list->count] = particle.value[c];
            list->id[list->count++] = (int64_t)((uint64_t)particle.id + (uint64_t)s * species_id_offset);
            if (list->count == CHUNK_CAPACITY)
                write_list(hdf, &columns, &start, list, species, grid);
        }
    write_list(hdf, &columns, &start, list, species, grid);
}

void openpmd_add_particles(Hdf *hdf, hid_t iteration, const State *state, Mirrors mirrors)
{
    HANDLE particles = hdf_add_group(hdf, iteration, "particles");
    OWNED ParticleChunk *list = NULL;
    hdf_keep(hdf, ALLOCATE(list, 1));
    for (int s = 0; s < state->species_count && list; s++)
        if (!state->species[s].unlisted)
            add_species(hdf, particles, state, s, mirrors, list);
}

bool openpmd_ids_fit(const State *state, Mirrors mirrors)
{
    if (!mirrors && state->species_count <= 1)
        return true;
    uint64_t limit = mirrors ? (uint64_t)image_id_offset : species_id_offset;
    FOR_EACH_SPECIES(species, state)
        FOR_EACH_PARTICLE(each, species, &state->grid)
            if ((uint64_t)each.particle.id >= limit)
                return false;
    return true;
}
