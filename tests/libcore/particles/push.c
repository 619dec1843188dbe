/* The kernel against a plain version that visits every node, with shapes from their defining sum. */
#include "libcore/particles/push.h"

#include "libcore/particles/motion.h"
#include "tests/check.h"
#include "tests/libcore/particles/buffer.h"

enum { PARTICLES = 77 };

static double spline(int order, double x)
{
    if (fabs(x) >= (order + 1) / 2.0)
        return 0;
    long double sum = 0, binomial = 1;
    for (int j = 0; x + (order + 1) / 2.0 > j; binomial *= -(long double)(order + 1 - j) / (j + 1), j++) {
        long double term = binomial;
        for (int n = 0; n < order; n++)
            term *= (long double)x + (order + 1) / 2.0 - j;
        sum += term;
    }
    return (double)sum / tgamma(order + 1);
}

static double plain_weight(const Patch *patch, int a, int node, const double *position)
{
    return has_axis(patch->geometry, a)
               ? spline(patch->shape, node - shape_margin(patch->shape) - position[a])
               : 1;
}

static Triple plain_gather(const Patch *patch, const double *position, int first)
{
    int nodes[AXES];
    double refined[AXES];
    for (int a = 0; a < AXES; a++) {
        nodes[a] = patch_nodes(patch->geometry, patch->shape, patch->refinement, a);
        refined[a] = patch->refinement * position[a];
    }
    Triple sum = {0, 0, 0};
    int node = 0;
    FOR_EACH_POINT(at, nodes) {
        double weight = plain_weight(patch, X, at[X], refined);
        weight *=
            weight == 0 ? 0 : plain_weight(patch, Y, at[Y], refined) * plain_weight(patch, Z, at[Z], refined);
        sum = plus(sum, times(weight, (Triple){*patch_field(patch, node, first + X),
                                               *patch_field(patch, node, first + Y),
                                               *patch_field(patch, node, first + Z)}));
        node++;
    }
    return sum;
}

/* Esirkepov's current through the half point above a node, per unit of charge. */
static double plain_current(const Patch *patch, const Push *push, int a, const int at[AXES],
                            const double *from, const double *to, double velocity)
{
    int b = (a + 1) % AXES, c = (a + 2) % AXES;
    double b0 = plain_weight(patch, b, at[b], from), b1 = plain_weight(patch, b, at[b], to);
    double c0 = plain_weight(patch, c, at[c], from), c1 = plain_weight(patch, c, at[c], to);
    double across = (b0 * c0 + b1 * c1) / 3 + (b0 * c1 + b1 * c0) / 6, flux = 0;
    if (across == 0 || !has_axis(patch->geometry, a))
        return velocity * across;
    for (int node = 0; node <= at[a]; node++)
        flux -= plain_weight(patch, a, node, to) - plain_weight(patch, a, node, from);
    return flux / push->courant[a] * across;
}

static void plain_push(Particle *particle, double *current, const Patch *patch, const Push *push,
                       const int nodes[AXES])
{
    double *value = particle->value, from[AXES] = {value[X], value[Y], value[Z]};
    Triple u = {value[MOMENTUM + X], value[MOMENTUM + Y], value[MOMENTUM + Z]};
    u = plus(u, momentum_change(u, times(push->kick, plain_gather(patch, from, 0)),
                                times(push->kick, plain_gather(patch, from, AXES)), push->pusher));
    const double momentum[AXES] = {u.x, u.y, u.z}, gamma = lorentz_factor(u);
    for (int a = 0; a < AXES; a++) {
        value[MOMENTUM + a] = momentum[a];
        value[POSITION + a] += has_axis(patch->geometry, a) ? push->courant[a] * momentum[a] / gamma : 0;
    }
    FOR_EACH_POINT(at, nodes) {
        for (int a = 0; a < AXES; a++)
            current[a] += push->charge * value[WEIGHT] *
                          plain_current(patch, push, a, at, from, value, momentum[a] / gamma);
        current += AXES;
    }
}

static void compare_with_plain(int dimensions, int shape, int refinement)
{
    Push push = {.charge = -2,
                 .kick = 0.3,
                 .courant = {0.6, 0.8, 1},
                 .pusher = (dimensions + shape) % 5,
                 .gathers = true,
                 .deposits = true};
    TilePlace place = {0};
    int nodes[AXES], total = 1, fine_total = 1;
    for (int a = 0; a < AXES; a++) {
        total *= nodes[a] = patch_nodes(dimensions, shape, 1, a);
        fine_total *= patch_nodes(dimensions, shape, refinement, a);
        place.format[a] = fixed_point_of(tile_cells(dimensions, a), 0);
        push.axis[a] = (TileAxis){.low_wall = -INFINITY, .high_wall = INFINITY, .format = place.format[a]};
    }
    SCOPED(patch_free) Patch patch = {0};
    SCOPED(tile_free) Tile tile = {0};
    OWNED double *current = NULL;
    assert_ok(patch_create(&patch, dimensions, 1, shape, refinement));
    assert_ok(ALLOCATE(current, total * AXES));
    for (int n = 0; n < fine_total * COMPONENTS; n++)
        *patch_field(&patch, n / COMPONENTS, n % COMPONENTS) = (Real)noise();

    Particle expected[PARTICLES] = {0};
    for (Particle *particle = expected; particle < expected + PARTICLES; particle++) {
        for (int a = 0; a < AXES; a++) {
            particle->value[POSITION + a] =
                (Real)(has_axis(dimensions, a) * tile_cells(dimensions, a) * fabs(noise()));
            particle->value[MOMENTUM + a] = (Real)(2 * noise());
        }
        particle->value[WEIGHT] = (Real)(1 + noise());
        assert_ok(tile_append(&tile, dimensions, &place, particle));
        plain_push(particle, current, &patch, &push, nodes);
    }
    SELECT_KERNEL(tile_push)(&tile, &patch, &push);
    for (int p = 0; p < PARTICLES; p++)
        for (int c = 0; c < COLUMNS; c++)
            assert_near(tile_particle(&tile, &place, p).value[c], expected[p].value[c], 400 * REAL_EPSILON);
    const double *wanted = current;
    FOR_EACH_POINT(node, nodes)
        for (int a = 0; a < AXES; a++)
            assert_near(buffered_current(&patch, node, a), *wanted++, 4000 * REAL_EPSILON);
}

TEST(the_kernel_matches_the_plain_version)
{
    FOR_EACH_LEVEL(level)
    for (int dimensions = 1; dimensions <= AXES; dimensions++)
        for (int shape = 0; shape <= MAX_SHAPE; shape++)
            for (int refinement = 1; refinement <= 2; refinement++)
                compare_with_plain(dimensions, shape, refinement);
}

RUN_TESTS(cmocka_unit_test(the_kernel_matches_the_plain_version))
