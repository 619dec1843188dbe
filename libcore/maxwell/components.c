#include "libcore/maxwell/components.h"

#include "libcore/base/constants.h"

const char *const component_names[] = {"Ex", "Ey", "Ez", "Bx", "By", "Bz", NULL};

const char *grid_component_name(const Grid *grid, int component)
{
    static const char *const cylindrical[] = {"Er", "Et", "Ez", "Br", "Bt", "Bz"};
    return (grid_is_cylindrical(grid) ? cylindrical : component_names)[component];
}

double component_unit(const Grid *grid, int component)
{
    return unit_field(grid->wavelength) / (component < BX ? 1 : SPEED_OF_LIGHT);
}

Status components_create(Field field[COMPONENTS], const Grid *grid, bool staggered)
{
    for (int c = 0; c < COMPONENTS; c++)
        TRY(field_create(&field[c], grid, staggered ? yee_stagger(c) : ON_NODES));
    return STATUS_OK;
}

void components_free(Field (*field)[COMPONENTS])
{
    for (int c = 0; c < COMPONENTS; c++)
        field_free(&(*field)[c]);
}
