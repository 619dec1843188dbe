/* The laboratory's frames, while a boosted run collects them.
 *
 * At each step, one plane of the grid is at the time of a frame. Its fields and densities, and the particles
 * that pass that time, make a record. Any number of frames may be under way at once, so the records wait in a
 * file, which rank 0 keeps. A frame is known by the step at which a run without a boost would write it. */
#pragma once

#include "libcore/analysis/slice.h"
#include "libcore/boost/spool.h"

/* A record has these numbers, then the nodes of each component and density that is kept, and then for each
 * species whose particles are kept their number and their events. */
enum {
    RECORD_FRAME,
    RECORD_STEP,
    RECORD_LENGTH,
    RECORD_ENERGY,
    RECORD_MOMENT,
    RECORD_HEAD = RECORD_MOMENT + Z
};

/* What the records hold. */
typedef struct {
    Wanted wanted;
    int first[Z], count[Z]; /* the nodes across z */
} RecordLayout;

typedef struct {
    int64_t frame;
    Chain records;
} FrameUnderway;

typedef struct Collection {
    int64_t origin; /* the frame from which the run counts its steps and intervals */
    int64_t next;   /* those before it have been written */
    RecordLayout layout;
    FrameUnderway *underway; /* in their order */
    int count;
    Spool spool;
    size_t stored_values; /* in the records, while a state is being written with them */
} Collection;

void collection_free(Collection *collection);

/* For frames that are to be cut so, or that keep everything if `cut` is NULL. */
Status layout_create(RecordLayout *layout, const State *state, const Cut *cut);

/* The numbers that tell a layout from another. Returns how many there are. */
enum { MAX_SIGNATURE = 2 * Z + COMPONENTS + 2 * MAX_SPECIES };
int layout_signature(double signature[MAX_SIGNATURE], const RecordLayout *layout, int species_count);
void layout_from_signature(RecordLayout *layout, const double *signature, int species_count);

/* Starts a frame that comes after all that are under way. */
Status collection_begin(Collection *collection, int64_t frame);

/* Forgets the n-th of those. */
void collection_drop(Collection *collection, int n);

/* Of the laboratory, in s. */
double frame_time(const State *state, int64_t frame);

/* The first or the last of the state's steps that a frame needs. */
int64_t frame_step(const State *state, int64_t frame, int side);

/* In m: the plane that is at a frame's time in one of the state's steps. */
double frame_plane(const State *state, int64_t frame, int64_t step);
