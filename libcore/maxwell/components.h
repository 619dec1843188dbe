/* The six components of the electromagnetic field on Yee's lattice, in units of m·c·ω/e (B as c·B). */
#pragma once

#include "libcore/grid/field.h"

enum { EX, EY, EZ, BX, BY, BZ, COMPONENTS };

#define FOR_EACH_TRANSVERSE(c)               \
    for (int c = 0; (c) < COMPONENTS; (c)++) \
        if ((c) % AXES != Z)

extern const char *const component_names[];

/* That of a component as the grid holds it: in a cylinder Er, Et, Ez and so on. */
const char *grid_component_name(const Grid *grid, int component);

/* E is staggered along its own axis, and B along the other two. The current lies where E does. */
static inline Stagger yee_stagger(int component)
{
    Stagger own = 1U << component % AXES;
    return component < BX ? own : own ^ 7U;
}

/* The solver's unit in V/m or T. */
double component_unit(const Grid *grid, int component);

/* Zeros on Yee's lattice, or on the nodes. */
Status components_create(Field field[COMPONENTS], const Grid *grid, bool staggered);

void components_free(Field (*field)[COMPONENTS]);
