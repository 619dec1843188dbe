#include "libcore/banded/discretise.h"

#include "libcore/banded/compensation.h"

static Status make_stencils(Stencil stencil[OPERATOR_KINDS], Scheme scheme, int order)
{
    stencil[DIFF_TO_HALF] = stencil_difference(order, true);
    stencil[DIFF_TO_NODE] = stencil_difference(order, false);
    stencil[DESTAGGER] = stencil_midpoint(order, false);
    stencil[GATHER_NODE] = stencil_identity();
    stencil[GATHER_HALF] = stencil[DESTAGGER];
    if (scheme.compensate) {
        TRY(compensation_stencil(&stencil[GATHER_NODE], scheme.shape, false));
        TRY(compensation_stencil(&stencil[GATHER_HALF], scheme.shape, true));
    }
    /* All components of the current share one kernel, so Gauss's law holds for the charge filtered with it.
     */
    Stencil filter = filter_stencil(scheme.filter);
    stencil[FILTER_NODE] = stencil_product(&filter, &stencil[GATHER_NODE]);
    stencil[FILTER_HALF] = stencil_conserving(&stencil[FILTER_NODE], order);
    return STATUS_OK;
}

Status discretise(Operators *operators, const Grid *grid, Scheme scheme)
{
    *operators = (Operators){.scheme = scheme};
    FOR_EACH_AXIS(a, grid) {
        Stencil stencil[OPERATOR_KINDS];
        TRY(make_stencils(stencil, scheme, scheme.order[a]));
        for (int kind = 0; kind < OPERATOR_KINDS; kind++)
            TRY(banded_from_stencil(&operators->matrix[kind][a], grid, a, &stencil[kind],
                                    wall_parity(stencil[kind].from_half)));
    }
    return STATUS_OK;
}
