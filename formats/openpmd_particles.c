/* The species of a state as openPMD particles. */
#include "formats/openpmd.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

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
    hid_t column[COLUMNS], id; /* invalid for the position on an absent axis */
} Columns;

static void columns_release(const Columns *columns)
{
    for (int c = 0; c < COLUMNS; c++)
        hdf_release(&columns->column[c]);
    hdf_release(&columns->id);
}

static void add_records(Hdf *hdf, Columns *columns, hid_t group, const Species *species, const Grid *grid)
{
    static const int length[4] = {1};
    hsize_t count = (hsize_t)species_count(species);
    HANDLE position = hdf_add_group(hdf, group, "position");
    HANDLE offset = hdf_add_group(hdf, group, "positionOffset");
    HANDLE momentum = hdf_add_group(hdf, group, "momentum");
    describe(hdf, position, length, 0, INTENSIVE);
    describe(hdf, offset, length, 0, INTENSIVE);
    describe(hdf, momentum, (int[]){1, 1, -1, 0}, species->momentum_offset, PER_PARTICLE);
    for (int a = 0; a < AXES; a++) {
        columns->column[MOMENTUM + a] = add_column(hdf, momentum, axis_names[a], H5T_NATIVE_DOUBLE, count);
        columns->column[POSITION + a] = H5I_INVALID_HID;
        if (!grid->axis[a].cells)
            continue;
        columns->column[POSITION + a] = add_column(hdf, position, axis_names[a], H5T_NATIVE_DOUBLE, count);
        hdf_release(&(hid_t){add_constant(hdf, offset, axis_names[a], 0, count)});
    }
    columns->column[WEIGHT] = add_column(hdf, group, "weighting", H5T_NATIVE_DOUBLE, count);
    describe(hdf, columns->column[WEIGHT], (int[4]){0}, 0, PER_MACROPARTICLE);
    columns->id = add_column(hdf, group, "id", H5T_NATIVE_UINT64, count);
    describe(hdf, columns->id, (int[4]){0}, 0, INTENSIVE);

    HANDLE charge = add_constant(hdf, group, "charge", species->charge * ELEMENTARY_CHARGE, count);
    HANDLE mass = add_constant(hdf, group, "mass", species->mass * ELECTRON_MASS, count);
    describe(hdf, charge, (int[]){0, 0, 1, 1}, 0, PER_PARTICLE);
    describe(hdf, mass, (int[]){0, 1, 0, 0}, 0, PER_PARTICLE);
}

/* Writes the particles in the list, in SI, and empties it. */
static void write_list(Hdf *hdf, const Columns *columns, hsize_t *start, Roster *list, const Species *species,
                       const Grid *grid)
{
    for (int c = 0; c < COLUMNS; c++) {
        if (columns->column[c] < 0)
            continue;
        double unit =
            c == WEIGHT ? species_weight_unit(grid) : species->mass * ELECTRON_MASS * SPEED_OF_LIGHT;
        for (double *value = list->value[c]; value < list->value[c] + list->count; value++)
            *value = c < MOMENTUM ? axis_metres(&grid->axis[c], *value) : *value * unit;
        hdf_write(hdf, columns->column[c], H5T_NATIVE_DOUBLE, *start, (hsize_t)list->count, list->value[c]);
    }
    hdf_write(hdf, columns->id, H5T_NATIVE_UINT64, *start, (hsize_t)list->count, list->id);
    *start += (hsize_t)list->count;
    list->count = 0;
}

static void add_species(Hdf *hdf, hid_t particles, const Species *species, const State *state, Roster *list)
{
    Pusher pusher = state->stepping.pusher;
    HdfText name;
    openpmd_name(name, particles, species->name, "");
    HANDLE group = hdf_add_group(hdf, particles, name);
    hdf_put(hdf, group, "particleShape", H5T_NATIVE_FLOAT, 0, &(float){(float)state->operators.scheme.shape});
    hdf_put_text(hdf, group, "currentDeposition", "Esirkepov");
    hdf_put_text(hdf, group, "particlePush", pusher == PUSHER_BORIS ? "Boris" : "other");
    hdf_put_text(hdf, group, "particlePushParameters", pusher_names[pusher]);
    hdf_put_text(hdf, group, "particleInterpolation", "momentumConserving");
    hdf_put_text(hdf, group, "particleSmoothing", "none");

    SCOPED(columns_release) Columns columns;
    add_records(hdf, &columns, group, species, &state->grid);
    hsize_t start = 0;
    FOR_EACH_PARTICLE(walk, species, &state->grid) {
        for (int c = 0; c < COLUMNS; c++)
            list->value[c][list->count] = walk.particle.value[c];
        list->id[list->count++] = walk.particle.id;
        if (list->count == ROSTER_CAPACITY)
            write_list(hdf, &columns, &start, list, species, &state->grid);
    }
    write_list(hdf, &columns, &start, list, species, &state->grid);
}

void openpmd_add_particles(Hdf *hdf, hid_t iteration, const State *state)
{
    HANDLE particles = hdf_add_group(hdf, iteration, "particles");
    OWNED Roster *list = NULL;
    hdf_keep(hdf, ALLOCATE(list, 1));
    for (int s = 0; s < state->species_count && list; s++)
        add_species(hdf, particles, &state->species[s], state, list);
}
