/* Numbers and quantities as users type them: 0.8um, '800 nm', lambda/8, 1e18cm^-3. */
#pragma once

#include "libcore/base/status.h"

typedef enum {
    NUMBER,
    DISTANCE,
    TIME,
    WALL_TIME,
    DISPERSION,
    DENSITY,
    ENERGY,
    PULSE_ENERGY,
    TEMPERATURE,
    ANGLE,
    INTENSITY,
    MASS,
    CHARGE,
    SHARE
} Measure;

/* lambda and nc are known only once the state has been read. */
typedef enum { IN_SI, IN_WAVELENGTHS, IN_CRITICAL_DENSITIES } Reference;

typedef struct {
    bool given;
    double value;
    Reference reference;
    int per_length; /* 1 for J/m or C/m, and 2 for J/m² or C/m² */
} Quantity;

Status quantity_parse(Quantity *quantity, const char *text, Measure measure);

/* The unit of a length or a density in a file, in any letter case. It may be spelt out, or start with a
 * scale, as in 1e18 cm^-3 or 10^18 cm^-3. */
Status unit_parse(Quantity *one, const char *unit, Measure measure);

/* In SI, on a grid with this reference wavelength. */
double quantity_si(Quantity quantity, double wavelength);

/* A whole number from `least` to `most`; 1e4 is one too. */
Status integer_parse(int *value, const char *text, int least, int most);
