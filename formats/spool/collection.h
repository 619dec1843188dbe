/* The frames that a boosted run has under way. There may be any number of them, so their records wait in a
 * file, which rank 0 keeps. */
#pragma once

#include "formats/spool/spool.h"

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

/* Starts a frame that comes after all that are under way. */
Status collection_begin(Collection *collection, int64_t frame);

/* Forgets the n-th of those. */
void collection_drop(Collection *collection, int n);

/* As frame_assemble, for the first of them. */
Status collection_assemble(State *view, const Collection *collection, const State *state);
