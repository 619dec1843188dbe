#include "libcore/banded/operators.h"

const OperatorInfo operator_info[OPERATOR_KINDS] = {
    [DIFF_TO_HALF] = {"diff_to_half", "derivative from the nodes onto the half points", false, true, true,
                      false},
    [DIFF_TO_NODE] = {"diff_to_node", "derivative from the half points onto the nodes", true, false, true,
                      false},
    [DESTAGGER] = {"destagger", "interpolation from the half points onto the nodes", true, false, false,
                   false},
    [GATHER_NODE] = {"gather_node", "field for the particles, from the nodes", false, false, false, false},
    [GATHER_HALF] = {"gather_half", "field for the particles, from the half points", true, false, false,
                     false},
    [FILTER_NODE] = {"filter_node", "filter of the charge, and of the current across this axis", false, false,
                     false, false},
    [FILTER_HALF] = {"filter_half", "filter of the current along this axis, with the continuity correction",
                     true, true, false, false},
    [FINE_FIRST] = {"fine_node_to_node", "supersampled field for the particles", false, false, false, false},
    {"fine_node_to_half", "supersampled field for the particles", false, true, false, false},
    {"fine_half_to_node", "supersampled field for the particles", true, false, false, false},
    {"fine_half_to_half", "supersampled field for the particles", true, true, false, false},
    [TE_FIRST] = {"te_diff_to_half", "(1/r) d/dr r of Et or Br", false, true, true, false},
    {"te_diff_to_node", "d/dr of Bz", true, false, true, false},
    {"te_destagger", "interpolation of Bz onto the nodes", true, false, false, false},
    {"te_gather_node", "Et or Br for the particles", false, false, false, false},
    {"te_gather_half", "Bz for the particles", true, false, false, false},
    {"te_filter_node", "filter of the azimuthal current", false, false, false, false},
    [FILTER_R_TO_THETA] = {"filter_to_theta", "azimuthal current that the filter makes of the radial one",
                           true, false, false, true},
    [FILTER_THETA_TO_R] = {"filter_from_theta", "radial current that the filter makes of the azimuthal one",
                           false, true, false, true},
    [AZIMUTHAL_NODE] = {"azimuthal_node", "m/r on the nodes", false, false, true, true},
    [AZIMUTHAL_HALF] = {"azimuthal_half", "m/r on the half points", true, true, true, true},
    [BOOST_TO_NODE] = {"boost_to_node", "interpolation of H in the Lorentz transform", true, false, false,
                       false},
    [BOOST_TO_HALF] = {"boost_to_half", "interpolation of D in the Lorentz transform", false, true, false,
                       false},
};

bool operator_is_used(OperatorKind kind, const Scheme *scheme, const Axis *axis)
{
    if (kind >= RADIAL_KINDS)
        return axis->boost.gamma > 0;
    if (axis->harmonics || kind >= CARTESIAN_KINDS)
        return axis->radial;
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

const Banded *operators_pick(const Operators *operators, OperatorKind kind, int axis, Stagger stagger)
{
    bool is_te = kind <= FILTER_NODE && is_half(stagger, Y) && operators->matrix[TE_FIRST][axis].entries;
    const Banded *matrix = &operators->matrix[is_te ? TE_FIRST + kind : kind][axis];
    return matrix->entries ? matrix : NULL;
}

const Banded *operators_difference(const Operators *operators, int axis, Stagger stagger)
{
    if (axis == Y && operators->matrix[AZIMUTHAL_NODE][X].entries)
        return &operators->matrix[is_half(stagger, X) ? AZIMUTHAL_HALF : AZIMUTHAL_NODE][X];
    return operators_pick(operators, is_half(stagger, axis) ? DIFF_TO_NODE : DIFF_TO_HALF, axis, stagger);
}

void operators_select(const Banded *chosen[AXES], const Operators *operators, Stagger stagger,
                      OperatorKind on_nodes, OperatorKind on_half)
{
    for (int a = 0; a < AXES; a++)
        chosen[a] = operators_pick(operators, is_half(stagger, a) ? on_half : on_nodes, a, stagger);
}

void operators_destagger(const Banded *chosen[AXES], const Operators *operators, Stagger stagger)
{
    for (int a = 0; a < AXES; a++)
        chosen[a] = is_half(stagger, a) ? operators_pick(operators, DESTAGGER, a, stagger) : NULL;
}
