#include "libcore/boost/assembly.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"
#include "libcore/boost/screen.h"
#include "libcore/particles/event.h"

#include <stdlib.h>
#include <string.h>

static Status create_nodes(Field *field, const State *view)
{
    return view->view == VIEW_SLICED ? field_create_block(field, view->slice.nodes.count)
                                     : field_create(field, &view->grid, ON_NODES);
}

static Status add_species(State *view, const Species *species, bool has_density, bool has_particles)
{
    SCOPED(species_free) Species copy = {0};
    TRY(species_outline(&copy, species));
    copy.on_gpu = NULL;
    copy.momentum_offset = 0;
    copy.unlisted = !has_particles;
    if (has_density)
        TRY(create_nodes(&copy.density, view));
    return state_add_species(view, &copy);
}

Status frame_outline(State *view, const RecordLayout *layout, int64_t frame, const State *state)
{
    const Laboratory *laboratory = &state->laboratory;
    *view = (State){grid_whole_plane(&state->grid),
                    .operators.scheme = state->operators.scheme,
                    .time = frame_time(state, frame),
                    .step = frame,
                    .stepping = state->stepping,
                    .laser_wavelength = state->laser_wavelength,
                    .view = grid_is_cylindrical(&state->grid) ? VIEW_DESTAGGERED : VIEW_SLICED};
    double lead = laboratory->window_lead + state->stepping.window_speed * SPEED_OF_LIGHT *
                                                (double)(frame - laboratory->step) * laboratory->dt /
                                                laboratory->z.spacing;
    double moved = floor(lead + 1e-9);
    view->grid.axis[Z] = laboratory->z;
    view->grid.axis[Z].shift += (int64_t)moved;
    view->stepping.dt = laboratory->dt;
    view->stepping.window_lead = lead - moved;
    view->slice.nodes = range_inside(&view->grid);
    for (int a = X; a < Z; a++) {
        view->slice.nodes.first[a] = layout->first[a];
        view->slice.nodes.count[a] = layout->count[a];
    }
    for (int c = 0; c < COMPONENTS; c++)
        if (layout->wanted.component[c] || view->view != VIEW_SLICED)
            TRY(create_nodes(&view->field[c], view));
    for (int s = 0; s < state->species_count; s++)
        if (layout->wanted.density[s] || layout->wanted.particles[s])
            TRY(add_species(view, &state->species[s], layout->wanted.density[s],
                            layout->wanted.particles[s]));
    return STATUS_OK;
}

typedef struct {
    State *view;
    const State *state;
    const RecordLayout *layout;
    Interpolation *taps;        /* for each node along z, among the steps from the frame's first */
    Record events[MAX_SPECIES]; /* by the view's species */
    double moment[AXES];
} Assembly;

static void assembly_free(Assembly *assembly)
{
    free(assembly->taps);
    for (int s = 0; s < MAX_SPECIES; s++)
        record_free(&assembly->events[s]);
}

static Status find_taps(Assembly *assembly, int steps)
{
    const State *view = assembly->view;
    const NodeRange *nodes = &view->slice.nodes;
    int64_t first = frame_step(assembly->state, view->step, LOW);
    double front = frame_plane(assembly->state, view->step, first),
           rear = frame_plane(assembly->state, view->step, first + steps - 1);
    TRY(ALLOCATE(assembly->taps, nodes->count[Z]));
    for (int n = 0; n < nodes->count[Z]; n++) {
        double z = axis_position(&view->grid.axis[Z], nodes->first[Z] + n);
        assembly->taps[n] =
            lagrange_around((steps - 1) * (front - z) / (front - rear), MAX_INTERPOLATED, steps);
    }
    return STATUS_OK;
}

static const double *add_plane(const Field *field, int z, double weight, const double *values)
{
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++)
            field_row(field, x, y)[z] += (Real)(weight * *values++);
    return values;
}

static void add_to_node(Assembly *assembly, int n, double weight, const double *record)
{
    State *view = assembly->view;
    const Axis *axis = &view->grid.axis[Z];
    int node = view->slice.nodes.first[Z] + n, z = view->view == VIEW_SLICED ? n : node;
    double length = weight * axis_share(axis, node, false) * axis->spacing;
    view->slice.centroid.energy += length * record[RECORD_ENERGY];
    for (int a = 0; a < AXES; a++)
        assembly->moment[a] +=
            length * (a == Z ? record[RECORD_ENERGY] * axis_position(axis, node) : record[RECORD_MOMENT + a]);
    const double *values = record + RECORD_HEAD;
    for (int c = 0; c < COMPONENTS; c++)
        if (assembly->layout->wanted.component[c])
            values = add_plane(&view->field[c], z, weight, values);
    FOR_EACH_SPECIES(species, view)
        values = add_plane(&species->density, z, weight, values);
}

/* A checkpoint may have been edited, so the lengths in a record are not trusted. */
static Status add_record(Assembly *assembly, const Record *record, int place)
{
    const State *view = assembly->view;
    const RecordLayout *layout = assembly->layout;
    size_t planes = 0;
    for (int c = 0; c < COMPONENTS; c++)
        planes += layout->wanted.component[c];
    FOR_EACH_SPECIES(species, view)
        planes += species->density.data != NULL;
    size_t used = RECORD_HEAD + planes * (size_t)layout->count[X] * (size_t)layout->count[Y];
    for (int s = 0; s < view->species_count; s++) {
        if (view->species[s].unlisted)
            continue;
        double count = used < record->count ? EVENT_VALUES * floor(record->value[used++]) : -1,
               *events = NULL;
        REQUIRE(count >= 0 && count <= (double)(record->count - used), "a record of a frame is too short");
        TRY(record_extend(&assembly->events[s], (size_t)count, &events));
        memcpy(events, record->value + used, sizeof(double) * (size_t)count);
        used += (size_t)count;
    }
    REQUIRE(used == record->count, "a record of a frame has the wrong length");
    for (int n = 0; n < view->slice.nodes.count[Z]; n++) {
        const Interpolation *taps = &assembly->taps[n];
        if (place >= taps->first && place < taps->first + taps->count)
            add_to_node(assembly, n, taps->weight[place - taps->first], record->value);
    }
    return STATUS_OK;
}

/* A momentum that a wall has reversed between two events is not interpolated. */
static bool has_turned(const Event *a, const Event *b, const Grid *grid, int axis)
{
    double node = a->value[POSITION + axis] - grid->axis[axis].origin;
    bool at_wall = (axis_reflects(&grid->axis[axis], LOW) && node < 1) ||
                   (axis_reflects(&grid->axis[axis], HIGH) && node > grid->axis[axis].cells - 1);
    return at_wall && grid->axis[axis].cells && !grid_is_cylindrical(grid) &&
           a->value[MOMENTUM + axis] * b->value[MOMENTUM + axis] < 0;
}

/* A particle at a time, from its events in their order. It moves straight within a step, and its momentum is
 * interpolated between the middles of two. Returns false if it had left the box or not come in yet. */
static bool particle_at(Particle *particle, double time, const Event *events, int count, const State *state)
{
    int own = 0;
    while (own + 1 < count && events[own].time < time)
        own++;
    double middle = event_momentum_time(&events[own], state);
    int other = own + (time < middle ? -1 : 1);
    *particle = particle_coasted(event_particle(&events[own]), &state->grid, time - events[own].time);
    for (int a = 0; other >= 0 && other < count && a < AXES; a++)
        if (!has_turned(&events[own], &events[other], &state->grid, a))
            particle->value[MOMENTUM + a] +=
                (events[other].value[MOMENTUM + a] - events[own].value[MOMENTUM + a]) * (time - middle) /
                (event_momentum_time(&events[other], state) - middle);
    return fabs(time - middle) < 1.2 * (events[own].time - middle);
}

static Status add_particles(Species *species, const Record *list, const State *view, const State *state)
{
    Event *events = (Event *)list->value;
    size_t count = list->count / EVENT_VALUES;
    const Axis *z = &view->grid.axis[Z];
    const Tiling tiling = tiling_of(&view->grid);
    double dilation = state->grid.axis[Z].spacing / z->spacing;
    for (size_t n = 0; n < count; n++)
        REQUIRE(event_is_sound(&events[n], species->element, &state->grid),
                "a record of a frame has a particle of '%s' that cannot be", species->name);
    if (count)
        qsort(events, count, sizeof *events, event_compare);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && event_particle(&events[end]).id == event_particle(&events[first]).id)
            end++;
        Particle particle;
        bool is_inside = particle_at(&particle, view->time, &events[first], (int)(end - first), state);
        particle.value[POSITION + Z] *= dilation;
        particle.value[WEIGHT] *= dilation;
        FOR_EACH_MESH_AXIS(a, &view->grid) {
            const Axis *axis = &view->grid.axis[a];
            double node = particle.value[POSITION + a] - axis->origin - (double)axis->shift;
            is_inside &= a == Z ? node >= axis_edge(z, LOW) && node < axis_edge(z, HIGH)
                                : node >= 0 && node <= axis->cells;
        }
        if (is_inside)
            TRY(species_insert(species, &tiling, particle));
    }
    return STATUS_OK;
}

/* The interpolation undershoots at a sharp edge. The higher modes of a cylinder have either sign. */
static void clip_density(const Field *density, const Grid *grid)
{
    FOR_EACH_POINT(at, density->size)
        if (*field_at(density, at) < 0 && (at[Y] == 0 || !grid_is_cylindrical(grid)))
            *field_at(density, at) = 0;
}

Status frame_assemble(State *view, const RecordLayout *layout, int64_t frame, const State *state,
                      RecordSource *source, void *context)
{
    TRY(frame_outline(view, layout, frame, state));
    SCOPED(assembly_free) Assembly assembly = {.view = view, .state = state, .layout = layout};
    SCOPED(record_free) Record record = {0};
    int steps = (int)(frame_step(state, frame, HIGH) + 1 - frame_step(state, frame, LOW));
    TRY(find_taps(&assembly, steps));
    for (int place = steps - 1; place >= 0; place--) {
        TRY(source(&record, context));
        TRY(add_record(&assembly, &record, place));
    }
    Centroid *centroid = &view->slice.centroid;
    FOR_EACH_AXIS(a, &view->grid)
        centroid->position[a] = centroid->energy > 0 ? assembly.moment[a] / centroid->energy : NAN;
    for (int s = 0; s < view->species_count; s++) {
        clip_density(&view->species[s].density, &view->grid);
        TRY(add_particles(&view->species[s], &assembly.events[s], view, state));
    }
    return STATUS_OK;
}
