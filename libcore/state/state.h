/* Everything that a run needs to go on: what one frame holds. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/grid/range.h"
#include "libcore/maxwell/antenna.h"
#include "libcore/maxwell/method.h"
#include "libcore/maxwell/pml.h"
#include "libcore/parallel/domain.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/species.h"

enum { MAX_SPECIES = 256 };

enum { MAX_SUBSTEPS = 16 };

typedef enum { PRECISION_DOUBLE, PRECISION_SINGLE } Precision;

extern const char *const pusher_names[];
extern const char *const precision_names[];

/* How the state was last advanced. */
typedef struct {
    double dt; /* s; 0 before one is chosen */
    Method method;
    SourceRule source;
    Pusher pusher;
    Precision precision;
    int substeps;        /* of the particles; 0 is as 1 */
    double window_speed; /* in c; 0 for none */
    double window_lead;  /* cells that the window is ahead of the grid */
} Stepping;

static inline int stepping_substeps(const Stepping *stepping)
{
    return max_int(1, stepping->substeps);
}

/* A view is for looking at: it has its fields on the nodes, and no matrices, PML or background. */
typedef enum { VIEW_NONE, VIEW_DESTAGGERED, VIEW_SUPERSAMPLED, VIEW_SLICED } View;

extern const char *const view_names[];

typedef struct {
    double energy;         /* J */
    double position[AXES]; /* m; NaN if there is nothing to take the mean of, and 0 on an absent axis */
} Centroid;

/* A sliced view has only some of the components, as blocks of these nodes. Its grid is the whole one. */
typedef struct {
    NodeRange nodes;
    Precision precision; /* that it is stored in */
    Centroid centroid;   /* of the whole fields */
} Slice;

/* What is noted of each pulse as it is loaded, in SI. It is only for people; 0 stands for unknown. */
enum { PULSE_WAVELENGTH, PULSE_A0, PULSE_WAIST, PULSE_DURATION, PULSE_FOCUS, PULSE_JOULES, PULSE_FACTS };

/* What a boosted state keeps of the run that it stands for, as that was at the start. */
typedef struct {
    Axis z;
    double dt, window_lead; /* as in a Stepping */
    int64_t step;
    double first_time; /* s: that of the boosted state itself, at its step 0 */
} Laboratory;

typedef struct State {
    Grid grid;
    Operators operators;
    Field field[COMPONENTS];
    Pml pml;
    Field background; /* fixed charge density in e·nc: what neutralises plasmas, and what has left the box */
    char *external[COMPONENTS]; /* formulas of the fields that only particles feel, or NULL */
    Species *species;
    int species_count;
    double time; /* s */
    int64_t step;
    Stepping stepping;
    double laser_wavelength; /* m: the shortest loaded, or 0 */
    double *pulse[PULSE_FACTS];
    int pulse_count;
    Antenna *antennas; /* those that have not finished */
    int antenna_count;
    Laboratory laboratory; /* only if the grid is boosted */
    View view;
    Slice slice;
    const struct State *cylinder; /* in what state_as_cartesian makes of one; else NULL */
} State;

#define FOR_EACH_SPECIES(kind, state)            \
    for (const Species *kind = (state)->species; \
         (kind) && (kind) < (state)->species + (state)->species_count; (kind)++)

/* Fails, with the size, if a state on this grid would not fit in memory, alone or shared by a communicator.
 */
Status state_check_size(const Grid *grid, const Communicator *comm);

/* Allocates the zeroed arrays of a state whose grid, operators and view are set. */
Status state_allocate(State *state);
void state_free(State *state);

/* Replaces the matrices. */
Status state_discretise(State *state, Scheme scheme);

/* Changes only the matrices that the particles gather with. */
Status state_set_supersampling(State *state, bool supersample);

/* Takes over `species`, which has no tiles yet. It becomes the last of the state's. */
Status state_add_species(State *state, Species *species);

/* Fails with the nearest name if there is no such species. */
Status state_find_species(const Species **species, const State *state, const char *name);

/* The same, and also if a slice has left its particles out. */
Status state_find_particles(const Species **species, const State *state, const char *name);

/* Takes over `antenna`. */
Status state_add_antenna(State *state, Antenna *antenna);

/* Drops those that have finished. */
void state_retire_antennas(State *state);

Status state_note_pulse(State *state, const double facts[PULSE_FACTS]);

/* The nodes that it has inside the absorbing layers. */
NodeRange state_nodes(const State *state);

/* Fails if the state is only a view. */
Status state_require_whole(const State *state);

/* Of this rank. */
int64_t state_particle_count(const State *state);

/* In rad/s, of all mobile species at their peak densities: those so far, or `ahead` too those that the
 * recipes hold in store for a window, and the electrons that ionisation may free. */
double state_plasma_frequency(const State *state, bool ahead);
