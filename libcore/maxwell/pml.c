#include "libcore/maxwell/pml.h"

#include "libcore/parallel/field_exchange.h"

Status pml_create(Pml *pml, const Grid *grid)
{
    *pml = (Pml){0};
    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_AXIS(a, grid) {
            int size[AXES];
            for (int b = 0; b < AXES; b++)
                size[b] = axis_held(&grid->axis[b], is_half(yee_stagger(c), b));
            size[a] = axis_held_layer(&grid->axis[a], LOW) + axis_held_layer(&grid->axis[a], HIGH);
            if (a != c % AXES && size[a])
                TRY(field_create_block_on(&pml->memory[c][a], size, grid->backend));
        }
    return STATUS_OK;
}

Status pml_create_static(Pml *pml, const Grid *grid)
{
    for (int a = 0; a < AXES; a++)
        if (!pml->static_field[a].data)
            TRY(field_create(&pml->static_field[a], grid, yee_stagger(EX + a)));
    return STATUS_OK;
}

void pml_free(Pml *pml)
{
    for (int a = 0; a < AXES; a++)
        field_free(&pml->static_field[a]);
    for (int c = 0; c < COMPONENTS; c++)
        for (int a = 0; a < AXES; a++)
            field_free(&pml->memory[c][a]);
}

double pml_bytes(const Grid *grid)
{
    double share = 0;
    FOR_EACH_AXIS(a, grid)
        share += (double)(axis_held_layer(&grid->axis[a], LOW) + axis_held_layer(&grid->axis[a], HIGH)) /
                 axis_held(&grid->axis[a], true);
    return (COMPONENTS - 2) * share * field_bytes(grid);
}

/* A cell that falls into the rear layer has no memory yet. For a wave along z it would equal the field. */
static void enter_rear_layer(const Field *memory, const Field *field, int layer)
{
    const Field entered = field_part(memory, Z, layer - 1, layer),
                entering = field_part(field, Z, layer, layer + 1);
    field_copy(&entered, &entering);
}

void pml_shift(const Pml *pml, const Field field[COMPONENTS], const Grid *grid)
{
    for (int a = 0; a < AXES && pml->static_field[a].data; a++)
        shift_across_ranks(&pml->static_field[a], grid);
    for (int c = 0; c < COMPONENTS; c++)
        for (int a = 0; a < AXES; a++) {
            const Field *memory = &pml->memory[c][a];
            if (!memory->data)
                continue;
            if (a != Z)
                shift_across_ranks(memory, grid);
            else
                field_shift(memory, NULL);
            if (a == Z && axis_held_layer(&grid->axis[Z], LOW))
                enter_rear_layer(memory, &field[c], grid->axis[Z].layer[LOW]);
        }
}

double pml_profile(Real *damping, const Grid *grid, int a, bool half, double highest)
{
    const Axis *axis = &grid->axis[a];
    double echo = 0;
    for (int side = LOW; side < SIDES; side++) {
        int cells = axis->layer[side];
        if (!cells)
            continue;
        double slope = axis_slope(axis, side * axis->cells), spacing = slope * grid_spacing(grid, a);
        /* σ ∝ depth^power. These give the least reflection: 4 and 16 for 16 cells, 6 and 24 for 32. */
        double power = fmin(2 + cells / 8.0, 6), integral = fmin(8 + cells / 2.0, 24);
        double best = integral * (power + 1) / (cells * spacing), peak = fmin(best, highest);
        /* Light only grazes the layers of a coarse axis, and so is damped little. A steep rise at their far
         * end, which other waves hardly reach, makes them as strong there as those of the finest axis. More
         * than fourfold, it would itself return 1e-5. */
        double rise = fmin(best * fmin(slope * axis->spacing / grid_finest_spacing(grid), 4), highest) - peak;
        echo = fmax(echo, exp(-2 * peak * cells * spacing / (power + 1)));
        for (int i = 0; i < cells; i++) {
            double profile = pow(((side == LOW ? cells - i : i + 1) - 0.5 * half) / cells, power);
            *damping++ = (Real)(profile * (peak + rise * profile));
        }
    }
    return echo;
}
