#include "libcore/banded/operators.h"

const OperatorInfo operator_info[OPERATOR_KINDS] = {
    [DIFF_TO_HALF] = {"diff_to_half", "derivative from the nodes onto the half points", false, true, true},
    [DIFF_TO_NODE] = {"diff_to_node", "derivative from the half points onto the nodes", true, false, true},
    [DESTAGGER] = {"destagger", "interpolation from the half points onto the nodes", true, false, false},
    [GATHER_NODE] = {"gather_node", "field for the particles, from the nodes", false, false, false},
    [GATHER_HALF] = {"gather_half", "field for the particles, from the half points", true, false, false},
    [FILTER_NODE] = {"filter_node", "filter of the charge, and of the current across this axis", false, false,
                     false},
    [FILTER_HALF] = {"filter_half", "filter of the current along this axis, with the continuity correction",
                     true, true, false},
    [FINE_FIRST] = {"fine_node_to_node", "supersampled field for the particles", false, false, false},
    {"fine_node_to_half", "supersampled field for the particles", false, true, false},
    {"fine_half_to_node", "supersampled field for the particles", true, false, false},
    {"fine_half_to_half", "supersampled field for the particles", true, true, false},
};

bool operator_is_used(OperatorKind kind, const Scheme *scheme)
{
    if (kind == GATHER_NODE || kind == GATHER_HALF || kind >= FINE_FIRST)
        return scheme->supersample == (kind >= FINE_FIRST);
    return !scheme->spectral || !operator_info[kind].per_cell;
}

void operators_free(Operators *operators)
{
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        for (int a = 0; a < AXES; a++)
            banded_free(&operators->matrix[kind][a]);
}

void operators_select(const Banded *chosen[AXES], const Operators *operators, Stagger stagger,
                      OperatorKind on_nodes, OperatorKind on_half)
{
    for (int a = 0; a < AXES; a++)
        chosen[a] = &operators->matrix[is_half(stagger, a) ? on_half : on_nodes][a];
}
