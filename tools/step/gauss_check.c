#include "tools/step/gauss_check.h"

#include "libcore/base/constants.h"
#include "libcore/maxwell/curl.h"
#include "libcore/state/gauss.h"
#include "tools/cli/message.h"

/* The residual that matters, as a fraction of the charge density that it is compared with. */
static const double margin = 0.02;

static double electric_peak(const State *state)
{
    double peak = 0;
    for (int c = EX; c <= EZ; c++)
        peak = fmax(peak, field_peak(&state->field[c]));
    return grid_maximum(&state->grid, peak);
}

/* A species that has left the box still counts, because its rounding errors stay. */
static double densest_charge(const State *state, const double charge[MAX_SPECIES])
{
    double densest = 0, critical = critical_density(state->grid.wavelength);
    for (int s = 0; s < state->species_count; s++) {
        const Species *species = &state->species[s];
        densest =
            fmax(densest, fmax(charge[s], fabs(species_source(species)) * species->peak_density / critical));
    }
    return densest;
}

/* What single precision may have left so far. A state does not record whether an earlier run used it. */
static double rounding(const State *state, double field, double densest)
{
    for (int n = 0; n < state->pulse_count && state->step > 0; n++)
        field = fmax(field, state->pulse[PULSE_A0][n]);
    return 4 * FLT_EPSILON * (4 + sqrt((double)state->step)) *
           (field * curl_norm(&state->grid, &state->operators) + 8 * densest);
}

/* In the solver's units: that of the laser, or else of a field as long as the box. */
static double typical_wave_number(const State *state)
{
    const Grid *grid = &state->grid;
    return state->laser_wavelength > 0 ? grid->wavelength / state->laser_wavelength
                                       : 1 / (grid->axis[Z].cells * grid_spacing(grid, Z));
}

/* A newly loaded bunch needs its field even in a far denser plasma. Without any charge, the measure is the
 * density that would make the state's E, as long as no part of that has left. */
static double charge_to_compare(const State *state, const double charge[MAX_SPECIES], double field,
                                double densest)
{
    if (densest == 0)
        return state->step > 0 ? INFINITY : field * typical_wave_number(state);
    double least = densest;
    for (int s = 0; s < state->species_count; s++)
        if (state->species[s].recipe.bare && state->species[s].momentum_offset == 0 && charge[s] > 0)
            least = fmin(least, charge[s]);
    return least;
}

Status gauss_check(const State *state)
{
    if (state->step > 0 && state->operators.scheme.continuity != CONTINUITY_EXACT && state->species_count)
        return STATUS_OK; /* such a run does not keep the law */
    double residual = 0, charge[MAX_SPECIES];
    TRY(gauss_peaks(&residual, charge, state));
    double field = electric_peak(state), densest = densest_charge(state, charge);
    if (isfinite(residual) && residual > fmax(margin * charge_to_compare(state, charge, field, densest),
                                              rounding(state, field, densest)))
        warn("the input breaks Gauss's law: E and the charge density differ by up to %.2g e/cm3, which will "
             "act as "
             "a fixed charge; run poisson before pic-step",
             1e-6 * residual * critical_density(state->grid.wavelength));
    return STATUS_OK;
}
