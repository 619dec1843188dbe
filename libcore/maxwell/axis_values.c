#include "libcore/maxwell/axis_values.h"

#include "libcore/grid/harmonics.h"

/* to = factor · ∂from/∂θ on the axis, for the mode 1. */
static void turn(const Field *to, int factor, const Field *from, const Banded *destagger)
{
    const double *weight = banded_mode_row(destagger, 1, 0) - destagger->first;
    for (int h = 1; h <= 2; h++) {
        Real *on_axis = field_row(to, 0, h);
        for (int z = 0; z < to->size[Z]; z++)
            on_axis[z] = 0;
        for (int i = 0; i < min_int(destagger->first + destagger->width, from->size[X]); i++) {
            const Real *row = field_row(from, i, harmonic_partner(h));
            Real share = (Real)(factor * harmonic_sign(h) * weight[i]);
            for (int z = 0; z < to->size[Z]; z++)
                on_axis[z] += share * row[z];
        }
    }
}

void axis_values_update(const Field field[COMPONENTS], const Grid *grid, const Operators *operators)
{
    if (grid_modes(grid) < 2)
        return;
    turn(&field[EY], 1, &field[EX], &operators->matrix[DESTAGGER][X]);
    turn(&field[BX], -1, &field[BY], &operators->matrix[DESTAGGER][X]);
}
