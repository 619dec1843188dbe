#include "libcore/self_field/velocity_groups.h"

#include "libcore/parallel/domain.h"

#include <lapacke.h>

/* In c. A field changes by about the error in its velocity if there are two groups, and by its square if
 * there is one with a smooth spread. */
static const double least_speed = 1e-6, least_separation = 1e-3, widest_spread = 0.2;

/* A mean within this many standard errors of zero is noise. */
static const double significance = 4;

enum { BINS = 256 };

static void find_velocity(double velocity[AXES], const VelocityGroup *group, const Particle *particle)
{
    const double *u = &particle->value[MOMENTUM];
    double gamma = sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z]));
    for (int a = 0; a < AXES; a++)
        velocity[a] = a == Z || !group->is_axial ? u[a] / gamma : 0;
}

static double dot(const double a[AXES], const double b[AXES])
{
    return a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z];
}

bool group_holds(const VelocityGroup *group, const Particle *particle)
{
    if (!group->cut_count)
        return true;
    double velocity[AXES];
    find_velocity(velocity, group, particle);
    for (const VelocityCut *cut = group->cut; cut < group->cut + group->cut_count; cut++)
        if ((dot(cut->normal, velocity) > cut->offset) != cut->keeps_above)
            return false;
    return true;
}

typedef struct {
    double weight, weight2, mean[AXES], covariance[AXES][AXES];
} Moments;

static Moments find_moments(const VelocityGroup *group, const Grid *grid)
{
    Moments sum = {0};
    FOR_EACH_MEMBER(each, group, grid)
    {
        double weight = fabs(each.particle.value[WEIGHT]), velocity[AXES];
        find_velocity(velocity, group, &each.particle);
        sum.weight += weight;
        sum.weight2 += square(weight);
        for (int a = 0; a < AXES; a++) {
            sum.mean[a] += weight * velocity[a];
            for (int b = 0; b < AXES; b++)
                sum.covariance[a][b] += weight * velocity[a] * velocity[b];
        }
    }
    grid_sum_each(grid, (double *)&sum, sizeof sum / sizeof(double));
    if (!(sum.weight > 0 && isfinite(sum.weight)))
        return (Moments){0};
    for (int a = 0; a < AXES; a++)
        sum.mean[a] /= sum.weight;
    for (int a = 0; a < AXES; a++)
        for (int b = 0; b < AXES; b++)
            sum.covariance[a][b] = sum.covariance[a][b] / sum.weight - sum.mean[a] * sum.mean[b];
    return sum;
}

/* The direction in which the velocities spread most, and their standard deviation along it. */
static double principal_axis(double direction[AXES], Moments moments)
{
    double variance[AXES];
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', AXES, (double *)moments.covariance, AXES, variance) != 0)
        return 0;
    for (int a = 0; a < AXES; a++)
        direction[a] = moments.covariance[AXES - 1][a];
    return sqrt(fmax(0, variance[AXES - 1]));
}

/* Of the deviations from the mean velocity along one direction. The outer bins take all that lies beyond. */
typedef struct {
    double weight[BINS], moment[BINS];
} Histogram;

static int bin_of(double deviation, double spread)
{
    return (int)fmin(fmax(BINS / 2.0 + deviation / spread * BINS / 8, 0), BINS - 1);
}

/* Whether the group should be cut, and where. The place is that which leaves the least variance on its two
 * sides (Otsu, IEEE Trans. Syst. Man Cybern. 9, 62). */
static bool find_cut(VelocityCut *cut, const VelocityGroup *group, const Moments *moments, const Grid *grid)
{
    double spread = principal_axis(cut->normal, *moments), centre = dot(cut->normal, moments->mean);
    if (spread < least_separation / 10)
        return false;
    Histogram histogram = {0};
    FOR_EACH_MEMBER(each, group, grid)
    {
        double weight = fabs(each.particle.value[WEIGHT]) / moments->weight, velocity[AXES];
        find_velocity(velocity, group, &each.particle);
        double deviation = dot(cut->normal, velocity) - centre;
        histogram.weight[bin_of(deviation, spread)] += weight;
        histogram.moment[bin_of(deviation, spread)] += weight * deviation;
    }
    grid_sum_each(grid, (double *)&histogram, 2 * BINS);

    double weight = 0, moment = 0, best = 0, low = 0, high = 0, lighter = 0;
    for (int bin = 0; bin < BINS - 1; bin++) {
        weight += histogram.weight[bin];
        moment += histogram.moment[bin];
        if (fmin(weight, 1 - weight) < 1e-9 || square(moment) <= best * weight * (1 - weight))
            continue;
        best = square(moment) / (weight * (1 - weight));
        low = moment / weight;
        high = -moment / (1 - weight);
        lighter = fmin(weight, 1 - weight);
    }
    double middle = (low + high) / 2, separation = high - low, in_gap = 0;
    for (int bin = bin_of(middle - separation / 16, spread); bin <= bin_of(middle + separation / 16, spread);
         bin++)
        in_gap += histogram.weight[bin];
    cut->offset = centre + middle;
    /* A Gaussian has a sixth of one side in that band. */
    bool has_gap = in_gap<0.03 * lighter, is_thermal = group->species->recipe.temperature> 0;
    return separation > least_separation && (has_gap || (spread > widest_spread && !is_thermal));
}

static void set_velocity(VelocityGroup *group, const Moments *moments)
{
    for (int a = 0; a < AXES && moments->weight > 0; a++) {
        double error = sqrt(fmax(0, moments->covariance[a][a]) * moments->weight2) / moments->weight;
        if (fabs(moments->mean[a]) > fmax(least_speed, significance * error))
            group->velocity[a] = moments->mean[a];
    }
}

void velocity_groups_find(VelocityGroups *groups, const Species *species, const Grid *grid)
{
    *groups = (VelocityGroups){.count = 1, .group[0] = {species, .is_axial = grid_is_cylindrical(grid)}};
    bool settled[MAX_GROUPS] = {species->immobile};
    /* Each round cuts each group at most once, so that all get their turn before the room runs out. */
    for (int before = 0; before < groups->count;) {
        before = groups->count;
        for (int n = 0; n < before; n++) {
            if (settled[n])
                continue;
            VelocityGroup *group = &groups->group[n];
            Moments moments = find_moments(group, grid);
            VelocityCut cut = {0};
            settled[n] = groups->count == MAX_GROUPS || !find_cut(&cut, group, &moments, grid);
            if (settled[n]) {
                set_velocity(group, &moments);
                continue;
            }
            group->cut[group->cut_count++] = cut;
            VelocityGroup *above = &groups->group[groups->count++];
            *above = *group;
            above->cut[above->cut_count - 1].keeps_above = true;
        }
    }
}

double species_transverse_speed(const Species *species, const Grid *grid)
{
    VelocityGroup whole = {.species = species};
    const Moments moments = find_moments(&whole, grid);
    set_velocity(&whole, &moments);
    return hypot(whole.velocity[X], whole.velocity[Y]);
}
