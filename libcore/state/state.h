/* Everything that a run needs to go on: what one frame holds. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/absorber.h"
#include "libcore/particles/species.h"

enum { MAX_SPECIES = 256 };

/* The first of each is the default. */
typedef enum { TAYLOR_8, TAYLOR_4, TAYLOR_12, TAYLOR_16 } Propagator;
typedef enum { PUSHER_HIGUERA_CARY } Pusher;

extern const char *const propagator_names[];
extern const char *const pusher_names[];

/* How the state was last advanced. */
typedef struct {
    double dt; /* s; 0 before one is chosen */
    Propagator propagator;
    Pusher pusher;
    double window_speed; /* in c; 0 for none */
    double window_lead;  /* cells that the window is ahead of the grid */
} Stepping;

int stepping_taylor_order(const Stepping *stepping);

/* A view is for looking at: it has its fields on the nodes, and no matrices, absorber or background. */
typedef enum { VIEW_NONE, VIEW_DESTAGGERED, VIEW_SUPERSAMPLED } View;

extern const char *const view_names[];

typedef struct {
    Grid grid;
    Operators operators;
    Field field[COMPONENTS];
    Absorber absorber;
    Field background; /* fixed charge density in e·nc: what neutralises plasmas, and what has left the box */
    Species *species;
    int species_count;
    double time; /* s */
    int64_t step;
    Stepping stepping;
    double laser_wavelength; /* m: the shortest loaded, or 0 */
    View view;
} State;

/* Allocates the zeroed arrays of a state whose grid, operators and view are set. */
Status state_allocate(State *state);
void state_free(State *state);

/* Takes over `operators` in place of the state's own, and widens the halos to suit. */
Status state_set_operators(State *state, Operators *operators);

/* Takes over `species`, which has no tiles yet. It becomes the last of the state's. */
Status state_add_species(State *state, Species *species);

/* Fails with the nearest name if there is no such species. */
Status state_find_species(const Species **species, const State *state, const char *name);

/* Fails if the state is only a view. */
Status state_require_whole(const State *state);

int64_t state_particle_count(const State *state);

/* In rad/s, of all mobile species at their peak densities. */
double state_plasma_frequency(const State *state);
