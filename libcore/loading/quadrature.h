/* The integral of a density over a box, however fine its structure. The box is cut at the points of the ramp
 * and the map, and then bisected wherever the bounds on the profile show structure. */
#pragma once

#include "libcore/loading/density.h"

typedef struct {
    double amount;       /* m⁻³ times unstretched cells */
    double moment[AXES]; /* the same times the position, in cells from the box's lower corner */
    bool broken;         /* the density has a jump or a kink there */
    bool unresolved;     /* it has too much structure, so that the amount rests on samples */
    bool singular;       /* it has a pole, so that the amount means nothing */
    Box drawn;           /* a small part of the box, drawn with a probability in proportion to its amount */
} Integral;

/* In a cylinder, the box must lie at one azimuth, which stands for the whole ring. `lot`, between 0 and 1,
 * decides which part is drawn. */
Integral density_integral(Density *density, const Box *box, double lot);

/* The amount alone, in a box where the density is smooth. */
double smooth_integral(Density *density, const Box *box);
