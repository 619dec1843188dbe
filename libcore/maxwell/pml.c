#include "libcore/maxwell/pml.h"

#include "libcore/parallel/field_exchange.h"

#include <complex.h>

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

/* σ starts as depth^power. This power gives the least reflection: 4 for 16 cells, and 6 for 32. */
static double power_of(int cells)
{
    return fmin(2 + cells / 8.0, 6);
}

/* A layer along z. Returns its integral of σ. */
static double end_profile(LayerPoint *points, const Grid *grid, int side, bool half, double highest)
{
    const Axis *axis = &grid->axis[Z];
    int cells = axis->layer[side];
    double spacing = grid_spacing(grid, Z), power = power_of(cells), integral = fmin(8 + cells / 2.0, 24);
    double best = integral * (power + 1) / (cells * spacing), peak = fmin(best, highest);
    /* Light only grazes the layers of a coarse axis, and so is damped little. A steep rise at their far end,
     * which other waves hardly reach, makes up for that. More than fourfold, it would itself return 1e-5. */
    double rise = fmin(best * fmin(axis->spacing / grid_finest_spacing(grid), 4), highest) - peak;
    for (int i = 0; i < cells; i++) {
        double profile = pow(((side == LOW ? cells - i : i + 1) - 0.5 * half) / cells, power);
        points[i].transverse = points[i].axial = (Absorption){1, profile * (peak + rise * profile)};
    }
    return peak * cells * spacing / (power + 1);
}

/* Steep waves die in the gentle start, and grazing ones, which are long across the layer, in the steep end.
 * The constants minimise the reflection of the stencil of order 8 over all angles. */
static double side_shape(double depth, int cells)
{
    return pow(depth, power_of(cells)) * exp(2.5 * pow(depth, 6));
}

/* The integral of κ·σ, for each cell of a layer at the side. The least returns 0.3% at 20 mrad from 16 cells.
 * Wider cells hold no steep light, and can take more, unless the step is too long to hold the laser at all.
 * The most returns 1e-5 of a long wave that comes head on. */
static double side_strength(double spacing, double highest)
{
    const double least = 9.5, most = 32;
    return fmax(least, fmin(fmin(5 * spacing, 10 * highest), most));
}

static Absorption absorption_of(double complex stretch)
{
    return (Absorption){creal(stretch), cimag(stretch) / creal(stretch)};
}

/* A layer along x, y or r. Returns its integral of κ·σ. */
static double side_profile(LayerPoint *points, const Grid *grid, int a, int side, bool half, double highest)
{
    const Axis *axis = &grid->axis[a];
    int cells = axis->layer[side], edge = axis_edge(axis, side);
    double spacing = axis_slope(axis, side * axis->cells) * grid_spacing(grid, a);
    double integral = cells * side_strength(spacing, highest), sum = -side_shape(1, cells) / 2;
    for (int n = 1; n <= 2 * cells; n++)
        sum += side_shape(0.5 * n / cells, cells);
    double complex previous = 1, disc = square(axis_radius(axis, edge));
    for (int n = 1; n <= 2 * cells; n++) { /* outwards, in half cells */
        double absorption = 2 * integral / (sum * spacing) * side_shape(0.5 * n / cells, cells);
        /* κ takes over where σ nears its limit. A kink there would return 1e-4. */
        double complex stretch = hypot(1, absorption / highest) + I * absorption, mean = 1;
        if (axis->radial) {
            double area = square(axis_radius(axis, edge + 0.5 * n));
            disc += (previous + stretch) / 2 * (area - square(axis_radius(axis, edge + 0.5 * (n - 1))));
            mean = disc / area;
            previous = stretch;
        }
        if (n % 2 == half)
            points[side == LOW ? cells - 1 - (n - 1) / 2 : (n - 1) / 2] =
                (LayerPoint){absorption_of(stretch / mean), absorption_of(stretch)};
    }
    return integral;
}

double pml_profile(LayerPoint *points, const Grid *grid, int a, bool half, double highest)
{
    double echo = 0;
    for (int side = LOW; side < SIDES; points += grid->axis[a].layer[side++])
        if (grid->axis[a].layer[side])
            echo = fmax(echo, exp(-2 * (a == Z ? end_profile(points, grid, side, half, highest)
                                               : side_profile(points, grid, a, side, half, highest))));
    return echo;
}
