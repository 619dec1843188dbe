/* Depositing density on the nodes. It spills into the halos, which the caller folds. */
#pragma once

#include "libcore/grid/field.h"
#include "libcore/particles/footprint.h"
#include "libcore/particles/species.h"

Footprint footprint_of(int shape, const Tile *tile, const TilePlace *place, int index);
void deposit_footprint(const Field *density, const Footprint *footprint, Real amount);

/* Adds factor · weight of one particle of a tile. */
void deposit_particle(const Field *density, int shape, const Tile *tile, const TilePlace *place, int index,
                      double factor);

/* Adds factor · weight of every particle. */
void deposit_species(const Field *density, int shape, const Species *species, const Grid *grid,
                     double factor);

/* Adds the charge that the fields see of every particle. */
void deposit_charge(const Field *density, int shape, const Species *species, const Grid *grid);

/* The weights of `count` nodes along z, of which the first is counted from this rank's first. */
typedef struct FilterRow {
    int first, count;
    const double *weight;
} FilterRow;

/* Adds the charge of some species to a plane across z, as that row of a filter sees it. */
void deposit_on_plane(const Field *plane, const Species *species, int species_count, const Grid *grid,
                      int shape, const FilterRow *row);
