/* The species of a frame. Particles pass between the file's columns and the tiles a chunk at a time. */
#include "formats/frame_parts.h"

#include "formats/attribute.h"
#include "libcore/base/memory.h"
#include "libcore/sources/plasma.h"

#include <limits.h>

enum { CHUNK = 1 << 16 };

/* A stretched position does not convert to cells and back exactly, so the cells are stored beside it. */
enum { CELLS = COLUMNS, STORED = CELLS + 2 };

typedef struct {
    double value[STORED][CHUNK];
    long long id[CHUNK];
    size_t start, count;
} Chunk;

typedef struct {
    Variable column[STORED], id; /* one that is not needed has rank 0 */
} Columns;

static Variable particle_variable(Dataset *dataset, const Species *species, const char *suffix)
{
    Variable variable = {.type = NC_DOUBLE, .scale = 1};
    name_print(dataset, variable.name, "%s_%s", species->name, suffix);
    size_t count = dataset->writing ? (size_t)species_count(species) : 0;
    variable_add_dimension(dataset, &variable, species->name, "_particle",
                           dataset->writing && !count ? 1 : count);
    return variable;
}

Variable species_id_variable(Dataset *dataset, const Species *species)
{
    Variable id = particle_variable(dataset, species, "id");
    id.type = NC_INT64;
    id.description = "lasting number of the particle";
    return id;
}

static bool bind_columns(Dataset *dataset, Columns *columns, const Species *species, const Grid *grid)
{
    static const char *const weight_units[] = {NULL, "m-2", "m-1", "1"};
    for (int c = 0; c < COLUMNS; c++) {
        Variable *column = &columns->column[c];
        *column = (Variable){0};
        if (c < MOMENTUM && !grid->axis[c].cells)
            continue;
        *column = particle_variable(dataset, species, column_names[c]);
        column->scale = c < MOMENTUM ? grid->axis[c].spacing : c < WEIGHT ? 1 : species_weight_unit(grid);
        column->units = c < MOMENTUM ? "m" : c < WEIGHT ? "1" : weight_units[grid_dimensions(grid)];
        column->description = c < MOMENTUM ? "position" : c < WEIGHT ? "momentum over m c" : "real particles";
        variable_bind(dataset, column);
    }
    for (int a = X; a < Z; a++) {
        Variable *cells = &columns->column[CELLS + a];
        *cells = (Variable){0};
        if (!axis_is_stretched(&grid->axis[a]))
            continue;
        *cells = particle_variable(dataset, species, a == X ? "x_cells" : "y_cells");
        cells->description = "position before stretching, in cells from zero";
        variable_bind(dataset, cells);
    }
    columns->id = species_id_variable(dataset, species);
    return variable_bind(dataset, &columns->id);
}

static bool transfer_chunk(Dataset *dataset, const Columns *columns, Chunk *chunk)
{
    for (int c = 0; c < STORED; c++)
        if (columns->column[c].rank)
            variable_transfer(dataset, &columns->column[c], &chunk->start, &chunk->count, chunk->value[c]);
    int id = columns->id.id;
    return dataset_check(dataset,
                         dataset->writing
                             ? nc_put_vara_longlong(dataset->id, id, &chunk->start, &chunk->count, chunk->id)
                             : nc_get_vara_longlong(dataset->id, id, &chunk->start, &chunk->count, chunk->id),
                         columns->id.name);
}

static void transfer_recipe(Dataset *dataset, int id, Recipe *recipe)
{
    static const char *const per_cell[] = {"per_cell_x", "per_cell_y", "per_cell_z"};
    attribute_number(dataset, id, "density", &recipe->density);
    int factors = recipe->ramp_points;
    attribute_list(dataset, id, "ramp_z", &recipe->ramp_z, &recipe->ramp_points);
    attribute_list(dataset, id, "ramp_factor", &recipe->ramp_factor, &factors);
    if (factors != recipe->ramp_points)
        dataset_keep(dataset, failure("the attributes ramp_z and ramp_factor differ in length"));
    attribute_text(dataset, id, "profile", &recipe->profile);
    for (int a = 0; a < AXES; a++)
        attribute_integer(dataset, id, per_cell[a], &recipe->per_cell[a], 1, MAX_PER_CELL);
    attribute_flag(dataset, id, "random", &recipe->random);
    attribute_flag(dataset, id, "bare", &recipe->bare);
    attribute_integer(dataset, id, "seed", &recipe->seed, 0, INT_MAX);
    attribute_number(dataset, id, "temperature", &recipe->temperature);
    attribute_numbers(dataset, id, "drift", recipe->drift, AXES);
    attribute_number(dataset, id, "start_time", &recipe->start_time);
    attribute_counter(dataset, id, "next_cell", &recipe->next_cell);
}

/* NAME_species holds the species' place in the state, and has the rest in its attributes. */
static Variable describe(Dataset *dataset, Species *species, Pass pass)
{
    Variable variable = {
        .type = NC_INT, .scale = 1, .description = "place of the species; its recipe is in SI"};
    name_print(dataset, variable.name, "%s_species", species->name);
    if (!variable_bind(dataset, &variable) || pass == WRITE)
        return variable;
    attribute_label(dataset, variable.id, "species_name", species->name);
    attribute_number(dataset, variable.id, "charge_state", &species->charge);
    attribute_number(dataset, variable.id, "electron_masses", &species->mass);
    attribute_flag(dataset, variable.id, "immobile", &species->immobile);
    attribute_flag(dataset, variable.id, "test", &species->test);
    attribute_flag(dataset, variable.id, "ballistic", &species->ballistic);
    attribute_number(dataset, variable.id, "peak_density", &species->peak_density);
    attribute_number(dataset, variable.id, "momentum_time_offset", &species->momentum_offset);
    transfer_recipe(dataset, variable.id, &species->recipe);
    return variable;
}

static void chunk_add(Chunk *chunk, const Particle *particle, const Grid *grid)
{
    for (int c = 0; c < COLUMNS; c++)
        chunk->value[c][chunk->count] = particle->value[c];
    for (int a = X; a < Z; a++)
        if (axis_is_stretched(&grid->axis[a])) {
            double cells = chunk->value[CELLS + a][chunk->count] = particle->value[POSITION + a];
            chunk->value[POSITION + a][chunk->count] =
                axis_metres(&grid->axis[a], cells) / grid->axis[a].spacing;
        }
    chunk->id[chunk->count++] = particle->id;
}

static void write_particles(Dataset *dataset, const Columns *columns, Chunk *chunk, const Species *species,
                            const Grid *grid)
{
    chunk->start = chunk->count = 0;
    FOR_EACH_PARTICLE(walk, species, grid) {
        if (chunk->count == CHUNK) {
            transfer_chunk(dataset, columns, chunk);
            chunk->start += CHUNK;
            chunk->count = 0;
        }
        chunk_add(chunk, &walk.particle, grid);
    }
    if (chunk->count == 0) {
        Particle stand_in = {.id = STAND_IN_ID};
        FOR_EACH_AXIS(a, grid)
            stand_in.value[POSITION + a] =
                grid->axis[a].origin + (double)(grid->axis[a].shift + grid->axis[a].layer[LOW]);
        chunk_add(chunk, &stand_in, grid);
    }
    transfer_chunk(dataset, columns, chunk);
}

void species_write_all(Dataset *dataset, State *state, Pass pass)
{
    OWNED Chunk *chunk = NULL;
    if (!dataset_keep(dataset, RESIZE(chunk, 1)))
        return;
    for (int s = 0; s < state->species_count; s++) {
        Species *species = &state->species[s];
        Variable place = describe(dataset, species, pass);
        Columns columns;
        if (!bind_columns(dataset, &columns, species, &state->grid) || pass == DEFINE)
            continue;
        variable_transfer(dataset, &place, NULL, NULL, &(double){s});
        write_particles(dataset, &columns, chunk, species, &state->grid);
    }
}

static Status chunk_particle(Particle *particle, const Chunk *chunk, size_t n, const Columns *columns,
                             const Grid *grid)
{
    *particle = (Particle){.id = chunk->id[n]};
    for (int c = 0; c < COLUMNS; c++)
        particle->value[c] = columns->column[c].rank ? chunk->value[c][n] : 0;
    REQUIRE(particle->value[WEIGHT] >= 0, "%s[%zu] is negative", columns->column[WEIGHT].name,
            chunk->start + n);
    FOR_EACH_AXIS(a, grid) {
        /* Another program's rounding may have put a particle just past an end. */
        const Axis *axis = &grid->axis[a];
        double *position = &particle->value[POSITION + a], low = axis->origin + (double)axis->shift;
        double metres = *position * axis->spacing;
        if (a != Z && axis_is_stretched(axis)) { /* the position counts, if a user has changed it */
            double cells = chunk->value[CELLS + a][n];
            *position = fabs(axis_metres(axis, cells) - metres) < 1e-9 * axis->spacing
                            ? cells
                            : axis_cells(axis, metres);
        }
        double inside = fmin(fmax(*position, low), low + axis->cells);
        REQUIRE(fabs(*position - inside) < 1e-3, "%s[%zu] = %g m lies outside the box",
                columns->column[POSITION + a].name, chunk->start + n, metres);
        *position = inside;
    }
    return STATUS_OK;
}

/* Counts each tile's particles into `census`, or without one, inserts them. */
static Status scan_particles(Dataset *dataset, const Columns *columns, Chunk *chunk, Species *species,
                             const Grid *grid, int64_t *census)
{
    Tiling tiling = tiling_of(grid);
    size_t total = columns->id.length[0];
    for (chunk->start = 0; chunk->start < total; chunk->start += CHUNK) {
        chunk->count = total - chunk->start < CHUNK ? total - chunk->start : CHUNK;
        if (!transfer_chunk(dataset, columns, chunk))
            return STATUS_OK;
        for (size_t n = 0; n < chunk->count; n++) {
            if (chunk->id[n] == STAND_IN_ID && chunk->value[WEIGHT][n] == 0)
                continue;
            Particle particle;
            TRY(chunk_particle(&particle, chunk, n, columns, grid));
            if (census)
                census[tiling_locate(&tiling, &particle.value[POSITION])]++;
            else
                TRY(species_insert(species, &tiling, particle));
        }
    }
    return STATUS_OK;
}

static Status read_species(Dataset *dataset, State *state, int id)
{
    SCOPED(species_free) Species read = {0};
    attribute_text(dataset, id, "species_name", &read.name);
    TRY(dataset_status(dataset));
    Variable place = describe(dataset, &read, READ);
    Columns columns;
    bind_columns(dataset, &columns, &read, &state->grid);
    TRY(dataset_status(dataset));
    TRY(status_within(place.name, plasma_check(&read)));
    TRY(state_add_species(state, &read));

    /* Counting first gives each tile its memory once. */
    Species *species = &state->species[state->species_count - 1];
    OWNED Chunk *chunk = NULL;
    OWNED int64_t *census = NULL;
    TRY(RESIZE(chunk, 1));
    TRY(ALLOCATE(census, species->tile_count));
    TRY(scan_particles(dataset, &columns, chunk, species, &state->grid, census));
    for (int t = 0; t < species->tile_count; t++)
        TRY(tile_reserve(&species->tiles[t], grid_dimensions(&state->grid), census[t] + census[t] / 16));
    return scan_particles(dataset, &columns, chunk, species, &state->grid, NULL);
}

void species_read_all(Dataset *dataset, State *state)
{
    /* In their stored order, which sets that of the sums, however another program has sorted the variables.
     */
    int variables = 0, count = 0, id[MAX_SPECIES + 1], place[MAX_SPECIES + 1];
    nc_inq_nvars(dataset->id, &variables);
    for (int v = 0; v < variables && count <= MAX_SPECIES; v++) {
        int rank = 1, stored = 0, at = count;
        nc_inq_varndims(dataset->id, v, &rank);
        if (rank != 0 || !dataset_has_attribute(dataset, v, "species_name"))
            continue;
        nc_get_var_int(dataset->id, v, &stored);
        for (count++; at > 0 && place[at - 1] > stored; at--) {
            id[at] = id[at - 1];
            place[at] = place[at - 1];
        }
        id[at] = v;
        place[at] = stored;
    }
    for (int s = 0; s < count && !dataset->status.error; s++)
        dataset_keep(dataset, read_species(dataset, state, id[s]));
}
