/* Plasma species that neutralise one another, and so need less background or none. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    const Species *member[MAX_SPECIES]; /* in the state's order */
    int count;
    bool waits; /* see mixture_waits_at_front */
} Mixture;

/* The species whose backgrounds are laid in the same cells as that of `species`. It is alone if they all have
 * one sign of charge or the same places, so that their backgrounds simply add up. */
Mixture mixture_of(const State *state, const Species *species);

/* Whether two species have the same lattice, and it moves alike along z. */
bool same_lattice(const Species *a, const Species *b);

/* Different lattices, or species that drift apart, are not neutral where a window's loading ends. That is no
 * edge of the plasma, and a field there would kick every new particle. Ez therefore waits for the plasma
 * ahead, and Gauss's law is mended once that has been loaded. */
bool mixture_waits_at_front(const State *state);
