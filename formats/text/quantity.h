/* Numbers and quantities as users type them, in options and in the headers of files: 0.8um, '800 nm',
 * lambda/8, '5×10¹⁸ cm⁻³'. */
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

/* The unit of a column or a variable in a file. It is a quantity whose number may be left out: mm, or
 * 10^18 cm^-3. */
Status unit_parse(Quantity *one, const char *unit, Measure measure);

/* Whether unit_parse would accept a text: for this measure, or for any dimension. */
bool is_unit_for(const char *text, Measure measure);
bool is_unit(const char *text);

/* A quantity of any dimension as a multiple of `unit`, which may be NULL or "SI" for whichever SI unit it
 * has. A plain number is taken to be in that unit already. `wavelength` is 0 if there is no grid. */
Status quantity_convert(double *value, const char *text, const char *unit, double wavelength);

/* The same for the unit of a column: one `unit` as a multiple of `target`. */
Status unit_convert(double *factor, const char *unit, const char *target);

/* In SI, on a grid with this reference wavelength. */
double quantity_si(Quantity quantity, double wavelength);

/* A whole number from `least` to `most`; 1e4 is one too. */
Status integer_parse(int *value, const char *text, int least, int most);
