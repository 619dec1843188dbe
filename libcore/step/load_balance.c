#include "libcore/step/load_balance.h"

#include "libcore/base/memory.h"
#include "libcore/step/decomposition.h"

#include <omp.h>
#include <string.h>

/* The first step is slow on fresh memory, and is not counted. Reviews then grow rarer. */
enum { FIRST_REVIEW = 3, LONGEST_WAIT = 128, COMPROMISES = 8 };

/* Moving the cuts costs a few steps, and clocks are noisy. */
static const double least_gain = 0.08;

/* Seconds for each plane of nodes across an axis. */
typedef struct {
    int nodes;
    double *particles, *fields;
} Load;

/* A rank's time is spread over its planes: that for the particles by their number, and the rest evenly. */
static void measure(const Load *load, const State *state, int a, const double seconds[PHASES])
{
    const Axis *axis = &state->grid.axis[a];
    int held = axis_held(axis, false);
    double count = (double)state_particle_count(state), others = count > 0 ? 0 : seconds[PHASE_PARTICLES];
    for (Phase phase = 0; phase < PHASE_WAITING; phase++)
        others += phase == PHASE_PARTICLES ? 0 : seconds[phase];
    for (int n = 0; n < held; n++)
        load->fields[axis->start + n] = others / held;
    const Tiling tiling = tiling_of(&state->grid);
    FOR_EACH_SPECIES(species, state)
        for (int t = 0; t < species->tile_count; t++) {
            const Tile *tile = &species->tiles[t];
            int corner = tiling_place(&tiling, t).corner[a];
            for (int p = 0; p < tile->count; p++) {
                int n = max_int(0, min_int(corner + (int)tile->column[POSITION + a][p], held - 1));
                load->particles[axis->start + n] += seconds[PHASE_PARTICLES] / count;
            }
        }
    grid_sum_each(&state->grid, load->particles, load->nodes);
    grid_sum_each(&state->grid, load->fields, load->nodes);
}

static double slowest_part(const double *cost, const int *cut, int parts)
{
    double slowest = 0;
    for (int n = 0; n < parts; n++) {
        double sum = 0;
        for (int node = cut[n]; node < cut[n + 1]; node++)
            sum += cost[node];
        slowest = fmax(slowest, sum);
    }
    return slowest;
}

static double step_time(const Load *load, const int *cut, int parts)
{
    return slowest_part(load->particles, cut, parts) + slowest_part(load->fields, cut, parts);
}

/* Points `*best` at better cuts along an axis, if there are any. */
static Status find_cuts(int **best, const State *state, int a, const double seconds[PHASES])
{
    const Domain *domain = state->grid.domain;
    int nodes = axis_points(&state->grid.axis[a], false), parts = domain->parts[a];
    OWNED double *particles = NULL, *fields = NULL, *cost = NULL;
    OWNED int *cut = NULL;
    TRY(ALLOCATE(particles, nodes));
    TRY(ALLOCATE(fields, nodes));
    TRY(ALLOCATE(cost, nodes));
    TRY(ALLOCATE(cut, parts + 1));
    const Load load = {nodes, particles, fields};
    measure(&load, state, a, seconds);

    double shortest = (1 - least_gain) * step_time(&load, domain->cut[a], parts);
    for (int n = 0; n <= COMPROMISES; n++) {
        double share = (double)n / COMPROMISES;
        for (int node = 0; node < nodes; node++)
            cost[node] = square(share) * particles[node] + square(1 - share) * fields[node];
        domain_propose(cut, &state->grid, a, cost);
        if (step_time(&load, cut, parts) >= shortest)
            continue;
        shortest = step_time(&load, cut, parts);
        TRY(RESIZE(*best, parts + 1));
        memcpy(*best, cut, sizeof *cut * (size_t)(parts + 1));
    }
    return STATUS_OK;
}

/* All but its state and its clocks is made anew. */
static Status recut(Simulation *simulation, int *const cut[AXES])
{
    const Simulation before = *simulation;
    simulation_free(simulation);
    *simulation = (Simulation){0};
    for (int a = 0; a < AXES; a++)
        if (cut[a])
            TRY(state_recut(before.state, a, cut[a]));
    TRY(simulation_create(simulation, before.state, 0));
    simulation->timer = before.timer;
    simulation->particle_steps = before.particle_steps;
    return STATUS_OK;
}

static Status review(Simulation *simulation, const double earlier[PHASES])
{
    double seconds[PHASES];
    for (int phase = 0; phase < PHASES; phase++)
        seconds[phase] = simulation->timer.seconds[phase] - earlier[phase];
    OWNED int *along_x = NULL, *along_z = NULL;
    if (axis_is_split(&simulation->state->grid.axis[X]))
        TRY(find_cuts(&along_x, simulation->state, X, seconds));
    if (axis_is_split(&simulation->state->grid.axis[Z]))
        TRY(find_cuts(&along_z, simulation->state, Z, seconds));
    return along_x || along_z ? recut(simulation, (int *[]){along_x, NULL, along_z}) : STATUS_OK;
}

Status balance_review(Balancer *balancer, Simulation *simulation)
{
    if (!simulation->state->grid.domain || !BACKEND_OF(&simulation->state->grid)->is_host ||
        ++balancer->steps < balancer->next_review)
        return STATUS_OK;
    double began = omp_get_wtime();
    if (balancer->steps > 1)
        TRY(review(simulation, balancer->seconds));
    simulation->timer.seconds[PHASE_BALANCE] += omp_get_wtime() - began;
    memcpy(balancer->seconds, simulation->timer.seconds, sizeof balancer->seconds);
    balancer->next_review = balancer->steps == 1
                                ? FIRST_REVIEW + 1
                                : balancer->steps + (int64_t)fmin(3 * (double)balancer->steps, LONGEST_WAIT);
    return STATUS_OK;
}
