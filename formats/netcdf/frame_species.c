/* The species of a frame. Particles pass between the file's columns and the tiles a chunk at a time. */
#include "formats/netcdf/frame_parts.h"

#include "formats/netcdf/attribute.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/grid/cylinder.h"
#include "libcore/loading/plasma.h"
#include "libcore/particles/particle_exchange.h"

#include <stdio.h>
#include <string.h>

/* After a particle's columns come those of stores_cells. */
enum { CELLS = MAX_COLUMNS, STORED = CELLS + 2 };

typedef struct {
    ParticleChunk list;
    double cells[Z][CHUNK_CAPACITY];
    size_t start;
} Chunk;

typedef struct {
    Variable column[STORED], id; /* one that is not needed has rank 0 */
} Columns;

static Variable particle_variable(Dataset *dataset, const Species *species, const char *suffix)
{
    Variable variable = {.type = NC_DOUBLE, .scale = 1};
    name_print(dataset, variable.name, "%s_%s", species->name, suffix);
    size_t count = dataset->writing ? (size_t)species->total : 0;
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
    *columns = (Columns){0};
    for (int c = 0; c < COLUMNS; c++) {
        Variable *column = &columns->column[c];
        if (c < MOMENTUM && !grid->axis[c].cells)
            continue;
        *column = particle_variable(dataset, species, column_names[c]);
        column->scale = c < MOMENTUM ? grid->axis[c].spacing : c < WEIGHT ? 1 : species_weight_unit(grid);
        column->units = c < MOMENTUM ? "m" : c < WEIGHT ? "1" : weight_units[grid_dimensions(grid)];
        column->description = c < MOMENTUM ? "position" : c < WEIGHT ? "momentum over m c" : "real particles";
        variable_bind(dataset, column);
    }
    for (int c = COLUMNS; c < species_columns(species); c++) {
        columns->column[c] = particle_variable(dataset, species, species_column_name(species, c));
        variable_bind(dataset, &columns->column[c]);
    }
    for (int a = X; a < Z; a++) {
        Variable *cells = &columns->column[CELLS + a];
        if (!stores_cells(grid, a))
            continue;
        static const char *const names[2][Z] = {{"x_cells", "y_cells"}, {"r_cells", "turns"}};
        *cells = particle_variable(dataset, species, names[grid_is_cylindrical(grid)][a]);
        cells->description =
            grid->axis[a].harmonics ? "azimuth over 2 pi" : "position before stretching, in cells from zero";
        variable_bind(dataset, cells);
    }
    columns->id = species_id_variable(dataset, species);
    return variable_bind(dataset, &columns->id);
}

/* The attribute that lists the optional columns. */
static const char optional_list[] = "optional_columns";

static void write_column_names(Dataset *dataset, int id, const Species *species)
{
    char list[MAX_OPTIONAL_COLUMNS * sizeof(OptionalName)];
    for (int n = 0, used = 0; n < species->optional_columns; n++)
        used += snprintf(list + used, sizeof list - (size_t)used, "%s%s", n ? " " : "",
                         species->optional_name[n]);
    if (species->optional_columns)
        attribute_label(dataset, id, optional_list, list);
}

static Status read_column_names(Dataset *dataset, int id, Species *species)
{
    OWNED char *list = NULL;
    attribute_text(dataset, id, optional_list, &list);
    char *rest = NULL;
    for (char *name = list ? strtok_r(list, " ,", &rest) : NULL; name; name = strtok_r(NULL, " ,", &rest))
        TRY(species_add_column(species, name));
    return STATUS_OK;
}

static bool transfer_chunk(Dataset *dataset, const Columns *columns, Chunk *chunk)
{
    ParticleChunk *list = &chunk->list;
    size_t count = (size_t)list->count;
    for (int c = 0; c < STORED; c++)
        if (columns->column[c].rank)
            variable_transfer(dataset, &columns->column[c], &chunk->start, &count,
                              c < CELLS ? list->value[c] : chunk->cells[c - CELLS]);
    return dataset_transfer(dataset, columns->id.id, columns->id.name, &chunk->start, &count, list->id,
                            AS_INT64);
}

/* All ranks pass as many chunks as the one that has the most particles. */
static int64_t count_chunks(const Dataset *dataset, size_t particles)
{
    return (int64_t)comm_reduce(dataset->comm, ceil((double)particles / CHUNK_CAPACITY), MAXIMUM);
}

static void write_chunk(Dataset *dataset, const Columns *columns, Chunk *chunk, const Grid *grid)
{
    ParticleChunk *list = &chunk->list;
    for (int n = 0; (stores_cells(grid, X) || stores_cells(grid, Y)) && n < list->count; n++) {
        const double cells[AXES] = {list->value[POSITION + X][n],
                                    grid->axis[Y].cells ? list->value[POSITION + Y][n] : 0, 0};
        double metres[AXES];
        position_in_metres(metres, grid, cells);
        for (int a = X; a < Z; a++)
            if (stores_cells(grid, a)) {
                chunk->cells[a][n] = cells[a];
                list->value[POSITION + a][n] = metres[a] / grid->axis[a].spacing;
            }
    }
    transfer_chunk(dataset, columns, chunk);
    chunk->start += (size_t)list->count;
    list->count = 0;
}

static void list_stand_in(ParticleChunk *list, const Grid *grid)
{
    list->count = 1;
    list->id[0] = STAND_IN_ID;
    for (int c = 0; c < MAX_COLUMNS; c++) {
        const Axis *axis = &grid->axis[c % AXES];
        list->value[c][0] = c < MOMENTUM ? axis->origin + (double)(axis->shift + axis->layer[LOW]) : 0;
    }
}

static void write_particles(Dataset *dataset, const Columns *columns, Chunk *chunk, const Species *species,
                            const Grid *grid)
{
    ParticleChunk *list = &chunk->list;
    chunk->start = (size_t)species->earlier;
    list->count = 0;
    int64_t left = count_chunks(dataset, (size_t)species_count(species));
    Tiling tiling = tiling_of(grid);
    for (int t = 0; t < species->tile_count; t++) {
        const Tile *tile = &species->tiles[t];
        TilePlace place = tiling_place(&tiling, t);
        for (int from = 0, count; from < tile->count; from += count) {
            if (list->count == CHUNK_CAPACITY) {
                write_chunk(dataset, columns, chunk, grid);
                left--;
            }
            count = min_int(tile->count - from, CHUNK_CAPACITY - list->count);
            tile_copy_to_chunk(list, tile, &place, from, count);
        }
    }
    if (species->total == 0 && comm_is_root(dataset->comm))
        list_stand_in(list, grid);
    do
        write_chunk(dataset, columns, chunk, grid);
    while (--left > 0);
}

void species_write_all(Dataset *dataset, State *state, Pass pass)
{
    OWNED Chunk *chunk = NULL;
    if (state->species_count && pass == WRITE && !dataset_keep(dataset, RESIZE(chunk, 1)))
        return;
    for (int s = 0; s < state->species_count && !dataset->status.error; s++) {
        Species *species = &state->species[s];
        Variable place = transfer_description(dataset, species, state, pass);
        if (pass == DEFINE)
            write_column_names(dataset, place.id, species);
        if (pass == WRITE)
            variable_transfer(dataset, &place, NULL, NULL, &(double){s});
        Columns columns;
        if (!species->unlisted && bind_columns(dataset, &columns, species, &state->grid) && pass == WRITE)
            write_particles(dataset, &columns, chunk, species, &state->grid);
    }
}

/* Turns x and y into the radius in cells and the azimuth. They count, if a user has changed them. */
static void place_in_cylinder(Chunk *chunk, const Grid *grid)
{
    double *x = chunk->list.value[POSITION + X], *y = chunk->list.value[POSITION + Y],
           spacing = grid->axis[X].spacing;
    for (int n = 0; n < chunk->list.count; n++) {
        double cells[AXES] = {chunk->cells[X][n], chunk->cells[Y][n], 0}, implied[AXES];
        double metres[AXES] = {x[n] * spacing, y[n] * spacing, 0};
        position_in_metres(implied, grid, cells);
        if (!(hypot(implied[X] - metres[X], implied[Y] - metres[Y]) < 1e-9 * spacing) || cells[Y] < 0 ||
            cells[Y] >= 1) {
            position_along_axes(metres, grid);
            for (int a = X; a < Z; a++)
                cells[a] = axis_cells(&grid->axis[a], metres[a]);
        }
        x[n] = cells[X];
        y[n] = cells[Y];
    }
}

/* Turns the stored positions along an axis into cells. */
static Status place_in_box(Chunk *chunk, const Variable *column, const Axis *axis, int a)
{
    double low = axis->origin + (double)axis->shift, high = low + axis->cells;
    bool stretched = a != Z && axis_is_stretched(axis) && !axis->radial;
    for (int n = 0; n < chunk->list.count; n++) {
        double *position = &chunk->list.value[POSITION + a][n], metres = *position * axis->spacing;
        if (stretched) { /* the position counts, if a user has changed it */
            double cells = chunk->cells[a][n];
            *position = fabs(axis_metres(axis, cells) - metres) < 1e-9 * axis->spacing
                            ? cells
                            : axis_cells(axis, metres);
        }
        if (*position >= low && *position <= high)
            continue;
        /* Another program's rounding may have put a particle just past an end. */
        double inside = *position < low ? low : high;
        REQUIRE(!axis->radial || fabs(*position - inside) < 1e-3,
                "%s[%zu] and its y lie outside the box, at r = %g m", column->name, chunk->start + (size_t)n,
                axis_metres(axis, *position));
        REQUIRE(fabs(*position - inside) < 1e-3, "%s[%zu] = %g m lies outside the box", column->name,
                chunk->start + (size_t)n, metres);
        *position = inside;
    }
    return STATUS_OK;
}

static void drop_stand_ins(ParticleChunk *list, int columns)
{
    int kept = 0;
    for (int n = 0; n < list->count; n++) {
        if (list->id[n] == STAND_IN_ID && list->value[WEIGHT][n] == 0)
            continue;
        for (int c = 0; kept < n && c < columns; c++)
            list->value[c][kept] = list->value[c][n];
        list->id[kept++] = list->id[n];
    }
    list->count = kept;
}

static Status exchange_chunk(Species *species, const Grid *grid, const ParticleChunk *list)
{
    SCOPED(send_buffer_free) SendBuffer outgoing = {0};
    for (int n = 0; n < list->count; n++) {
        Particle particle = {.id = list->id[n]};
        for (int c = 0; c < species_columns(species); c++)
            particle.value[c] = c >= MOMENTUM || grid->axis[c].cells ? list->value[c][n] : 0;
        TRY(send_buffer_add(&outgoing, ANOTHER_RANK, &particle));
    }
    return particles_exchange(species, grid, &outgoing, false);
}

/* Each rank reads an even share, and passes the particles on to where they belong. */
static Status read_particles(Dataset *dataset, const Columns *columns, Species *species, const Grid *grid)
{
    OWNED Chunk *chunk = NULL;
    TRY(RESIZE(chunk, 1));
    ParticleChunk *list = &chunk->list;
    Tiling tiling = tiling_of(grid);
    const Communicator *comm = dataset->comm;
    size_t total = columns->id.length[0], ranks = comm ? (size_t)comm->size : 1,
           own = comm ? (size_t)comm->rank : 0;
    size_t end = total * (own + 1) / ranks, count = 0;
    chunk->start = total * own / ranks;
    TRY(memory_require(comm_local_size(comm), species_bytes((double)(end - chunk->start), grid),
                       "a state with %.3g more particles", (double)total));
    for (int64_t left = count_chunks(dataset, end - chunk->start); left > 0; left--, chunk->start += count) {
        count = end - chunk->start < CHUNK_CAPACITY ? end - chunk->start : CHUNK_CAPACITY;
        list->count = (int)count;
        if (!transfer_chunk(dataset, columns, chunk))
            return STATUS_OK;
        for (int n = 0; n < list->count; n++)
            REQUIRE(list->value[WEIGHT][n] >= 0, "%s[%zu] is negative", columns->column[WEIGHT].name,
                    chunk->start + (size_t)n);
        for (int n = 0; species->element && n < list->count; n++) {
            double charge = list->value[CHARGE_STATE][n];
            REQUIRE(charge >= 0 && charge <= species->element && charge == floor(charge),
                    "%s[%zu] is not a whole number from 0 to %d", columns->column[CHARGE_STATE].name,
                    chunk->start + (size_t)n, species->element);
        }
        if (grid_is_cylindrical(grid))
            place_in_cylinder(chunk, grid);
        FOR_EACH_AXIS(a, grid)
            TRY(place_in_box(chunk, &columns->column[POSITION + a], &grid->axis[a], a));
        drop_stand_ins(list, species_columns(species));
        TRY(comm ? exchange_chunk(species, grid, list) : species_insert_chunk(species, &tiling, list));
    }
    return STATUS_OK;
}

static Status read_species(Dataset *dataset, State *state, int id)
{
    SCOPED(species_free) Species read = {0};
    attribute_text(dataset, id, "species_name", &read.name);
    TRY(dataset_status(dataset));
    Variable place = transfer_description(dataset, &read, state, READ);
    TRY(status_within(place.name, read_column_names(dataset, id, &read)));
    REQUIRE(!read.element ||
                (read.optional_columns && strcmp(read.optional_name[0], charge_state_name) == 0 &&
                 (read.electrons || state->view != VIEW_NONE) && read.charge >= 0 &&
                 read.charge <= read.element && read.charge == floor(read.charge)),
            "%s: an ionisable species needs its electrons, a whole charge_state, and that as its first "
            "optional column",
            place.name);
    Columns columns = {0};
    if (!read.unlisted)
        bind_columns(dataset, &columns, &read, &state->grid);
    TRY(dataset_status(dataset));
    TRY(status_within(place.name, plasma_check(&read)));
    TRY(state_add_species(state, &read));
    return read_particles(dataset, &columns, &state->species[state->species_count - 1], &state->grid);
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
