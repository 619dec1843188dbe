/* The rate of tunnel ionisation in a static field, after Ammosov, Delone and Krainov, with m = 0 and
 * l* = n* - 1. Our steps resolve the laser's cycle, so it is not averaged over that. */
#pragma once

#include "libcore/ionisation/elements.h"

/* In the solver's units, W = exp(scale)·x^power·exp(-x/3), with x = critical/|E|. */
typedef struct {
    double scale, power, critical;
    double binding;   /* over m·c² */
    double threshold; /* the field below which W is negligible */
} Level;

/* That of the ion with this charge, on a grid of this wavelength. */
Level level_of(int element, int charge, double wavelength);

/* Far beyond barrier suppression the formula falls again, and there the rate is held at its peak. */
INLINE double tunnel_rate(const Level *level, double field)
{
    double x = fmax(level->critical / field, 3 * level->power);
    return field > level->threshold ? exp(level->scale + level->power * log(x) - x / 3) : 0;
}
