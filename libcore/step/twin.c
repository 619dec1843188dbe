#include "libcore/step/twin.h"

#include "libcore/base/memory.h"
#include "libcore/grid/device.h"
#include "libcore/particles/swarm.h"

#include <stdlib.h>

enum { STATE_FIELDS = COMPONENTS * (1 + AXES) + AXES + 1 };

/* All that a step changes. Some have no data. */
static void list_fields(Field *list[STATE_FIELDS], State *state)
{
    *list++ = &state->background;
    for (int c = 0; c < COMPONENTS; c++) {
        *list++ = &state->field[c];
        if (c < AXES)
            *list++ = &state->absorber.resting[c];
        for (int a = 0; a < AXES; a++)
            *list++ = &state->absorber.memory[c][a];
    }
}

static Status check_suits(const State *state, const Device *device)
{
    const Grid *grid = &state->grid;
    REQUIRE(state->stepping.method != PSATD, "--propagator psatd does not run on a GPU");
    REQUIRE(!state->operators.scheme.spectral, "the derivatives of mkbanded --spectral do not run on a GPU");
    for (int c = 0; c < COMPONENTS; c++)
        REQUIRE(!state->external[c], "the fields of loadfield --external do not run on a GPU");
    return device_require(device,
                          (COMPONENTS + 1) * field_bytes(grid) + absorber_bytes(grid) +
                              swarm_bytes((double)state_particle_count(state), grid),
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
        FOR_EACH_TRANSVERSE(c)
            TRY(field_mirror(&antenna->term[c], &host->antennas[n].term[c], state->grid.device));
    }
    return STATUS_OK;
}

Status twin_create(Twin *twin, State *host, const Device *device)
{
    TRY(check_suits(host, device));
    *twin = (Twin){*host, host};
    State *state = &twin->state;
    state->grid.device = device;
    state->antennas = NULL;
    state->antenna_count = 0;
    Field *there[STATE_FIELDS], *here[STATE_FIELDS];
    list_fields(there, state);
    list_fields(here, host);
    for (int n = 0; n < STATE_FIELDS; n++)
        *there[n] = (Field){0};
    for (int n = 0; n < STATE_FIELDS; n++)
        TRY(field_mirror(there[n], here[n], device));
    TRY(mirror_antennas(state, host));
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, &state->grid)
            TRY(banded_mirror(&state->operators.matrix[kind][a], device));
    for (int s = 0; s < state->species_count; s++)
        TRY(swarm_create(&state->species[s], &state->grid, state->operators.scheme.shape));
    return STATUS_OK;
}

void twin_free(Twin *twin)
{
    State *state = &twin->state;
    Field *fields[STATE_FIELDS];
    list_fields(fields, state);
    for (int n = 0; n < STATE_FIELDS; n++)
        field_free(fields[n]);
    for (int n = 0; n < state->antenna_count; n++)
        antenna_free(&state->antennas[n]);
    free(state->antennas);
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        for (int a = 0; a < AXES; a++)
            device_release(state->operators.matrix[kind][a].on_device, state->grid.device);
    for (int s = 0; s < state->species_count; s++)
        swarm_free(&state->species[s], &state->grid);
}

Status twin_fetch(Twin *twin)
{
    State *state = &twin->state, *host = twin->host;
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
        TRY(swarm_fetch(&state->species[s], &state->grid, state->operators.scheme.shape));
    return device_status(state->grid.device);
}

void twin_resume(Twin *twin)
{
    for (int s = 0; s < twin->state.species_count; s++)
        species_empty_tiles(&twin->state.species[s]);
}
