#include "tools/step/trapping_advice.h"

#include "libcore/boost/bunches.h"
#include "tools/cli/message.h"

/* A smaller fraction of a bunch's charge is not worth a warning. */
static const double noticeable = 0.1;

typedef struct {
    double count, weight;
} Tally;

/* The particles with more than this uz, unless they were loaded as a bunch or a stream. */
static Tally tally_faster(const Species *species, const Grid *grid, double uz)
{
    double sum[2] = {0};
    if (species_is_bunch(species) || species->immobile || species->recipe.drift[Z] != 0)
        return (Tally){0};
    FOR_EACH_PARTICLE(each, species, grid)
        if (each.particle.value[MOMENTUM + Z] > uz) {
            sum[0]++;
            sum[1] += each.particle.value[WEIGHT];
        }
    grid_sum_each(grid, sum, 2);
    return (Tally){sum[0], sum[1]};
}

static double weight_faster(const State *state, double uz)
{
    double weight = 0;
    FOR_EACH_SPECIES(species, state)
        weight += tally_faster(species, &state->grid, uz).weight;
    return weight;
}

/* A boosted cell holds 2γ² times the charge of one in the laboratory, and so does each of its particles. */
void advise_on_trapping(const State *state)
{
    bool boosted = grid_is_boosted(&state->grid);
    if (!boosted && state->stepping.window_speed == 0)
        return;
    const double enough = 1000, slowest = trapped_momentum(state), all = weight_faster(state, slowest);
    FOR_EACH_SPECIES(species, state) {
        const Tally trapped = all > 0 ? tally_faster(species, &state->grid, slowest) : (Tally){0};
        if (trapped.count < enough && trapped.weight > noticeable * all)
            warn("the wake has trapped only %.0f macro-particle(s) of '%s', too few to stand for a bunch; %s",
                 trapped.count, species->name,
                 boosted ? "raise --ppc along z, or lower γ" : "raise --ppc where they come from");
    }
}

void advise_on_handover(const State *state)
{
    double slowest = trapped_momentum(state), all = weight_faster(state, fmax(10, slowest / 2));
    double lost = all - weight_faster(state, slowest);
    if (lost > noticeable * all)
        warn("%.0f%% of the fast electrons are still below uz = %.3g, and the boost leaves them out; hand "
             "over later",
             100 * lost / all, slowest);
}
