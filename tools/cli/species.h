/* The options that say what a species is made of, which loadplasma and loadbeam share. */
#pragma once

#include "libcore/particles/species.h"
#include "tools/cli/options.h"

typedef struct {
    const char *name;
    Integer particle;
    Quantity charge_state, mass;
} Kind;

extern const char *const particle_names[];

#define KIND_OPTIONS(kind, default_name)                                                                   \
    {"name", "NAME", "The species' name (" default_name ").", .text = &(kind).name},                       \
        {"particle", "KIND", "`electron` (default), `positron` or `proton`.", .integer = &(kind).particle, \
         .choices = particle_names},                                                                       \
        {"charge-state", "NUMBER", "The charge of another particle, in e. It needs `--mass`.",             \
         .quantity = &(kind).charge_state, NUMBER},                                                        \
    {                                                                                                      \
        "mass", "MASS", "Its mass, in `u`, `me`, `mp` or `kg`.", .quantity = &(kind).mass, MASS,           \
                                                                 .positive = true                          \
    }

/* These stop the tool on wrong usage. */
void check_species_name(const char *option, const char *name);
void kind_check(const Kind *kind);

/* Sets the charge, the mass and the name. Without a name or a `fallback`, the species is called after its
 * particles. */
Status kind_describe(Species *species, const Kind *kind, const char *fallback);
