/* What a set-up does to light that travels along z in vacuum, and the cheapest set-up that does little
 * enough. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    double phase_lag, group_lag; /* 1 - v/c */
    double damping;              /* of the amplitude, per cell of travel */
} Dispersion;

/* `k` is in radians per cell, and `courant` is c·dt/dz. */
Dispersion dispersion_at(const Stencil *difference, Method method, double courant, double k);

typedef struct {
    double wavelength, distance; /* m: the shortest wave that counts, and how far it goes */
    double tolerance;            /* of either lag in wavelengths, and of the share of energy lost */
} Demand;

typedef struct {
    double cells; /* per wavelength */
    int order, enhance;
    Method method;
    double courant;
} Plan;

/* The plan takes the place of z in `state`, whose other axes limit the time step and add to the cost. It may
 * be NULL. */
Status dispersion_plan(Plan *plan, Demand demand, const State *state);
