#include "libcore/maxwell/supersample.h"

#include "libcore/banded/product.h"
#include "libcore/parallel/halo_exchange.h"

Status fine_fields_create(FineFields *fine, const Grid *grid)
{
    *fine = (FineFields){.backend = BACKEND_OF(grid)};
    ptrdiff_t values = COMPONENTS, start = 0;
    for (int a = Z; a >= X; a--) {
        const Axis *axis = &grid->axis[a];
        int halo = axis->cells ? PARTICLE_HALO : 0;
        fine->size[a] = axis_held(axis, false) + (axis->cells ? axis_held(axis, true) : 0);
        fine->stride[a] = values;
        start += halo * values;
        values *= fine->size[a] + 2 * halo;
    }
    TRY(fine->backend->allocate(fine->backend, &fine->memory, (size_t)values, sizeof(float)));
    fine->data = fine->memory + start;
    return STATUS_OK;
}

double fine_fields_bytes(const Grid *grid)
{
    return ldexp(COMPONENTS, grid_dimensions(grid)) * sizeof(float) / sizeof(Real) * field_bytes(grid);
}

void fine_fields_free(FineFields *fine)
{
    BACKEND_OF(fine)->release(BACKEND_OF(fine), fine->memory);
    *fine = (FineFields){0};
}

/* The fine nodes are the coarse nodes and half points in turn. */
static void interleave(const FineFields *fine, int component, const Field *part, const Grid *grid)
{
    Field coarse = *part;
    float *start = fine->data + component;
    ptrdiff_t stride[AXES] = {0};
    FOR_EACH_AXIS(a, grid) {
        coarse = field_part(&coarse, a, -PARTICLE_HALO / 2, part->size[a] + PARTICLE_HALO / 2);
        start += (is_half(part->stagger, a) - PARTICLE_HALO) * fine->stride[a];
        stride[a] = 2 * fine->stride[a];
    }
    BACKEND_OF(grid)->fields->scatter(start, stride, &coarse);
}

void fields_to_fine(const FineFields *fine, const Field field[COMPONENTS], const Grid *grid,
                    const Operators *operators, const Field scratch[AXES])
{
    int axes[AXES], dimensions = 0;
    FOR_EACH_AXIS(a, grid)
        axes[dimensions++] = a;
    for (int c = 0; c < COMPONENTS; c++) {
        /* The kinds of fine node count up in binary, and share the products of the digits that do not change.
         */
        Field part[AXES + 1] = {field[c]};
        for (int kind = 0; kind < 1 << dimensions; kind++) {
            for (int n = 0; n < dimensions; n++) {
                int a = axes[n], digit = dimensions - 1 - n;
                const Banded *matrix =
                    &operators
                         ->matrix[FINE_FIRST + 2 * is_half(field[c].stagger, a) + (kind >> digit & 1)][a];
                if (kind % (1 << digit) == 0)
                    part[n + 1] = banded_apply(&scratch[n], matrix, &part[n], grid);
            }
            halo_fill(&part[dimensions], grid, field[c].stagger);
            interleave(fine, c, &part[dimensions], grid);
        }
    }
}
