#include "libcore/ionisation/tunnel_rate.h"

#include "libcore/base/constants.h"

#include <string.h>

/* The atomic units of energy (eV), field (V/m) and time (s), from CODATA 2018. */
static const double hartree = 27.211386245988, atomic_field = 5.14220674763e11,
                    atomic_time = 2.4188843265857e-17;

/* In 1/s. It would ionise one atom in a million in a nanosecond. */
static const double negligible_rate = 1e3;

Level level_of(int element, int charge, double wavelength)
{
    static const char subshells[] = "spd";
    double energy = element_of(element)->binding[charge] / hartree, n = (charge + 1) / sqrt(2 * energy);
    double l = (double)(strchr(subshells, element_of(element)->subshell[charge]) - subshells),
           frequency = angular_frequency(wavelength);
    Level level = {log((2 * l + 1) * energy / (n * atomic_time * frequency)) + n * log(4) - lgamma(2 * n),
                   2 * n - 1, 2 * pow(2 * energy, 1.5) * atomic_field / unit_field(wavelength),
                   .binding = energy * hartree * ELEMENTARY_CHARGE / ELECTRON_REST_ENERGY};
    double field = level.critical / (3 * level.power);
    while (tunnel_rate(&level, field) * frequency > negligible_rate)
        field *= 0.98;
    level.threshold = field;
    return level;
}
