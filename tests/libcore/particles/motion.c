#include "libcore/particles/motion.h"

#include "libcore/particles/shape.h"
#include "tests/check.h"

TEST(shapes_have_the_moments_of_b_splines)
{
    for (int order = 0; order <= MAX_SHAPE; order++)
        for (int n = 0; n < 20; n++) {
            Real position = (Real)(3 + noise()), coordinate = shape_coordinate(order, position),
                 weight[MAX_SHAPE + 1];
            shape_weights(order, coordinate - (Real)(int)coordinate, weight);
            double moment[3] = {0};
            for (int node = 0; node <= order; node++)
                for (int power = 0; power < 3; power++)
                    moment[power] +=
                        weight[node] * pow((int)coordinate - shape_margin(order) + node - position, power);
            assert_near(moment[0], 1, 1e-15);
            assert_near(moment[1], 0, order >= 1 ? 1e-15 : 0.5);
            if (order >= 2)
                assert_near(moment[2], (order + 1) / 12.0, 1e-14);
        }
}

static Triple pushed(Triple u, Triple electric, Triple magnetic, Pusher pusher)
{
    return plus(u, momentum_change(u, electric, magnetic, pusher));
}

static double spurious_momentum(Pusher pusher, double dt, double electric, double magnetic, double u)
{
    return fabs(pushed((Triple){0, 0, u}, (Triple){electric * dt / 2, 0, 0},
                       (Triple){0, magnetic * dt / 2, 0}, pusher)
                    .x);
}

/* The paper's two cases, with its misprints put right. */
TEST(crossed_fields_that_cancel_leave_the_published_errors)
{
    const double weak[][3] = {[PUSHER_BORIS] = {4.93e-4, 6.23e-5, 7.81e-6},
                              {6.16e-7, 1.95e-8, 6.10e-10},
                              {1.23e-4, 1.56e-5, 1.95e-6},
                              {1.54e-4, 1.95e-5, 2.44e-6}};
    const double strong[] = {[PUSHER_BORIS] = 1.250e-5, 6.25e-6, 4.685e-6};
    for (int n = 0; n < 3; n++) {
        assert_near(spurious_momentum(PUSHER_HIGUERA_CARY, 0.2 / (1 << n), 1, M_SQRT2, 1), 0, 1e-16);
        for (Pusher pusher = PUSHER_BORIS; pusher <= PUSHER_BORIS_8; pusher++)
            assert_near(spurious_momentum(pusher, 0.2 / (1 << n), 1, M_SQRT2, 1) / weak[pusher][n], 1, 5e-3);
        assert_near(spurious_momentum(PUSHER_BORIS + n, 0.1, 10, 10.0005, 100) / strong[PUSHER_BORIS + n], 1,
                    5e-3);
    }
}

static double turning_error(Pusher pusher, int steps)
{
    Triple u = {3, 0, 4};
    const double gamma = sqrt(26), time = 10;
    for (int step = 0; step < steps; step++)
        u = pushed(u, (Triple){0, 0, 0}, (Triple){0, 0, time / steps / 2}, pusher);
    assert_near(lorentz_factor(u), gamma, 1e-12);
    return atan2(u.y, u.x) + time / gamma;
}

TEST(a_magnetic_field_does_no_work_and_turns_to_second_order)
{
    for (Pusher pusher = 0; pusher <= PUSHER_BORIS_8; pusher++)
        assert_near(turning_error(pusher, 50) / turning_error(pusher, 100), 4, 0.01);
    assert_near(turning_error(PUSHER_BORIS, 100) / turning_error(PUSHER_BORIS_2, 100), 4, 0.01);
}

/* What a shape makes of the crest of a wave varies with its place in the cell. Its mean is sinc^(order + 1).
 */
TEST(shapes_alias_and_smooth_as_the_papers_table_says)
{
    enum { PLACES = 1000 };
    const double aliasing[2][MAX_SHAPE] = {{4.89e-2, 1.20e-3, 4.19e-4, 1.97e-5},
                                           {1.23e-2, 7.57e-5, 2.55e-5, 3.12e-7}};
    for (int refinement = 1; refinement <= 2; refinement++)
        for (int order = 1; order <= MAX_SHAPE; order++) {
            double k = M_PI / 5 / refinement, mean = 0, least = 1, most = 0;
            for (int n = 0; n < PLACES; n++) {
                Real position = (Real)n / PLACES, coordinate = shape_coordinate(order, position),
                     weight[MAX_SHAPE + 1];
                shape_weights(order, coordinate - (Real)(int)coordinate, weight);
                double crest = 0;
                for (int node = 0; node <= order; node++)
                    crest +=
                        weight[node] * cos(k * ((int)coordinate - shape_margin(order) + node - position));
                mean += crest / PLACES;
                least = fmin(least, crest);
                most = fmax(most, crest);
            }
            assert_near(mean, pow(sin(k / 2) / (k / 2), order + 1), 1e-6);
            assert_near((most - least) / aliasing[refinement - 1][order - 1], 1, 5e-3);
        }
}

RUN_TESTS(cmocka_unit_test(shapes_have_the_moments_of_b_splines),
          cmocka_unit_test(shapes_alias_and_smooth_as_the_papers_table_says),
          cmocka_unit_test(crossed_fields_that_cancel_leave_the_published_errors),
          cmocka_unit_test(a_magnetic_field_does_no_work_and_turns_to_second_order))
