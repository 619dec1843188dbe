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

TEST(crossed_fields_that_cancel_leave_a_particle_alone)
{
    Triple u = {0, 0, 100};
    Real speed = u.z / lorentz_factor(u);
    Triple after = push_higuera_cary(u, (Triple){0.5 * speed, 0, 0}, (Triple){0, 0.5, 0});
    assert_near(after.x, 0, 1e-14);
    assert_near(after.z, 100, 1e-13);
}

TEST(a_magnetic_field_turns_at_the_cyclotron_frequency_and_does_no_work)
{
    Triple u = {3, 0, 4};
    const double gamma = sqrt(26), dt = 0.01;
    for (int step = 0; step < 1000; step++)
        u = push_higuera_cary(u, (Triple){0, 0, 0}, (Triple){0, 0, dt / 2});
    assert_near(atan2(u.y, u.x), -1000 * dt / gamma, 1e-6);
    assert_near(lorentz_factor(u), gamma, 1e-12);
}

RUN_TESTS(cmocka_unit_test(shapes_have_the_moments_of_b_splines),
          cmocka_unit_test(crossed_fields_that_cancel_leave_a_particle_alone),
          cmocka_unit_test(a_magnetic_field_turns_at_the_cyclotron_frequency_and_does_no_work))
