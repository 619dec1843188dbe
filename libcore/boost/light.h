/* The light of a state in the laboratory frame, as waves along z. Each rank has all of it. */
#pragma once

#include "libcore/state/state.h"

/* A sum of waves, each with its own pattern across z. */
typedef struct {
    Grid grid;              /* its z has the real and the imaginary part of each wave */
    Field term[COMPONENTS]; /* all on the nodes of that z */
    int count;
    double lowest, spacing; /* of the wave numbers, in the solver's units */

    /* Those of an antenna are its patterns, and have the frequency for their wave number. Else they are the
     * fields, which lie in `range` (m along z), with the phase 0 at its lower end. */
    const Antenna *antenna;
    double range[SIDES];

    /* They stand for the self-field of the bunches, which enter without it and would pay for it with their
     * energy. Its part at small angles to z takes longest to form, and is all but light. */
    bool is_bound;

    double energy; /* as waves_energy counts, but with what is not among the waves */
    double share;  /* of the state's field energy, or 1 for an antenna; 0 if they are bound */
} LightWaves;

typedef struct {
    LightWaves part[2 + MAX_ANTENNAS];
    int count;
} Light;

/* The light in the box is what the fields hold beyond those of the charges. The state must outlive it. */
Status light_create(Light *light, const State *state);
void light_free(Light *light);

/* The root mean square of the angle to z, in the part where that is largest. */
double light_divergence(const Light *light);

/* The sum over the waves and across the box of |first + sign · second|². `second` may be NULL. */
double waves_energy(const Field *first, int sign, const Field *second, const Grid *grid);
