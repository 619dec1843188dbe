#include "libcore/maxwell/boosted.h"

static CurlComponent mixing(const Maxwell *maxwell, const Field *mixed, const Field *field, int c)
{
    const Field *partner = &field[boost_partner(c)];
    const Banded *matrix = &maxwell->operators->matrix[c < BX ? BOOST_TO_NODE : BOOST_TO_HALF][Z];
    return (CurlComponent){
        &mixed[c], &field[c], .step = 1, .terms = 1,
        .term = {{matrix, partner, banded_ghosts(matrix, partner, maxwell->grid, c % AXES),
                  .factor = (Real)(boost_sign(c) * boost_speed(maxwell->grid->axis[Z].boost))}}};
}

/* It has the form of a stage of the propagator, and so uses that kernel. */
void boosted_mix(const Maxwell *maxwell, const Field mixed[COMPONENTS], const Field field[COMPONENTS])
{
    for (int first = EX; first <= BX; first += AXES) {
        CurlComponent component[AXES] = {[Z] = {.out = &field[first + Z], .base = &field[first + Z]}};
        for (int a = X; a < Z; a++)
            component[a] = mixing(maxwell, mixed, field, first + a);
        BACKEND_OF(maxwell->grid)->stencils->advance_curl(component, maxwell->grid);
    }
}

void boosted_absorb(const Field field[COMPONENTS], const Grid *grid, double dt)
{
    const double e_foldings = 12; /* of light along +z, on its way through a layer */
    const Axis *z = &grid->axis[Z];
    double cells_per_step = boost_dilation(z->boost) * dt / grid_spacing(grid, Z);
    FOR_EACH_TRANSVERSE(c)
        for (int side = LOW; side < SIDES; side++)
            for (int i = 0, cells = axis_held_layer(z, side); i < cells; i++) {
                double depth = (cells - i - 0.5 * is_half(field[c].stagger, Z)) / cells;
                int point = side == LOW ? i : field[c].size[Z] - 1 - i;
                const Field plane = field_part(&field[c], Z, point, point + 1);
                field_add(&plane, (Real)expm1(-4 * e_foldings * cells_per_step / cells * pow(depth, 3)),
                          &plane);
            }
}
