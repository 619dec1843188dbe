#include "libcore/loading/peak.h"

#include "libcore/base/constants.h"
#include "libcore/loading/sampler.h"

/* The search bisects blocks of cells, most promising first, and drops those whose bound is not clearly above
 * the best cell so far. Loose bounds could keep it going for ever, so its effort is limited. */
enum { EFFORT = 1 << 15, EFFORT_PER_CELL = 64 };
static const double clearly = 1.02;

/* In cells. No run has enough steps to go twice as far. */
static const int64_t horizon = 1 << 30;

typedef struct {
    int64_t from[AXES], to[AXES];
} Block;

typedef struct {
    Sampler *sampler;
    double now, seconds_per_cell;
    int64_t front; /* the next cell to be loaded */
    double best;
    int effort;
} Search;

static double ceiling_of(Search *search, const Block *block)
{
    Density *density = &search->sampler->density;
    Box box = {0};
    FOR_EACH_AXIS(a, density->grid) {
        box.low[a] = density->grid->axis[a].origin + (double)block->from[a];
        box.high[a] = density->grid->axis[a].origin + (double)block->to[a];
    }
    density->time = search->now + (double)(block->from[Z] + 1 - search->front) * search->seconds_per_cell;
    return density_ceiling(density, &box,
                           (double)(block->to[Z] - block->from[Z] - 1) * search->seconds_per_cell);
}

static void visit_cell(Search *search, const Block *cell)
{
    Sampler *sampler = search->sampler;
    ceiling_of(search, cell);                         /* sets the time */
    Status fault = sampler_fill(sampler, cell->from); /* it is for the loading to report */
    status_free(&fault);
    for (int n = 0; n < sampler->count; n++)
        search->best = fmax(search->best, sampler->sites[n].density);
    search->effort += EFFORT_PER_CELL + sampler->per_cell;
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves the block. */
static void visit(Search *search, const Block *block, double ceiling)
{
    if (ceiling <= clearly * search->best || search->effort++ > EFFORT)
        return;
    int axis = Z;
    for (int a = X; a < Z; a++)
        axis = block->to[a] - block->from[a] > block->to[axis] - block->from[axis] ? a : axis;
    if (block->to[axis] - block->from[axis] == 1) {
        visit_cell(search, block);
        return;
    }
    Block half[SIDES] = {*block, *block};
    half[LOW].to[axis] = half[HIGH].from[axis] = (block->from[axis] + block->to[axis]) / 2;
    const double bound[SIDES] = {ceiling_of(search, &half[LOW]), ceiling_of(search, &half[HIGH])};
    int first = bound[HIGH] > bound[LOW] ? HIGH : LOW;
    visit(search, &half[first], bound[first]);
    visit(search, &half[1 - first], bound[1 - first]);
}

/* The cells from `from` up to `to` ahead of the window. */
static Block block_ahead(const Search *search, int64_t from, int64_t to)
{
    const Density *density = &search->sampler->density;
    Block block = {{0, 0, search->front + from}, {1, 1, search->front + to}};
    for (int a = X; a < Z; a++) {
        const Axis *axis = &density->grid->axis[a];
        block.from[a] = axis_edge(axis, LOW);
        block.to[a] = density->varies[a] ? axis_edge(axis, HIGH) : block.from[a] + 1;
    }
    return block;
}

/* The peak in a block if that is clearly above `known`, and else `known`. */
static double improve_on(double known, Search *search, Block block)
{
    search->best = known;
    search->effort = 0;
    visit(search, &block, ceiling_of(search, &block));
    return search->best > clearly * known ? search->best : known;
}

static double peak_for_good(Search *search)
{
    const Block far = block_ahead(search, horizon, 2 * horizon);
    if (!isfinite(ceiling_of(search, &far)))
        return 0;
    double peak = improve_on(0, search, block_ahead(search, 0, horizon));
    return improve_on(peak, search, far) > peak ? 0 : peak;
}

Status peak_density_ahead(double *peak, const State *state, const Species *species, double duration,
                          bool for_good)
{
    const Recipe *recipe = &species->recipe;
    double speed = SPEED_OF_LIGHT * (state->stepping.window_speed - recipe_speed(recipe));
    *peak = 0;
    if (state->stepping.window_speed == 0 || speed <= 0 || recipe->density == 0)
        return STATUS_OK;
    SCOPED(sampler_free) Sampler sampler = {0};
    TRY(sampler_create(&sampler, species, &state->grid, state->operators.scheme.shape));
    Search search = {&sampler, state->time, state->grid.axis[Z].spacing / speed, .front = recipe->next_cell};
    double cells = fmin(ceil(duration / search.seconds_per_cell), 2 * (double)horizon);
    *peak = for_good ? peak_for_good(&search) : 0;
    if (cells >= 1)
        *peak = improve_on(*peak, &search, block_ahead(&search, 0, (int64_t)cells));
    return STATUS_OK;
}
