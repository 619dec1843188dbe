#include "libcore/banded/scheme.h"

#include "libcore/banded/enhance.h"

#include <stddef.h>

const char *const compensated_names[] = {"no", "x", "y", "xy", "z", "xz", "yz", "yes", NULL};
const char *const continuity_names[] = {"exact", "div-10", "none", NULL};

Status grid_require_modes(const Grid *grid, const char *user)
{
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        REQUIRE(!axis->layer[LOW] && !axis->layer[HIGH],
                "%s cannot have absorbing layers, which Fourier modes do not separate; make %s periodic, "
                "conductor or mirror",
                user, axis_names[a]);
        REQUIRE(!axis_is_stretched(axis),
                "%s cannot have a stretched axis, on which there are no Fourier modes", user);
    }
    return STATUS_OK;
}

Status scheme_check(const Scheme *scheme, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid) {
        REQUIRE(scheme->order[a] % 2 == 0, "the order along %s must be even", axis_names[a]);
        REQUIRE(!scheme->spectral || !scheme->enhance[a],
                "a spectral derivative is exact, so it cannot be enhanced");
        REQUIRE(scheme->order[a] >= 2 * scheme->enhance[a] + 2,
                "to be enhanced by %d, the order along %s must be %d or more", scheme->enhance[a],
                axis_names[a], 2 * scheme->enhance[a] + 2);
    }
    return scheme->spectral ? grid_require_modes(grid, "a spectral derivative") : STATUS_OK;
}

Stencil scheme_difference(const Scheme *scheme, int axis, bool to_half)
{
    return scheme->spectral ? stencil_centred(0, !to_half, to_half)
                            : stencil_enhanced(scheme->order[axis], scheme->enhance[axis], to_half);
}
