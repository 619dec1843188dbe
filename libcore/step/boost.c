#include "libcore/step/boost.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/boost/bunches.h"
#include "libcore/boost/light_entry.h"
#include "libcore/loading/plasma.h"
#include "libcore/step/decomposition.h"
#include "libcore/step/timestep.h"

#include <stdlib.h>

/* Cells around the image of the laboratory's box. What enters does so in them, and the frames are
 * interpolated from them. */
static const int margin[SIDES] = {ENTRY_LEAD + MIN_ANTENNA_REACH + 2, ENTRY_LEAD + MIN_ANTENNA_REACH};

Status boost_check_solver(const State *state)
{
    const Stepping *stepping = &state->stepping;
    const Scheme *scheme = &state->operators.scheme;
    REQUIRE(stepping->method != PSATD && !method_is_split(stepping->method),
            "in a boosted frame E drives E too, which %s cannot follow; use a Taylor propagator",
            method_names[stepping->method]);
    REQUIRE(!scheme->spectral, "a boost needs banded derivatives; leave out mkbanded --spectral");
    REQUIRE(!scheme->supersample,
            "a boost must gather the fields as its curl interpolates them; leave out --supersample");
    REQUIRE(stepping_substeps(stepping) == 1,
            "a boost shortens the time step as the particles need; leave out --substeps");
    return STATUS_OK;
}

static Status check_matrices(const State *state)
{
    const Grid line = {.axis[Z] = state->grid.axis[Z], .wavelength = state->grid.wavelength};
    SCOPED(operators_free) Operators fresh = {0};
    TRY(discretise(&fresh, &line, state->operators.scheme));
    for (int kind = 0; kind < CARTESIAN_KINDS; kind++)
        REQUIRE(banded_distance(&state->operators.matrix[kind][Z], &fresh.matrix[kind][Z]) < 1e-9,
                "a boost makes the matrices along z anew, and %s_z has been edited",
                operator_info[kind].name);
    return STATUS_OK;
}

static Status check_plasma(const Species *species, const State *state)
{
    const Grid *grid = &state->grid;
    const Recipe *recipe = &species->recipe;
    REQUIRE(recipe->drift[Z] == 0,
            "the boosted grid moves with a plasma at rest, and '%s' drifts along z; make it a bunch with "
            "loadbeam",
            species->name);
    REQUIRE(!recipe->bare || species_source(species) == 0,
            "a boost needs a neutral plasma; load '%s' without --bare", species->name);
    SCOPED(density_free) Density density = {0};
    TRY(density_create(&density, recipe, grid));
    REQUIRE(!recipe->profile || !density.profile.used[FORMULA_T],
            "a boost loads the plasma at other times, and the profile of '%s' depends on t", species->name);
    Box behind = {0};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        behind.low[a] = axis->origin + (double)axis->shift + axis_edge(axis, LOW);
        behind.high[a] = axis->origin + (double)axis->shift + axis_edge(axis, HIGH);
    }
    for (int n = 0; n < state->antenna_count; n++) {
        behind.high[Z] = grid->axis[Z].origin + (double)state->antennas[n].node;
        REQUIRE(
            density_ceiling(&density, &behind, 0) == 0,
            "a boost moves an antenna upstream, and '%s' lies there; start the plasma ahead of the antenna",
            species->name);
    }
    return STATUS_OK;
}

static Status check_bunch(const Species *species, const Grid *grid)
{
    double forward = 0, size = 0;
    FOR_EACH_PARTICLE(each, species, grid) {
        forward += each.particle.value[WEIGHT] * each.particle.value[MOMENTUM + Z];
        size += each.particle.value[WEIGHT];
    }
    REQUIRE(species_source(species) == 0 || grid_sum(grid, forward + 0.1 * size) >= 0,
            "'%s' goes along -z, and would be far shorter than a boosted cell; run without --boost",
            species->name);
    return STATUS_OK;
}

Status boost_check(const State *state)
{
    const Boundary *ends = state->grid.axis[Z].boundary;
    TRY(boost_check_solver(state));
    REQUIRE(ends[LOW] == BOUNDARY_ABSORB && ends[HIGH] == BOUNDARY_ABSORB,
            "a boost needs absorbing ends along z; make the grid with --boundary z=absorb");
    TRY(check_matrices(state));
    REQUIRE(!state_is_in_plasma(state) || state->stepping.window_speed > 0.9,
            "a state in mid-plasma can be boosted only behind a window near the speed of light, where its "
            "wake can be built anew");
    for (int n = 0; n < state->antenna_count; n++)
        REQUIRE(state->step == 0 || state->antennas[n].start >= state->time,
                "an antenna is in the middle of its pulse; boost the state from before or after that");
    FOR_EACH_SPECIES(species, state)
        TRY(species_is_plasma(species)  ? check_plasma(species, state)
            : species_is_bunch(species) ? check_bunch(species, &state->grid)
                                        : STATUS_OK);
    return STATUS_OK;
}

/* Early enough for all that enters, and for the first frame. */
static double first_time(const State *state, const Light *light, Boost boost)
{
    const Axis *z = &state->grid.axis[Z];
    double front = axis_position(z, z->cells);
    for (int n = 0; n < light->count; n++)
        front = light->part[n].antenna ? front : fmax(front, light->part[n].range[HIGH]);
    return boost.start - boost.lead / boost_dilation(boost) -
           (boost_speed(boost) * front + (ENTRY_LEAD + 1) * z->spacing) / SPEED_OF_LIGHT -
           2 * state->stepping.dt;
}

/* It covers the laboratory's box at every time, and has a node where the plasma begins, which is on that
 * box's rear but for half the lead. In mid-plasma its cells count on from the laboratory's, so that no
 * particle's id comes twice. */
static Axis boosted_axis(int64_t *rear_node, const State *state, Boost boost, double time)
{
    const Axis *z = &state->grid.axis[Z];
    double speed = state->stepping.window_speed, spacing = z->spacing * boost_dilation(boost);
    double rear = axis_position(z, axis_edge(z, LOW)) - SPEED_OF_LIGHT * boost.lead / 2, cells[SIDES];
    for (int side = LOW; side < SIDES; side++) {
        double end = axis_position(z, axis_edge(z, side)) + speed * SPEED_OF_LIGHT * (time - boost.start);
        end -= side == LOW ? (1 - speed) * SPEED_OF_LIGHT * boost.lead : 0;
        cells[side] = (end * boost_clock_rate(boost, speed) - rear) / spacing;
    }
    double first = floor(cells[LOW]) - margin[LOW], last = ceil(cells[HIGH]) + margin[HIGH];
    Axis axis = axis_make(rear + first * spacing, spacing, (int)(last - first), z->boundary,
                          max_int(z->layer[LOW], z->layer[HIGH]));
    axis.boost = boost;
    axis.shift = boost.lead > 0 ? z->shift + z->cells : 0;
    axis.origin -= (double)axis.shift;
    *rear_node = axis.shift + axis_edge(&axis, LOW) - (int64_t)first;
    return axis;
}

static Status add_antenna(State *boosted, double *lost, const LightWaves *waves, const State *laboratory)
{
    SCOPED(antenna_free) Antenna antenna = {0};
    double own_loss = 0;
    TRY(light_make_antenna(&antenna, &own_loss, waves, laboratory, &boosted->grid));
    *lost = fmax(*lost, own_loss);
    return state_add_antenna(boosted, &antenna);
}

static Status keep_own_patterns(Antenna *antenna, const Grid *grid)
{
    SCOPED(antenna_free) Antenna whole = *antenna;
    for (int c = 0; c < COMPONENTS; c++)
        antenna->term[c] = (Field){0};
    TRY(antenna_allocate(antenna, grid));
    for (int c = 0; c < COMPONENTS; c++) {
        const Field own = field_part(&whole.term[c], X, grid->axis[X].start,
                                     grid->axis[X].start + antenna->term[c].size[X]);
        field_copy(&antenna->term[c], &own);
    }
    return STATUS_OK;
}

/* The matrices across z, the species, the formulas and the notes on the pulses go over as they are. */
static void take_over(State *boosted, State *state)
{
    boosted->operators = state->operators;
    state->operators = (Operators){0};
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        banded_free(&boosted->operators.matrix[kind][Z]);
    boosted->species = state->species;
    boosted->species_count = state->species_count;
    state->species = NULL;
    state->species_count = 0;
    for (int c = 0; c < COMPONENTS; c++) {
        boosted->external[c] = state->external[c];
        state->external[c] = NULL;
    }
    for (int n = 0; n < PULSE_FACTS; n++) {
        boosted->pulse[n] = state->pulse[n];
        state->pulse[n] = NULL;
    }
}

static Status load_plasma(State *state, Species *species)
{
    SCOPED(plasma_loader_free) PlasmaLoader loader = {0};
    TRY(plasma_loader_create(&loader, state, species));
    return plasma_load(&loader);
}

void boost_set_horizon(State *state, double end)
{
    const Axis *z = &state->laboratory.z;
    const Boost boost = state->grid.axis[Z].boost;
    double speed = state->stepping.window_speed, light_species = 0;
    FOR_EACH_SPECIES(species, state)
        light_species += species_is_plasma(species) && species_stiffness(species, true) > 0.01;
    /* Just under the leapfrog's limit, and so well above any density that the time step was chosen for. */
    double stable = speed > 0 ? square(1.9 / (boost.gamma * state->stepping.dt * plasma_frequency(1))) : 0;
    for (Species *species = state->species; species < state->species + state->species_count; species++) {
        species->recipe.has_horizon = true;
        species->recipe.horizon =
            axis_position(z, axis_edge(z, HIGH)) + speed * SPEED_OF_LIGHT * (end - boost.start);
        species->recipe.cap =
            stable / (fmax(1, light_species) * fmax(0.01, species_stiffness(species, true)));
    }
}

static Status populate(State *state, const Communicator *comm, int64_t rear_node, double end)
{
    TRY(state_check_size(&state->grid, comm));
    TRY(discretise_missing(&state->operators, &state->grid));
    TRY(state_decompose(state, comm));
    TRY(state_allocate(state));
    for (int n = 0; n < state->antenna_count; n++)
        TRY(keep_own_patterns(&state->antennas[n], &state->grid));
    state->stepping.dt = timestep_boosted(state, state->laboratory.dt);
    for (Species *species = state->species; species < state->species + state->species_count; species++) {
        species_empty_tiles(species);
        memory_release(&species->tiles);
        species->tile_count = 0;
        TRY(species_create_tiles(species, &state->grid));
        species->recipe.next_cell = rear_node;
        species->momentum_offset = species->immobile ? 0 : -state->stepping.dt / 2;
    }
    boost_set_horizon(state, end);
    for (int s = 0; s < state->species_count; s++)
        TRY(load_plasma(state, &state->species[s]));
    return STATUS_OK;
}

Status boost_state(State *state, double *lost, const Light *light, double gamma, double duration)
{
    const Communicator *comm = grid_comm(&state->grid);
    const Axis *z = &state->grid.axis[Z];
    Boost boost = {gamma, .start = state->time};
    if (state_is_in_plasma(state)) {
        boost.lead = 2 * (axis_edge(z, HIGH) - axis_edge(z, LOW)) * z->spacing / SPEED_OF_LIGHT;
        boost.trapped = trapped_momentum(state);
    }
    double time = first_time(state, light, boost);
    SCOPED(state_free)
    State boosted = {grid_whole_plane(&state->grid),
                     .time = time,
                     .stepping = state->stepping,
                     .laser_wavelength = state->laser_wavelength,
                     .pulse_count = state->pulse_count,
                     .laboratory = {state->grid.axis[Z], state->stepping.dt, state->stepping.window_lead,
                                    state->step, time}};
    boosted.laboratory.z.start = boosted.laboratory.z.count = 0;
    boosted.stepping.window_lead = 0;
    int64_t rear_node = 0;
    boosted.grid.axis[Z] = boosted_axis(&rear_node, state, boost, time);
    TRY(grid_check(&boosted.grid));
    *lost = 0;
    for (int n = 0; n < light->count; n++)
        TRY(add_antenna(&boosted, lost, &light->part[n], state));
    for (int s = 0; s < state->species_count; s++)
        TRY(bunch_make_waiting(&state->species[s], state, &boosted.grid));
    take_over(&boosted, state);
    state_free(state);
    *state = boosted;
    boosted = (State){0};
    return populate(state, comm, rear_node, boost.start + duration);
}
