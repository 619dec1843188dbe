/* The field that one group of particles carries, between the walls of a state. */
#pragma once

#include "libcore/self_field/velocity_groups.h"
#include "libcore/state/state.h"

/* A fraction of a group's charge, and how well its field must be found. */
typedef struct {
    const VelocityGroup *group;
    double fraction;
    double allowed; /* the residual of Gauss's law, in e·nc */
    bool grounded;  /* the walls behind the layers do not stand for open space */
} MovingCharge;

/* Creates the field, less an electrostatic part that is left for the static solution: the layers hold that
 * part still, which suits a slow charge. */
Status group_field_create(Field field[COMPONENTS], const State *state, const MovingCharge *charge);

/* Adds such a field to the state. The layers remember it as if it had travelled in, or they would keep a
 * static trace of it. `field` is used up. */
Status group_field_add(State *state, const Field field[COMPONENTS], const double velocity[AXES]);
