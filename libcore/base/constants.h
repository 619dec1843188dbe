/* Physical constants in SI (CODATA 2018), and the solver's units, which follow from a wavelength. */
#pragma once

#include <math.h>

#define SPEED_OF_LIGHT 299792458.0
#define ELEMENTARY_CHARGE 1.602176634e-19
#define ELECTRON_MASS 9.1093837015e-31
#define PROTON_MASS 1.67262192369e-27
#define ATOMIC_MASS 1.66053906660e-27
#define VACUUM_PERMITTIVITY 8.8541878128e-12
#define BOLTZMANN 1.380649e-23
#define ELECTRON_REST_ENERGY (ELECTRON_MASS * SPEED_OF_LIGHT * SPEED_OF_LIGHT)

/* ω in rad/s. The solver measures time in 1/ω and length in c/ω. */
static inline double angular_frequency(double wavelength)
{
    return 2 * M_PI * SPEED_OF_LIGHT / wavelength;
}

/* m·c·ω/e in V/m: the field of a0 = 1, and the solver's unit of E and of c·B. */
static inline double unit_field(double wavelength)
{
    return ELECTRON_MASS * SPEED_OF_LIGHT * angular_frequency(wavelength) / ELEMENTARY_CHARGE;
}

/* nc in m⁻³: the solver's unit of density. */
static inline double critical_density(double wavelength)
{
    double omega = angular_frequency(wavelength);
    return VACUUM_PERMITTIVITY * ELECTRON_MASS * omega * omega / (ELEMENTARY_CHARGE * ELEMENTARY_CHARGE);
}

/* ωp in rad/s of electrons at a density in m⁻³. Other particles count as charge²/mass electrons each. */
static inline double plasma_frequency(double density)
{
    return ELEMENTARY_CHARGE * sqrt(density / (VACUUM_PERMITTIVITY * ELECTRON_MASS));
}
