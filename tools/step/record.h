/* Which frames and checkpoints a run writes, and where. */
#pragma once

#include "formats/frame.h"
#include "libcore/step/twin.h"
#include "tools/step/run.h"

/* The steps nearest to the multiples of an interval. */
typedef struct {
    double interval; /* in steps; 0 for none */
    int written;
} Rhythm;

typedef struct {
    Frame *frame;
    Twin *twin; /* if the run is on a device */
    const Request *request;
    Output *output;
    int64_t first_step, last_step;
    Rhythm frames, checkpoints;
    char *checkpointed; /* the file of the last checkpoint */
} Recorder;

/* For a run of `steps` steps. A cut that cannot be made or a name that cannot be written fails now, not after
 * the run. */
Status recorder_create(Recorder *recorder, Frame *frame, Twin *twin, const Request *request, Output *output,
                       int64_t steps);
void recorder_free(Recorder *recorder);

/* Whether anything is to be written at the state's step. */
bool recorder_is_due(const Recorder *recorder);

/* Writes that. If the run `stops` here, a whole state is written in any case. */
Status recorder_write(Recorder *recorder, bool stops);
