#include "libcore/maxwell/coupling.h"

#include "libcore/banded/product.h"
#include "libcore/parallel/halo_exchange.h"

void fields_to_nodes(const Field nodes[COMPONENTS], const Field field[COMPONENTS], const Grid *grid,
                     const Operators *operators, const Field *scratch)
{
    for (int c = 0; c < COMPONENTS; c++) {
        const Banded *gather[AXES];
        operators_select(gather, operators, field[c].stagger, GATHER_NODE, GATHER_HALF);
        banded_apply_each(&nodes[c], gather, &field[c], grid, scratch);
        halo_fill(&nodes[c], grid, field[c].stagger);
    }
}

void source_filter(const Field *source, const Grid *grid, const Operators *operators, const Field *scratch)
{
    const Banded *filter[AXES];
    operators_select(filter, operators, source->stagger, FILTER_NODE, FILTER_HALF);
    halo_fold(source, grid, source->stagger);
    banded_apply_each(source, filter, source, grid, scratch);
}

/* In a cylinder, the filter along r mixes Jr and Jθ. The flux around the axis is deposited as a charge is. */
static void filter_across(const Field current[Z], const Grid *grid, const Operators *operators,
                          const Field *scratch)
{
    Field deposit[Z];
    for (int a = X; a < Z; a++) {
        halo_fold(&current[a], grid, a == X ? current[a].stagger : ON_NODES);
        deposit[a] = banded_apply(&scratch[a], &operators->matrix[FILTER_NODE][Z], &current[a], grid);
    }
    for (int a = X; a < Z; a++) {
        banded_apply(&current[a], &operators->matrix[a == X ? FILTER_HALF : TE_FIRST + FILTER_NODE][X],
                     &deposit[a], grid);
        const Field mixed =
            banded_apply(&scratch[Z], &operators->matrix[a == X ? FILTER_THETA_TO_R : FILTER_R_TO_THETA][X],
                         &deposit[X + Y - a], grid);
        field_add(&current[a], 1, &mixed);
    }
}

void current_filter(const Field current[AXES], const Grid *grid, const Operators *operators,
                    const Field *scratch)
{
    if (grid_is_cylindrical(grid))
        filter_across(current, grid, operators, scratch);
    for (int a = grid_is_cylindrical(grid) ? Z : X; a < AXES; a++)
        source_filter(&current[a], grid, operators, scratch);
}
