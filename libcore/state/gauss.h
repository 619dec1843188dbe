/* Gauss's law for a whole state. The charge is that which the fields see: filtered like the current. */
#pragma once

#include "libcore/state/state.h"

/* Creates the charge density of a species, or of the background if that is NULL. */
Status gauss_charge(Field *charge, const State *state, const Species *species);

/* Zeroes a charge density where the law is not kept: in the absorbing layers, and at the ends of a window. */
void gauss_confine(const Field *charge, const State *state);

/* Creates the charge density that E does not account for inside the absorbing layers, and gives how much of
 * it a tolerance allows. */
Status gauss_residual(Field *residual, double *allowed, const State *state, double tolerance);

/* The largest residual inside the absorbing layers, over the largest charge density of one species, or over
 * e·nc if there is none. */
Status gauss_error(double *error, const State *state);

/* The largest residual inside the absorbing layers, and the largest charge density of each species, in e·nc.
 */
Status gauss_peaks(double *residual, double charge[MAX_SPECIES], const State *state);

/* The nodes at an end of z on which a moving window does not keep the law: the layer, and any more from which
 * the filter or the difference reaches the wall behind it. */
int gauss_window_margin(const State *state, int side);

/* Adds the electrostatic field that makes the error at most `tolerance`, or as small as rounding allows. A
 * state that is that good already is left as it is. Absorbing walls stand for open space, unless `grounded`.
 * Call self_fields_add first, and pass on whether it has added any. */
Status gauss_enforce(State *state, double tolerance, bool grounded, bool has_new_self_field);
