#include "libcore/loading/neutrality.h"

#include "libcore/state/mixture.h"

/* Charges that agree to this fraction are equal, as far as the quadrature can tell. */
static const double neutral_tolerance = 1e-9;

/* In a cell: what the particles have, and what the density has. */
typedef struct {
    double loaded, exact;
} Charge;

static Charge charge_of(Sampler *sampler)
{
    double charge = sampler->species->charge;
    return (Charge){charge * sampler_amount(sampler), charge * sampler_true_amount(sampler)};
}

/* The number of species from the first on that share their places. Their backgrounds cancel point by point.
 */
static int count_coinciding(const Sampler *samplers, int count)
{
    const Sampler *first = NULL;
    for (int n = 0; n < count; n++) {
        if (samplers[n].count == 0)
            continue;
        if (!first)
            first = &samplers[n];
        else if (!first->on_lattice || !samplers[n].on_lattice ||
                 !same_lattice(first->species, samplers[n].species))
            return n;
    }
    return count;
}

/* Lets species `n` cancel what it can of the net charge of those before it. */
static void cancel(Charge *net, double *kept, int n, Sampler *sampler, Charge own)
{
    double ratio = -own.exact / net->exact, fraction = ratio < 1 - neutral_tolerance ? ratio : 1;
    double rest = ratio > 1 + neutral_tolerance ? 1 - 1 / ratio : 0;
    double wanted = rest * own.loaded - fraction * net->loaded;
    sampler_scale(sampler, wanted / own.loaded);
    for (int earlier = 0; earlier < n; earlier++)
        kept[earlier] *= 1 - fraction;
    kept[n] = rest * own.loaded / wanted;
    *net = (Charge){(1 - fraction) * net->loaded + rest * own.loaded,
                    (1 - fraction) * net->exact + rest * own.exact};
}

static bool opposed(double a, double b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

void neutralise_cell(double *kept, double *kept_before, Sampler *samplers, int count)
{
    for (int n = 0; n < count; n++)
        kept[n] = kept_before[n] = 1;
    int coinciding = count_coinciding(samplers, count);
    Charge net = {0};
    for (int n = 0; n < count && coinciding < count; n++) {
        for (int earlier = 0; n == count - 1 && earlier < n; earlier++)
            kept_before[earlier] = kept[earlier];
        const Charge own = charge_of(&samplers[n]);
        if (n >= coinciding && opposed(own.exact, net.exact) && opposed(own.loaded, net.loaded))
            cancel(&net, kept, n, &samplers[n], own);
        else
            net = (Charge){net.loaded + own.loaded, net.exact + own.exact};
    }
}
