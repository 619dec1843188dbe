#include "libcore/state/mixture.h"

#include <string.h>

static bool has_background(const Species *species)
{
    return species->recipe.density > 0 && !species->recipe.bare && species_source(species) != 0;
}

static bool move_alike(const Species *a, const Species *b)
{
    return recipe_speed(&a->recipe) == recipe_speed(&b->recipe);
}

bool same_lattice(const Species *a, const Species *b)
{
    return !a->recipe.random && !b->recipe.random && move_alike(a, b) &&
           memcmp(a->recipe.per_cell, b->recipe.per_cell, sizeof a->recipe.per_cell) == 0;
}

static bool same_values(const double *a, const double *b, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (a[n] != b[n])
            return false;
    return true;
}

static bool same_map(const DensityMap *a, const DensityMap *b)
{
    if (!a->factor || !b->factor)
        return !a->factor && !b->factor;
    for (int axis = 0; axis < AXES; axis++)
        if (a->radial != b->radial || a->count[axis] != b->count[axis] ||
            !same_values(a->at[axis], b->at[axis], (size_t)a->count[axis]))
            return false;
    return same_values(a->factor, b->factor, map_points(a));
}

/* Where a density has fine structure, the places follow it. */
static bool same_places(const Species *first, const Species *second)
{
    const Recipe *a = &first->recipe, *b = &second->recipe;
    return same_lattice(first, second) &&
           strcmp(a->profile ? a->profile : "", b->profile ? b->profile : "") == 0 &&
           a->ramp_points == b->ramp_points && same_values(a->ramp_z, b->ramp_z, (size_t)a->ramp_points) &&
           same_values(a->ramp_factor, b->ramp_factor, (size_t)a->ramp_points) && same_map(&a->map, &b->map);
}

Mixture mixture_of(const State *state, const Species *species)
{
    bool at_rest = true;
    FOR_EACH_SPECIES(other, state)
        at_rest &= !has_background(other) || recipe_speed(&other->recipe) == 0;
    Mixture mixture = {0};
    bool opposed = false, elsewhere = false, random = false, together = true;
    FOR_EACH_SPECIES(other, state) {
        if (!has_background(other) || !(at_rest || other->recipe.start_time == species->recipe.start_time))
            continue;
        mixture.member[mixture.count++] = other;
        opposed |= other->charge * species->charge < 0;
        elsewhere |= other != species && !same_places(other, species);
        random |= other->recipe.random;
        together &= move_alike(other, species);
    }
    mixture.waits = !random || !together;
    return has_background(species) && opposed && elsewhere ? mixture : (Mixture){{species}, 1, false};
}

bool mixture_waits_at_front(const State *state)
{
    FOR_EACH_SPECIES(species, state)
        if (mixture_of(state, species).waits)
            return true;
    return false;
}
