#include "libcore/boost/record.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

Status record_extend(Record *record, size_t count, double **added)
{
    if (record->count + count >= record->capacity) {
        size_t capacity = 2 * (record->count + count) + 1;
        TRY(RESIZE(record->value, capacity));
        record->capacity = capacity;
    }
    *added = memset(record->value + record->count, 0, sizeof(double) * count);
    record->count += count;
    return STATUS_OK;
}

void record_free(Record *record)
{
    free(record->value);
    *record = (Record){0};
}

static void want_everything(Wanted *wanted, int species_count)
{
    for (int c = 0; c < COMPONENTS; c++)
        wanted->component[c] = true;
    for (int s = 0; s < species_count; s++)
        wanted->density[s] = wanted->particles[s] = true;
}

/* A cylinder keeps its modes on all radii, since any node of a slice may need them. */
Status layout_create(RecordLayout *layout, const State *state, const Cut *cut)
{
    const Grid *grid = &state->grid;
    bool is_cylinder = grid_is_cylindrical(grid), *component = layout->wanted.component;
    *layout = (RecordLayout){0};
    if (cut)
        TRY(cut_find_wanted(&layout->wanted, state, cut));
    else
        want_everything(&layout->wanted, state->species_count);
    for (int first = EX; first <= BX && is_cylinder; first += AXES)
        component[first + X] = component[first + Y] = component[first + X] || component[first + Y];
    NodeRange nodes = range_inside(grid);
    if (cut && !is_cylinder)
        TRY(range_narrow(&nodes, grid, (double[]){cut->at[X], cut->at[Y], NAN}, (int[]){1, 1, 1}));
    for (int a = X; a < Z; a++) {
        layout->first[a] = nodes.first[a];
        layout->count[a] = is_cylinder ? axis_points(&grid->axis[a], false) : nodes.count[a];
    }
    return STATUS_OK;
}

int layout_signature(double signature[MAX_SIGNATURE], const RecordLayout *layout, int species_count)
{
    double *next = signature;
    for (int a = X; a < Z; a++) {
        *next++ = layout->first[a];
        *next++ = layout->count[a];
    }
    for (int c = 0; c < COMPONENTS; c++)
        *next++ = layout->wanted.component[c];
    for (int s = 0; s < species_count; s++) {
        *next++ = layout->wanted.density[s];
        *next++ = layout->wanted.particles[s];
    }
    return (int)(next - signature);
}

void layout_from_signature(RecordLayout *layout, const double *signature, int species_count)
{
    for (int a = X; a < Z; a++) {
        layout->first[a] = (int)fmax(0, fmin(*signature++, MAX_AXIS_CELLS));
        layout->count[a] = (int)fmax(0, fmin(*signature++, MAX_AXIS_CELLS));
    }
    for (int c = 0; c < COMPONENTS; c++)
        layout->wanted.component[c] = *signature++ != 0;
    for (int s = 0; s < species_count; s++) {
        layout->wanted.density[s] = *signature++ != 0;
        layout->wanted.particles[s] = *signature++ != 0;
    }
}

double frame_time(const State *state, int64_t frame)
{
    return state->grid.axis[Z].boost.start + (double)(frame - state->laboratory.step) * state->laboratory.dt;
}

/* The window's whole cells are rounded outwards, so that later frames never begin or end sooner. */
int64_t frame_step(const State *state, int64_t frame, int side)
{
    const Laboratory *laboratory = &state->laboratory;
    const Boost boost = state->grid.axis[Z].boost;
    double time = frame_time(state, frame);
    double end = axis_position(&laboratory->z, side == LOW ? axis_edge(&laboratory->z, HIGH) + 1
                                                           : axis_edge(&laboratory->z, LOW) - 1) +
                 state->stepping.window_speed * SPEED_OF_LIGHT * (time - boost.start);
    double step =
        (time - boost_speed(boost) * end / SPEED_OF_LIGHT - laboratory->first_time) / state->stepping.dt;
    return (int64_t)floor(step) + (side == LOW ? 1 - MAX_INTERPOLATED / 2 : MAX_INTERPOLATED / 2);
}

double frame_plane(const State *state, int64_t frame, int64_t step)
{
    double time = state->laboratory.first_time + (double)step * state->stepping.dt;
    return SPEED_OF_LIGHT * (frame_time(state, frame) - time) / boost_speed(state->grid.axis[Z].boost);
}
