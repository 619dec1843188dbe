#include "tools/cli/species.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <ctype.h>
#include <string.h>

enum { MAX_NAME = 200 };

const char *const particle_names[] = {"electron", "positron", "proton", NULL};

/* The name starts the names of the species' variables, so netCDF's rules apply. */
void check_species_name(const char *option, const char *name)
{
    unsigned char first = (unsigned char)*name;
    bool allowed = (isalnum(first) || first == '_' || first > 127) && strlen(name) <= MAX_NAME;
    for (const char *c = name; *c; c++)
        allowed &= *c != '/' && !iscntrl((unsigned char)*c);
    if (!allowed)
        usage_error(
            "--%s must start with a letter or digit, hold no '/' or control character, and fit %d bytes",
            option, MAX_NAME);
}

void kind_check(const Kind *kind)
{
    if (kind->charge_state.given != kind->mass.given || (kind->particle.given && kind->mass.given))
        usage_error("give either --particle, or --charge-state with --mass");
    if (kind->name)
        check_species_name("name", kind->name);
}

Status kind_describe(Species *species, const Kind *kind, const char *fallback)
{
    static const double charges[] = {-1, 1, 1}, masses[] = {1, 1, PROTON_MASS / ELECTRON_MASS};
    species->charge = kind->mass.given ? kind->charge_state.value : charges[kind->particle.value];
    species->mass = kind->mass.given ? kind->mass.value / ELECTRON_MASS : masses[kind->particle.value];
    if (kind->name || fallback)
        return text_print(&species->name, "%s", kind->name ? kind->name : fallback);
    return text_print(&species->name, "%ss", kind->mass.given ? "ion" : particle_names[kind->particle.value]);
}
