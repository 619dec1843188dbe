#include "tools/step/antenna_advice.h"

#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "tools/cli/message.h"

/* In critical densities. There the pulse's amplitude is 2% off. */
static const double highest_density = 0.1;

static double peak_in_antenna(const Field *density, const Antenna *antenna, const Grid *grid)
{
    const Axis *z = &grid->axis[Z];
    /* The outer quarters of the bump emit next to nothing. */
    double node = (double)(antenna->node - z->shift - z->start), reach = 0.75 * antenna->reach;
    double from = fmax(0, ceil(node - reach)), to = fmin(density->size[Z], floor(node + reach) + 1);
    if (from >= to)
        return grid_maximum(grid, 0);
    const Field part = field_part(density, Z, (int)from, (int)to);
    return grid_maximum(grid, field_peak(&part));
}

Status advise_on_antennas(const State *state)
{
    const Grid *grid = &state->grid;
    const Axis *z = &grid->axis[Z];
    if (!state->antenna_count ||
        square(state_plasma_frequency(state, false) / angular_frequency(grid->wavelength)) < highest_density)
        return STATUS_OK;
    FOR_EACH_SPECIES(species, state) {
        if (species->immobile || species->test || species->ballistic)
            continue;
        SCOPED(field_free) Field density = {0};
        TRY(number_density(&density, state, species));
        for (int n = 0; n < state->antenna_count; n++) {
            const Antenna *antenna = &state->antennas[n];
            double peak = peak_in_antenna(&density, antenna, grid), node = (double)(antenna->node - z->shift);
            if (peak * square(species->charge) / species->mass > highest_density)
                warn("'%s' has %.2g nc inside the antenna, from z = %.4g um to %.4g um, and will change the "
                     "pulse; "
                     "move the antenna away, with room for it in the box",
                     species->name, peak, 1e6 * axis_position(z, node - antenna->reach),
                     1e6 * axis_position(z, node + antenna->reach));
        }
    }
    return STATUS_OK;
}
