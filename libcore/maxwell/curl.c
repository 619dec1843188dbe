#include "libcore/maxwell/curl.h"

/* The terms of Ez or Bz in a cylinder, which share the radial layer and its memory. pml.h says why. */
static void share_radial_layer(CurlTerm *radial, CurlTerm *azimuthal, const AxialDamping *damping)
{
    radial->gain = damping->gain;
    radial->loss = damping->loss;
    azimuthal->layer[HIGH] = radial->layer[HIGH];
    azimuthal->gain = damping->azimuthal_gain;
    azimuthal->drive = damping->azimuthal_drive;
    azimuthal->memory_out = radial->memory_out;
}

/* ∂E/∂t = curl B - J and ∂B/∂t = -curl E, for component c. It sends for the ghosts. */
static CurlComponent resolve(const Maxwell *maxwell, const Stage *stage, int c)
{
    bool electric = c < BX;
    CurlComponent component = {
        .out = &stage->out->field[c],
        .base = &stage->base->field[c],
        .current = electric && stage->current && stage->source != 0 ? &stage->current[c] : NULL,
        .step = stage->step,
        .source = stage->source};
    for (int turn = 1; turn <= 2; turn++) {
        int a = (c + turn) % AXES, other = (c + AXES - turn) % AXES;
        const Axis *axis = &maxwell->grid->axis[a];
        if (!axis->cells)
            continue;
        bool is_mixed = stage->mixed && other != Z, has_layers = !stage->mixed || a != Z;
        const Field *in = &(is_mixed ? stage->mixed : stage->in->field)[(electric ? BX : EX) + other];
        double scale = is_mixed ? square(maxwell->grid->axis[Z].boost.gamma) : 1;
        const Banded *difference = operators_difference(maxwell->operators, a, in->stagger);
        int skipped = axis->layer[LOW] - axis_held_layer(axis, LOW);
        component.term[component.terms++] = (CurlTerm){
            .difference = difference,
            .in = in,
            .ghosts = banded_ghosts(difference, in, maxwell->grid, turn - 1),
            .factor = (Real)((electric == (turn == 1) ? scale : -scale) / grid_spacing(maxwell->grid, a)),
            .layer = {has_layers * axis_held_layer(axis, LOW), has_layers * axis_held_layer(axis, HIGH)},
            .gain = stage->damping->gain[a][!electric] + skipped,
            .loss = stage->damping->loss[a][!electric] + skipped,
            .memory_out = &stage->out->pml->memory[c][a],
            .memory_base = &stage->base->pml->memory[c][a],
            .memory_in = &stage->in->pml->memory[c][a],
        };
    }
    if (c % AXES == Z && grid_is_cylindrical(maxwell->grid))
        share_radial_layer(&component.term[0], &component.term[1], &stage->damping->axial[!electric]);
    return component;
}

void curl_advance(const Maxwell *maxwell, const Stage *stage, int first)
{
    CurlComponent component[AXES];
    for (int a = 0; a < AXES; a++)
        component[a] = resolve(maxwell, stage, first + a);
    BACKEND_OF(maxwell->grid)->stencils->advance_curl(component, maxwell->grid);
}

double curl_axis_norm2(const Grid *grid, const Operators *operators, int a)
{
    /* A wave that is bound to the axis is up to 10% faster than any in the bulk. */
    const double axis_excess = 1.11;
    const Banded(*matrix)[AXES] = operators->matrix;
    if (operators->scheme.spectral)
        return M_PI * M_PI;
    if (grid->axis[a].harmonics)
        return square(banded_norm(&matrix[AZIMUTHAL_HALF][X]));
    if (grid->axis[a].radial)
        return square(axis_excess * banded_norm(&matrix[DIFF_TO_HALF][X]));
    return banded_norm(&matrix[DIFF_TO_HALF][a]) * banded_norm(&matrix[DIFF_TO_NODE][a]);
}

/* That of a boosted frame, if the transverse axes alone would give `across`. */
static double boosted_norm(const Grid *grid, const Scheme *scheme, double across)
{
    enum { SAMPLES = 256 };
    const Boost boost = grid->axis[Z].boost;
    const Stencil difference = scheme_difference(scheme, Z, true),
                  mean = stencil_midpoint(scheme->order[Z], true);
    double highest = 0;
    for (int n = 0; n <= SAMPLES; n++) {
        double k = M_PI * n / SAMPLES;
        double along = boost.gamma * stencil_wave_number(&difference, k) / grid_spacing(grid, Z);
        highest = fmax(highest, boost_speed(boost) * along * stencil_gain(&mean, k) + hypot(along, across));
    }
    return boost.gamma * highest;
}

double curl_norm(const Grid *grid, const Operators *operators)
{
    double sum = 0;
    FOR_EACH_AXIS(a, grid)
        if (a != Z || !grid_is_boosted(grid))
            sum += curl_axis_norm2(grid, operators, a) / square(grid_spacing(grid, a));
    return grid_is_boosted(grid) ? boosted_norm(grid, &operators->scheme, sqrt(sum)) : sqrt(sum);
}
