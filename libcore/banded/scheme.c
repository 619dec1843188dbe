#include "libcore/banded/scheme.h"

#include "libcore/banded/compensation.h"
#include "libcore/banded/enhance.h"

#include <stddef.h>

const char *const compensated_names[] = {"no", "x", "y", "xy", "z", "xz", "yz", "yes", NULL};
const char *const continuity_names[] = {"exact", "div-10", "none", NULL};

Status grid_require_modes(const Grid *grid, const char *user)
{
    REQUIRE(!grid_is_cylindrical(grid),
            "%s needs Fourier modes along each axis, which a cylinder lacks along r", user);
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
    if (grid_is_cylindrical(grid)) {
        REQUIRE(!scheme->supersample,
                "the fields of a cylinder cannot be supersampled; make its cells smaller");
        REQUIRE(scheme->continuity == CONTINUITY_EXACT,
                "a cylinder has only the continuity correction 'exact'");
    }
    FOR_EACH_MESH_AXIS(a, grid) {
        REQUIRE(scheme->order[a] % 2 == 0, "the order along %s must be even", grid_axis_name(grid, a));
        REQUIRE(!scheme->spectral || !scheme->enhance[a],
                "a spectral derivative is exact, so it cannot be enhanced");
        REQUIRE(scheme->order[a] >= 2 * scheme->enhance[a] + 2,
                "to be enhanced by %d, the order along %s must be %d or more", scheme->enhance[a],
                grid_axis_name(grid, a), 2 * scheme->enhance[a] + 2);
    }
    return scheme->spectral ? grid_require_modes(grid, "a spectral derivative") : STATUS_OK;
}

Stencil scheme_difference(const Scheme *scheme, int axis, bool to_half)
{
    return scheme->spectral ? stencil_centred(0, !to_half, to_half)
                            : stencil_enhanced(scheme->order[axis], scheme->enhance[axis], to_half);
}

Status scheme_gather(Stencil *stencil, const Scheme *scheme, int axis, int refinement, bool from_half,
                     bool to_half)
{
    if (scheme->compensated >> axis & 1)
        return compensation_stencil(stencil, scheme->shape, refinement, from_half, to_half);
    *stencil =
        from_half == to_half ? stencil_identity(to_half) : stencil_midpoint(scheme->order[axis], to_half);
    return STATUS_OK;
}
