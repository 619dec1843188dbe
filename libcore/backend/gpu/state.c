/* A state on a GPU. It has its own fields, and shares the rest with the host's. The particles are on the GPU
 * alone, but while a frame is written. */
#include "libcore/backend/gpu/loops.h"

#include "libcore/backend/gpu/particles.h"
#include "libcore/base/memory.h"
#include "libcore/state/state.h"

#include <stdlib.h>

enum { STATE_FIELDS = COMPONENTS * (1 + AXES) + AXES + 1 };

/* All that a step changes. Some have no data. */
static void list_fields(Field *list[STATE_FIELDS], State *state)
{
    *list++ = &state->background;
    for (int c = 0; c < COMPONENTS; c++) {
        *list++ = &state->field[c];
        if (c < AXES)
            *list++ = &state->pml.static_field[c];
        for (int a = 0; a < AXES; a++)
            *list++ = &state->pml.memory[c][a];
    }
}

static Status check_suits(const State *state, const Backend *backend)
{
    const Grid *grid = &state->grid;
    REQUIRE(!grid_is_cylindrical(grid), "the cylindrical geometry of mkgrid --r does not run on a GPU");
    REQUIRE(state->stepping.method != PSATD, "--propagator psatd does not run on a GPU");
    REQUIRE(!state->operators.scheme.spectral, "the derivatives of mkbanded --spectral do not run on a GPU");
    for (int c = 0; c < COMPONENTS; c++)
        REQUIRE(!state->external[c], "the fields of loadfield --external do not run on a GPU");
    return backend->require(backend, grid,
                            (COMPONENTS + 1) * field_bytes(grid) + pml_bytes(grid) +
                                backend->particles->bytes((double)state_particle_count(state), grid),
                            "the state");
}

static Status mirror_antennas(State *state, const State *host)
{
    TRY(ALLOCATE(state->antennas, host->antenna_count));
    for (int n = 0; n < host->antenna_count; n++) {
        Antenna *antenna = &state->antennas[state->antenna_count++];
        *antenna = host->antennas[n];
        for (int c = 0; c < COMPONENTS; c++)
            antenna->term[c] = (Field){0};
        FOR_EACH_PATTERN(c, &state->grid)
        TRY(field_mirror(&antenna->term[c], &host->antennas[n].term[c], state->grid.backend));
    }
    return STATUS_OK;
}

static Status mirror_matrix(Banded *matrix, const Backend *backend)
{
    size_t count = (size_t)matrix->rows * (size_t)matrix->width;
    OWNED Real *diagonals = NULL;
    TRY(ALLOCATE(diagonals, count));
    for (int i = 0; i < matrix->rows; i++)
        for (ptrdiff_t j = 0; j < matrix->width; j++)
            diagonals[j * matrix->rows + i] = (Real)banded_row(matrix, i)[j];
    if (!count)
        return STATUS_OK;
    TRY(backend->allocate(backend, &matrix->on_gpu, count, sizeof(Real)));
    backend->copy(backend, matrix->on_gpu, diagonals, sizeof(Real) * count);
    return STATUS_OK;
}

static Status upload(ResidentState *resident)
{
    State *host = resident->host;
    const Backend *backend = resident->backend;
    TRY(check_suits(host, backend));
    TRY(ALLOCATE(resident->state, 1));
    State *state = resident->state;
    *state = *host;
    state->grid.backend = backend;
    state->antennas = NULL;
    state->antenna_count = 0;
    Field *there[STATE_FIELDS], *here[STATE_FIELDS];
    list_fields(there, state);
    list_fields(here, host);
    for (int n = 0; n < STATE_FIELDS; n++)
        *there[n] = (Field){0};
    for (int n = 0; n < STATE_FIELDS; n++)
        TRY(field_mirror(there[n], here[n], backend));
    TRY(mirror_antennas(state, host));
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, &state->grid)
            TRY(mirror_matrix(&state->operators.matrix[kind][a], backend));
    for (int s = 0; s < state->species_count; s++)
        TRY(gpu_particles_create(&state->species[s], &state->grid, state->operators.scheme.shape));
    return STATUS_OK;
}

static void release(ResidentState *resident)
{
    State *state = resident->state;
    Field *fields[STATE_FIELDS];
    list_fields(fields, state);
    for (int n = 0; n < STATE_FIELDS; n++)
        field_free(fields[n]);
    for (int n = 0; n < state->antenna_count; n++)
        antenna_free(&state->antennas[n]);
    free(state->antennas);
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        for (int a = 0; a < AXES; a++)
            resident->backend->release(resident->backend, state->operators.matrix[kind][a].on_gpu);
    for (int s = 0; s < state->species_count; s++)
        gpu_particles_free(&state->species[s], &state->grid);
    free(state);
}

static Status download(const ResidentState *resident)
{
    State *state = resident->state, *host = resident->host;
    host->grid.axis[Z].shift = state->grid.axis[Z].shift;
    host->time = state->time;
    host->step = state->step;
    host->stepping = state->stepping;
    if (state->antenna_count < host->antenna_count)
        state_retire_antennas(host);
    Field *there[STATE_FIELDS], *here[STATE_FIELDS];
    list_fields(there, state);
    list_fields(here, host);
    for (int n = 0; n < STATE_FIELDS; n++)
        field_refresh(here[n], there[n]);
    for (int s = 0; s < state->species_count; s++)
        TRY(gpu_particles_fetch(&state->species[s], &state->grid, state->operators.scheme.shape));
    return resident->backend->status(resident->backend);
}

static void resume(const ResidentState *resident)
{
    for (int s = 0; s < resident->state->species_count; s++)
        species_empty_tiles(&resident->state->species[s]);
}

const StateTransfers gpu_state_transfers = {upload, download, resume, release};
