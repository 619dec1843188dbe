/* The places and weights of one species' particles in a cell. They depend on the recipe and the cell alone.
 */
#pragma once

#include "libcore/loading/density.h"
#include "libcore/loading/random.h"
#include "libcore/particles/rings.h"
#include "libcore/particles/species.h"

typedef struct {
    double position[AXES]; /* in cells from zero, before any drift */
    double density;        /* m⁻³: what the cell would have if all its particles were like this one */
    double share;          /* of the cell, over an even one: 1 but on the lattice of a cylinder */
    int64_t id;
    Random random; /* the rest of the particle's numbers */
} Site;

/* It must stay where it was created, and serve one thread at a time. */
typedef struct {
    const Species *species;
    Density density;
    philox4x64_key_t key;
    int per_cell;
    RingLattice rings; /* of a cylinder */
    bool unresolved;   /* in any cell so far */

    /* Of the last cell. */
    Box cell;
    Texture texture;
    Site *sites;
    int count;
    bool on_lattice; /* each site has its regular place, and the density of that place */
} Sampler;

Status sampler_create(Sampler *sampler, const Species *species, const Grid *grid, int shape);
void sampler_free(Sampler *sampler);

/* Finds the sites of a cell, which is counted from the grid's origin. */
Status sampler_fill(Sampler *sampler, const int64_t cell[AXES]);

/* What the sites give the last cell, and what the density has there, in m⁻³ times unstretched cells. They
 * differ to second order on a lattice. */
double sampler_amount(const Sampler *sampler);
double sampler_true_amount(Sampler *sampler);

/* Multiplies the weights, unless the factor is 1 but for rounding. */
void sampler_scale(Sampler *sampler, double factor);

/* As in a tile, with the critical density in m⁻³. */
double site_weight(const Site *site, const Sampler *sampler, double critical);
