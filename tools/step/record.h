/* Which frames and checkpoints a run writes, and where. */
#pragma once

#include "libcore/step/resident.h"
#include "tools/step/backup.h"
#include "tools/step/lab_frames.h"

typedef struct {
    Frame *frame;
    ResidentState *resident;
    const Request *request;
    Output *output;
    int64_t first_step, last_step;
    Rhythm frames, checkpoints;
    char *saved_in;     /* the last checkpoint, or if the run has none the last whole frame */
    int64_t saved_step; /* of that, or -1 */

    /* A boosted run ends far beyond the time of its last frame, with parts of all later ones behind it. So
     * its last checkpoint is the state from just before that frame began, which can go on to any of them. */
    LabFrames lab_frames;
    Backup resumption;
    int64_t resumption_step;
} Recorder;

/* For a run up to the laboratory's step `last`. A cut that cannot be made or a name that cannot be written
 * fails now, not after the run. */
Status recorder_create(Recorder *recorder, Frame *frame, ResidentState *resident, const Request *request,
                       Output *output, int64_t last);
void recorder_free(Recorder *recorder);

/* The step that the run has reached. */
int64_t recorder_step(const Recorder *recorder);

/* Call it after each step. */
Status recorder_collect(Recorder *recorder);

/* Whether anything is to be written at the state's step. */
bool recorder_is_due(const Recorder *recorder);

/* Writes that from the frame, to which the resident state must have been downloaded. If the run `stops` here,
 * a whole state is written in any case. Here and below, all ranks get the same status. */
Status recorder_write(Recorder *recorder, bool stops);

/* These write one, due or not. */
Status recorder_write_checkpoint(Recorder *recorder, bool after_error);
Status recorder_write_frame(Recorder *recorder, bool whole);

/* Writes the last checkpoint of a boosted run that has reached its end. That replaces the frame's state, so
 * no simulation or resident state may be left. */
Status recorder_finish(Recorder *recorder);
