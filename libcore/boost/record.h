/* The records that a boosted run collects the laboratory's frames from.
 *
 * At each step, one plane of the grid is at the time of a frame. Its fields and densities, and the particles
 * that pass that time, make a record. A frame is known by the step at which a run without a boost would write
 * it. */
#pragma once

#include "libcore/analysis/slice.h"

/* Numbers in memory that grows. */
typedef struct {
    double *value;
    size_t count, capacity;
} Record;

/* Makes room for so many more numbers, which are 0, and points at them. */
Status record_extend(Record *record, size_t count, double **added);
void record_free(Record *record);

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

/* For frames that are to be cut so, or that keep everything if `cut` is NULL. */
Status layout_create(RecordLayout *layout, const State *state, const Cut *cut);

/* The numbers that tell a layout from another. Returns how many there are. */
enum { MAX_SIGNATURE = 2 * Z + COMPONENTS + 2 * MAX_SPECIES };
int layout_signature(double signature[MAX_SIGNATURE], const RecordLayout *layout, int species_count);
void layout_from_signature(RecordLayout *layout, const double *signature, int species_count);

/* Of the laboratory, in s. */
double frame_time(const State *state, int64_t frame);

/* The first or the last of the state's steps that a frame needs. */
int64_t frame_step(const State *state, int64_t frame, int side);

/* In m: the plane that is at a frame's time in one of the state's steps. */
double frame_plane(const State *state, int64_t frame, int64_t step);
