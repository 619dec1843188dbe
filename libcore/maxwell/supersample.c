#include "libcore/maxwell/supersample.h"

#include "libcore/banded/product.h"
#include "libcore/grid/halo.h"

Status fine_fields_create(FineFields *fine, const Grid *grid)
{
    *fine = (FineFields){.device = grid->device};
    ptrdiff_t values = COMPONENTS, start = 0;
    for (int a = Z; a >= X; a--) {
        const Axis *axis = &grid->axis[a];
        int halo = axis->cells ? PARTICLE_HALO : 0;
        fine->size[a] = axis_held(axis, false) + (axis->cells ? axis_held(axis, true) : 0);
        fine->stride[a] = values;
        start += halo * values;
        values *= fine->size[a] + 2 * halo;
    }
    TRY(device_allocate(&fine->memory, grid->device, (size_t)values, sizeof(float)));
    fine->data = fine->memory + start;
    return STATUS_OK;
}

void fine_fields_free(FineFields *fine)
{
    device_release(fine->memory, fine->device);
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
    if (grid->device) {
        grid->device->scatter(start, stride, field_rows(&coarse), coarse.size);
        return;
    }
#pragma omp parallel for collapse(2) if (worth_threads(part->size))
    for (int x = 0; x < coarse.size[X]; x++)
        for (int y = 0; y < coarse.size[Y]; y++) {
            float *row = start + x * stride[X] + y * stride[Y];
            const Real *values = field_row(&coarse, x, y);
            for (ptrdiff_t z = 0; z < coarse.size[Z]; z++)
                row[2 * z * COMPONENTS] = (float)values[z];
        }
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
