#include "libcore/maxwell/taylor.h"

#include <complex.h>

/* What a step multiplies a mode by, whose rate of change is z/dt. */
static double growth(int order, double complex z)
{
    double complex sum = 1;
    for (int n = order; n >= 1; n--)
        sum = 1 + z * sum / n;
    return cabs(sum);
}

double taylor_limit(int order)
{
    double stable = 2.5, unstable = 3.5;
    for (int i = 0; i < 50; i++) {
        double middle = (stable + unstable) / 2;
        *(growth(order, I * middle) <= 1 ? &stable : &unstable) = middle;
    }
    return stable;
}

/* The largest σ·dt that is stable. In the layers, dt·H has its eigenvalues in the rectangle of real parts
 * from -σ·dt to 0 and imaginary parts up to dt·‖H‖. */
static double damping_limit(int order, double highest_phase)
{
    enum { PHASES = 32 };
    const double increment = 1.0 / 32;
    for (int steps = 0;; steps++)
        for (int i = 0; i <= PHASES; i++)
            if (growth(order, -(steps + 1) * increment + I * highest_phase * i / PHASES) > 1)
                return steps * increment;
}

Status taylor_create(Taylor *taylor, const Grid *grid, const Operators *operators, int order, double dt)
{
    *taylor = (Taylor){.maxwell = {.grid = grid, .operators = operators}, .order = order, .dt = dt};
    double highest = damping_limit(order, dt * curl_norm(grid, operators)) / dt;
    FOR_EACH_AXIS(a, grid)
        for (int half = 0; half <= 1; half++)
            taylor->echo = fmax(taylor->echo,
                                absorber_profile(taylor->maxwell.damping[a][half], grid, a, half, highest));
    return absorber_create(&taylor->partial, grid);
}

void taylor_free(Taylor *taylor)
{
    absorber_free(&taylor->partial);
}

/* The merged source formula of Majorosi, Hafz and Lécz, by Horner's rule. With Φ = Ψ + dt·J/4 and W = Φ,
 *
 *     W ← Φ + (dt/n)·(H·W - 3J/2)   for n = order, ..., 1;      Ψ(t + dt) = W + dt·J/4.
 *
 * It follows the midpoint rule, exp(dt·H/2)·J, to the fourth term at no extra application of H. */
void taylor_propagate(const Taylor *taylor, const Field field[COMPONENTS], const Absorber *absorber,
                      const Field *current, const Field scratch[TAYLOR_SCRATCH])
{
    /* The new E is done with the old B before the new B replaces it, so only E needs two copies. */
    MaxwellVector state = {.absorber = absorber}, partial[2];
    for (int c = 0; c < COMPONENTS; c++) {
        state.field[c] = field[c];
        for (int copy = 0; copy < 2; copy++) {
            const Field *memory = &scratch[copy && c < BX ? COMPONENTS + c : c];
            partial[copy].field[c] = field_view(memory, taylor->maxwell.grid, field[c].stagger);
            partial[copy].absorber = &taylor->partial;
        }
    }
    for (int a = 0; current && a < AXES; a++)
        field_add(&field[EX + a], (Real)(taylor->dt / 4), &current[a]);

    Stage stage = {.base = &state, .out = &state, .current = current};
    for (int n = taylor->order; n >= 1; n--) {
        stage.in = stage.out;
        stage.out = n == 1 ? &state : &partial[n % 2];
        stage.step = (Real)(taylor->dt / n);
        stage.source = (Real)(n == 1 ? 1.25 : 1.5);
        curl_advance(&taylor->maxwell, &stage, EX);
        curl_advance(&taylor->maxwell, &stage, BX);
    }
}
