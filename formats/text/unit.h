/* Units, as products of powers: um, W cm^-2, /cm³, MeV/c, (V/m)^2. */
#pragma once

#include "libcore/base/status.h"

/* Angles, temperatures and wall times count as dimensions of their own, so that a wrong one is noticed. */
enum { OF_LENGTH, OF_MASS, OF_TIME, OF_CHARGE, OF_ANGLE, OF_TEMPERATURE, OF_WALL_TIME, DIMENSIONS };

typedef struct {
    int power[DIMENSIONS];
} Dimension;

/* In SI it is 10^decade · factor / divisor. The decade is added to a number's own exponent before the text is
 * converted, so 0.8um and 800nm are the same to the last bit. */
typedef struct {
    Dimension dimension;
    int decade;
    double factor, divisor;
    int wavelengths, critical_densities; /* the powers of lambda and nc, which only a state can tell */
} Unit;

bool dimension_equals(Dimension a, Dimension b);

/* Writes typographic signs and LaTeX as the plain ASCII that unit_read takes. The caller frees `*plain`. */
Status unit_plain(char **plain, const char *text);

/* An empty text is the unit 1. With `wanted`, the letter case may be wrong where that leaves no doubt, and a
 * symbol of this dimension is preferred: NC is nc for a density, and nC for a charge. */
Status unit_read(Unit *unit, const char *plain, const Dimension *wanted);
