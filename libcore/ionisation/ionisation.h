/* Field ionisation, as a process of the step.
 *
 * An electron is born on its ion, with the ion's velocity. In its first move it also goes to the exit of the
 * tunnel. The current of that takes the binding energy from the field, and keeps Gauss's law exact. */
#pragma once

#include "libcore/ionisation/tunnelling.h"
#include "libcore/particles/process.h"
#include "libcore/state/state.h"

typedef struct {
    Ionisable *ions;
    int count;
} Ionisation;

/* It has no ions if the state has none. */
Status ionisation_create(Ionisation *ionisation, const State *state);
void ionisation_free(Ionisation *ionisation);

/* The function of its Process, whose settings are the Ionisation. */
Status ionisation_act(const void *settings, ProcessTile *here);

/* In s: the longest time step at which freed electrons keep the right momentum; infinite if any will do. */
double ionisation_longest_step(const State *state);

/* Makes a species that has no tiles yet one of an element. `electrons` is as in the Species. */
Status species_make_ionisable(Species *species, int element, const char *electrons);

/* Adds those of the species that its electrons go to which the state lacks. */
Status ionisation_add_electrons(State *state, const char *electrons);

/* The one of them that gets the electron which leaves an ion with this charge. */
Status ionisation_electrons_of(char **name, const char *electrons, int charge);
