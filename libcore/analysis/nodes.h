/* The values of a state on some of its nodes. The cost is that of those nodes, not of the grid. */
#pragma once

#include "libcore/state/state.h"

/* A cylinder as the 3D state that it stands for, or any other state as it is. It borrows everything, and
 * serves only for the values on its nodes: the particles stay on the cylinder's grid. */
State state_as_cartesian(const State *state);

/* Each creates a block of the nodes in `range`, which must be among those of a Cartesian state, or of those
 * that this rank holds. Units are the solver's. */
Status component_on_nodes(Field *block, const State *state, int component, const NodeRange *range);
Status density_on_nodes(Field *block, const State *state, const Species *species, const NodeRange *range);

/* Creates the number density of a species on the whole grid, in nc. */
Status number_density(Field *density, const State *state, const Species *species);

/* Turns the weights that particles have left on the nodes and halos into that. */
void deposit_to_density(const Field *density, const Grid *grid, int shape);

/* What a user can keep of a state. */
typedef enum { PART_COMPONENT, PART_DENSITY, PART_PARTICLES, PART_CENTROID } PartKind;

typedef struct {
    PartKind kind;
    int index; /* of the component or the species */
} Part;

/* From Ex ... Bz, SPECIES_density, SPECIES or centroid. */
Status part_find(Part *part, const State *state, const char *name);

/* Of a component or a density. */
Status part_on_nodes(Field *block, const State *state, Part part, const NodeRange *range);
