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
