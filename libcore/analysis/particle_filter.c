#include "libcore/analysis/particle_filter.h"

#include "libcore/grid/cylinder.h"

#include <string.h>

const char *const particle_variables[] = {"ux", "uy", "uz", "gamma", "w", "id", charge_state_name, NULL};

Status particle_formula_create(Formula *formula, const char *text, const State *state)
{
    TRY(formula_create(formula, text ? text : "1", state->grid.wavelength, particle_variables));
    formula->value[FORMULA_T] = state->time;
    return STATUS_OK;
}

Status particle_evaluate(double *result, Formula *formula, const Particle *particle, const Species *species,
                         const Grid *grid)
{
    const double *u = &particle->value[MOMENTUM];
    const double variables[PARTICLE_VARIABLES] = {u[X],
                                                  u[Y],
                                                  u[Z],
                                                  sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z])),
                                                  particle->value[WEIGHT] * species_weight_unit(grid),
                                                  (double)particle->id,
                                                  particle_charge(species, particle->value)};
    memcpy(formula->value + FORMULA_EXTRA, variables, sizeof variables);
    position_in_metres(&formula->value[FORMULA_X], grid, &particle->value[POSITION]);
    return formula_evaluate(result, formula);
}

bool survives_stride(int64_t id, int stride)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    return (uint64_t)id * golden_ratio <= UINT64_MAX / (uint64_t)stride;
}

Status particle_passes(bool *passes, Formula *where, int stride, const Particle *particle,
                       const Species *species, const Grid *grid)
{
    double wanted = 0;
    if (survives_stride(particle->id, stride))
        TRY(particle_evaluate(&wanted, where, particle, species, grid));
    *passes = wanted != 0;
    return STATUS_OK;
}
