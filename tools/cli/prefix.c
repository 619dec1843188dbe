#include "tools/cli/prefix.h"

#include "libcore/base/names.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

Scale scale_for(double size, const char *unit)
{
    static const char *const prefixed[] = {"m",   "s",     "V/m", "T",   "eV",    "J",
                                           "J/m", "J/m^2", "C",   "C/m", "C/m^2", NULL};
    static const char *const prefixes[] = {"a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"};
    enum { PLAIN = 6, LAST = 11 };
    if (strcmp(unit, "m^-3") == 0)
        return (Scale){1e-6, "cm⁻³"};
    int place = PLAIN;
    if (name_index(unit, prefixed) >= 0 && isnormal(size)) {
        /* Laser physicists say 0.8 µm and 0.2 fs. */
        double customary = strcmp(unit, "m") == 0 ? 1e-6 : strcmp(unit, "s") == 0 ? 1e-15 : 0;
        size = fabs(size) < customary && fabs(size) > 0.0999 * customary ? customary : fabs(size);
        place = (int)fmin(fmax(PLAIN + floor(log10(size * (1 + 1e-9)) / 3), 0), LAST);
    }
    Scale scale = {.factor = pow(1000, PLAIN - place)};
    snprintf(scale.unit, sizeof scale.unit, "%s%s", prefixes[place], unit);
    return scale;
}

Shown shown(double value, const char *unit)
{
    Scale scale = scale_for(value, unit);
    Shown result;
    snprintf(result.text, sizeof result.text, "%.4g %s", value * scale.factor + 0.0, scale.unit);
    return result;
}
