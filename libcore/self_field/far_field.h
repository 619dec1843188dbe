/* Open space for a moving charge: its potential on the walls behind the layers.
 *
 * The field of a fast charge is a disc that reaches much further out than its length, so it has no useful
 * multipoles along its path. It is gathered instead onto a few lines that run along the velocity and resolve
 * the cells. The potential of each line is tabulated against the place along it and the distance from it. An
 * axis without layers is averaged over. */
#pragma once

#include "libcore/self_field/velocity_groups.h"

/* Coordinates are in the solver's units: along the velocity, and then across it. */
typedef struct {
    int dimensions;           /* the number of axes with layers */
    double basis[AXES][AXES]; /* the direction of each coordinate */
    double start[AXES], step[AXES];
    int size[AXES];
    double *charge; /* line by line */
    double cell;    /* the length that the grid resolves along the velocity */
} LineCharges;

/* The grid must have layers. All ranks call it. */
Status line_charges_create(LineCharges *lines, const VelocityGroup *group, const Grid *grid);
void line_charges_free(LineCharges *lines);

/* Sets `potential` on the walls behind the layers, to factor times that of the lines and their images in this
 * grid's other walls. The velocity is the group's, or zero. */
Status line_charges_set_walls(const Field *potential, double factor, const LineCharges *lines,
                              const Grid *grid, const double velocity[AXES]);
