#include "libcore/analysis/mirror.h"

#include "libcore/maxwell/components.h"

Mirrors grid_mirrors(const Grid *grid)
{
    Mirrors mirrors = 0;
    for (int a = X; a < Z; a++)
        if (grid->axis[a].cells && axis_mirror_at_zero(&grid->axis[a]) != SIDES)
            mirrors |= 1U << a;
    return mirrors;
}

bool is_beyond_mirror(const Axis *axis, double position)
{
    int side = axis_mirror_at_zero(axis);
    return side == LOW ? position < 0 : side == HIGH && position > 0;
}

int image_sign(const Grid *grid, int component, Mirrors image)
{
    int sign = 1;
    for (int a = X; a < Z; a++) {
        if (!is_mirrored(image, a))
            continue;
        const Axis *axis = &grid->axis[a];
        /* A mirror reverses the normal E and the tangential B: those that are staggered across it. */
        if (is_half(yee_stagger(component), a) ==
            (axis->boundary[axis_mirror_at_zero(axis)] == BOUNDARY_MIRROR))
            sign = -sign;
    }
    return sign;
}

Particle particle_image(Particle particle, Mirrors image)
{
    for (int a = X; a < Z; a++)
        if (is_mirrored(image, a)) {
            particle.value[POSITION + a] *= -1;
            particle.value[MOMENTUM + a] *= -1;
        }
    particle.id = (int64_t)((uint64_t)particle.id + image * (uint64_t)image_id_offset);
    return particle;
}
