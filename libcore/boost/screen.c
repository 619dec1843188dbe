#include "libcore/boost/screen.h"

#include "libcore/analysis/moments.h"
#include "libcore/banded/product.h"
#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/boosted.h"
#include "libcore/particles/charge_density.h"
#include "libcore/particles/event.h"

#include <string.h>

/* A particle is recorded while its momentum's time is within so many of its steps of the frame's. That gives
 * one event before and one after, even if it speeds up. */
static const double steps_recorded = 1.25;

Status screen_create(Screen *screen, const Grid *grid)
{
    screen->plane = grid_whole_plane(grid);
    TRY(components_create(screen->field, &screen->plane, true));
    TRY(field_create(&screen->density, &screen->plane, ON_NODES));
    for (int n = 0; n < LENGTH(screen->scratch); n++)
        TRY(field_create(&screen->scratch[n], &screen->plane, ON_NODES));
    TRY(ALLOCATE(screen->packed, field_points(&screen->density)));
    return field_create_block_on(&screen->sum, screen->density.size, grid->backend);
}

void screen_free(Screen *screen)
{
    field_free(&screen->sum);
    memory_release(&screen->packed);
    components_free(&screen->field);
    field_free(&screen->density);
    for (int n = 0; n < LENGTH(screen->scratch); n++)
        field_free(&screen->scratch[n]);
    send_buffer_free(&screen->near);
    record_free(&screen->shared);
    record_free(&screen->events);
    record_free(&screen->record);
}

/* Adds Σ weight · field over `count` points from `first`, as far as this rank holds them. */
static void add_planes(const Field *sum, const Field *field, const Axis *z, int first, int count,
                       const double *weight)
{
    int from = max_int(first - z->start, 0), to = min_int(first + count - z->start, field->size[Z]);
    if (from >= to)
        return;
    const Field part = field_part(field, Z, from, to);
    field_contract(sum, &part, weight + (from + z->start - first));
}

/* One of the laboratory's components at a node number with a fraction. For a static field the Lorentz
 * transform cancels to 1/γ², so it is made with the solver's own matrix, and interpolated after that. */
static Status share_component(Screen *screen, const State *state, int c, double node)
{
    const Axis *z = &state->grid.axis[Z];
    const Field *field = &state->field[c];
    bool half = is_half(field->stagger, Z);
    Interpolation taps = lagrange_around(node - 0.5 * half, MAX_INTERPOLATED, axis_points(z, half));
    Field sum = field_part(&screen->sum, X, 0, field->size[X]);
    sum.size[Y] = field->size[Y];
    field_clear(&sum);
    if (c % AXES != Z) {
        const Banded *matrix = &state->operators.matrix[half ? BOOST_TO_HALF : BOOST_TO_NODE][Z];
        double mixed[MAX_INTERPOLATED + 2 * MAX_REACH + 1] = {0};
        for (int n = 0; n < taps.count; n++) {
            taps.weight[n] *= square(z->boost.gamma);
            for (int j = 0; j < matrix->width; j++)
                mixed[n + j] += boost_sign(c) * boost_speed(z->boost) * taps.weight[n] *
                                banded_row(matrix, taps.first + n)[j];
        }
        add_planes(&sum, &state->field[boost_partner(c)], z, taps.first + matrix->first,
                   taps.count + matrix->width - 1, mixed);
    }
    add_planes(&sum, field, z, taps.first, taps.count, taps.weight);
    BACKEND_OF(&sum)->fields->pack(screen->packed, &sum);
    double *whole = NULL;
    TRY(record_extend(&screen->shared, field_points(&screen->field[c]), &whole));
    for (size_t n = 0; n < field_points(&sum); n++)
        whole[(size_t)state->grid.axis[X].start * (size_t)sum.size[Y] + n] = screen->packed[n];
    return STATUS_OK;
}

/* At one time of the laboratory, particles that move with the boost lie closer than they do on the grid. */
static Status share_density(Screen *screen, const State *state, double plane_cells)
{
    const Grid *grid = &state->grid;
    int shape = state->operators.scheme.shape;
    field_clear(&screen->density);
    for (const Particle *particle = screen->near.particle;
         particle < screen->near.particle + screen->near.count; particle++) {
        const double *position = &particle->value[POSITION];
        Footprint footprint = footprint_of_point();
        FOR_EACH_MESH_AXIS(a, grid) {
            double node = position[a] - (a == Z ? plane_cells : grid->axis[a].origin);
            footprint_spread(&footprint, a, shape, (int)floor(node), (Real)(node - floor(node)));
        }
        footprint.harmonics = grid->axis[Y].harmonics;
        footprint.turns = position[Y];
        footprint_project(&footprint, 0, 1, &(double){1});
        deposit_footprint(&screen->density, &footprint,
                          (Real)(particle->value[WEIGHT] * particle_clock_rate(particle->value, grid)));
    }
    deposit_to_density(&screen->density, &screen->plane, shape);
    double *whole = NULL;
    TRY(record_extend(&screen->shared, field_points(&screen->density), &whole));
    FOR_EACH_POINT(at, screen->density.size)
        *whole++ = *field_at(&screen->density, at);
    return STATUS_OK;
}

double event_momentum_time(const Event *event, const State *state)
{
    return event->time - state->stepping.dt * particle_clock_rate(event->value, &state->grid) / 2;
}

/* Keeps this rank's events, and shares their number. */
static Status note_events(Screen *screen, const State *state, double time, double plane_cells)
{
    const Grid *grid = &state->grid;
    const Communicator *comm = grid_comm(grid);
    double per_cell = boost_speed(grid->axis[Z].boost) * grid->axis[Z].spacing / SPEED_OF_LIGHT,
           *counts = NULL;
    TRY(record_extend(&screen->shared, comm ? (size_t)comm->size : 1, &counts));
    for (const Particle *particle = screen->near.particle;
         particle < screen->near.particle + screen->near.count; particle++) {
        double ahead = per_cell * (particle->value[POSITION + Z] - plane_cells), *place = NULL;
        double step = state->stepping.dt * particle_clock_rate(particle->value, grid);
        if (fabs(ahead - step / 2) >= steps_recorded * step)
            continue;
        const Event event = event_of(particle, time + ahead);
        TRY(record_extend(&screen->events, EVENT_VALUES, &place));
        memcpy(place, &event, sizeof event);
        counts[comm ? comm->rank : 0]++;
    }
    return STATUS_OK;
}

static Status share_plane(Screen *screen, const State *state, const Wanted *wanted, int64_t frame)
{
    const Grid *grid = &state->grid;
    const Axis *z = &grid->axis[Z];
    double cells = frame_plane(state, frame, state->step) / z->spacing;
    screen->shared.count = screen->events.count = 0;
    for (int c = 0; c < COMPONENTS; c++)
        TRY(share_component(screen, state, c, cells - z->origin - (double)z->shift));
    double fastest =
        SPEED_OF_LIGHT * state->stepping.dt * boost_dilation(z->boost) / (boost_speed(z->boost) * z->spacing);
    double reach = fmax((state->operators.scheme.shape + 1) / 2.0, (steps_recorded + 0.5) * fastest);
    for (int s = 0; s < state->species_count; s++) {
        screen->near.count = 0;
        if (wanted->density[s] || wanted->particles[s])
            TRY(BACKEND_OF(grid)->particles->between(&screen->near, &state->species[s], grid,
                                                     (double[]){cells - reach, cells + reach}));
        if (wanted->density[s])
            TRY(share_density(screen, state, cells));
        if (wanted->particles[s])
            TRY(note_events(screen, state, frame_time(state, frame), cells));
    }
    grid_sum_each(grid, screen->shared.value, (int)screen->shared.count);
    return STATUS_OK;
}

static const double *fill(const Field *field, const double *values)
{
    FOR_EACH_POINT(at, field->size)
        *field_at(field, at) = (Real)*values++;
    return values;
}

static Status record_nodes(Record *record, const Field *nodes, const RecordLayout *layout)
{
    double *next = NULL;
    TRY(record_extend(record, (size_t)layout->count[X] * (size_t)layout->count[Y], &next));
    for (int x = 0; x < layout->count[X]; x++)
        for (int y = 0; y < layout->count[Y]; y++)
            *next++ = *field_row(nodes, layout->first[X] + x, layout->first[Y] + y);
    return STATUS_OK;
}

static Status record_fields(Screen *screen, const double **shared, const State *state,
                            const RecordLayout *layout)
{
    for (int c = 0; c < COMPONENTS; c++)
        *shared = fill(&screen->field[c], *shared);
    const Centroid centroid = field_centroid(screen->field, &screen->plane);
    screen->record.value[RECORD_ENERGY] = centroid.energy;
    for (int a = X; a < Z; a++)
        screen->record.value[RECORD_MOMENT + a] =
            centroid.energy > 0 ? centroid.energy * centroid.position[a] : 0;
    for (int c = 0; c < COMPONENTS; c++) {
        if (!layout->wanted.component[c])
            continue;
        const Banded *matrix[AXES];
        operators_destagger(matrix, &state->operators, screen->field[c].stagger);
        const Field nodes =
            banded_apply_each(&screen->density, matrix, &screen->field[c], &screen->plane, screen->scratch);
        TRY(record_nodes(&screen->record, &nodes, layout));
    }
    return STATUS_OK;
}

/* Brings the events of one species to rank 0, which has `counts` of them from each rank. */
static Status record_events(Record *record, const double **own, const double *counts,
                            const Communicator *comm)
{
    int ranks = comm ? comm->size : 1;
    size_t bytes = sizeof(Event) * (size_t)counts[comm ? comm->rank : 0];
    double total = 0, *next = NULL;
    for (int rank = 0; rank < ranks; rank++)
        total += counts[rank];
    if (comm_is_root(comm)) {
        TRY(record_extend(record, 1 + EVENT_VALUES * (size_t)total, &next));
        *next++ = total;
        if (bytes)
            memcpy(next, *own, bytes);
        for (int rank = 1; rank < ranks; rank++) {
            next += EVENT_VALUES * (size_t)counts[rank - 1];
            if (counts[rank] > 0)
                comm->receive(rank, next, sizeof(Event) * (size_t)counts[rank]);
        }
    } else if (bytes) {
        comm->send(0, *own, bytes);
    }
    if (comm)
        comm->wait();
    if (bytes)
        *own += bytes / sizeof(double);
    return STATUS_OK;
}

Status screen_record(Screen *screen, const RecordLayout *layout, int64_t frame, const State *state)
{
    const Communicator *comm = grid_comm(&state->grid);
    Record *record = &screen->record;
    double *head = NULL;
    TRY(share_plane(screen, state, &layout->wanted, frame));
    record->count = 0;
    TRY(record_extend(record, RECORD_HEAD, &head));
    head[RECORD_FRAME] = (double)frame;
    head[RECORD_STEP] = (double)state->step;
    const double *shared = screen->shared.value, *own_events = screen->events.value,
                 *counts[MAX_SPECIES] = {0};
    TRY(record_fields(screen, &shared, state, layout));
    for (int s = 0; s < state->species_count; s++) {
        if (layout->wanted.density[s]) {
            shared = fill(&screen->density, shared);
            TRY(record_nodes(record, &screen->density, layout));
        }
        counts[s] = shared;
        shared += !layout->wanted.particles[s] ? 0 : comm ? comm->size : 1;
    }
    for (int s = 0; s < state->species_count; s++)
        if (layout->wanted.particles[s])
            TRY(record_events(record, &own_events, counts[s], comm));
    record->value[RECORD_LENGTH] = (double)record->count;
    return STATUS_OK;
}
