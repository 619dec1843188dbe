/* The frames of a boosted run: when each begins to be collected, and writing it once it is complete. */
#pragma once

#include "formats/netcdf/frame.h"
#include "libcore/boost/screen.h"
#include "tools/step/request.h"
#include "tools/step/rhythm.h"

typedef struct {
    Frame *frame;
    const Request *request;
    Screen screen;

    /* In the laboratory's steps. */
    Rhythm rhythm;
    int64_t rhythm_start, last;
    int64_t coming; /* the next frame to begin, or one past the last */
} LabFrames;

/* For a run up to the frame `last`, of a state that is advanced on `grid`. It fails if a frame that is wanted
 * should have begun already, and the frame does not have its records. */
Status lab_frames_create(LabFrames *frames, Frame *frame, const Grid *grid, const Request *request,
                         int64_t last);
void lab_frames_free(LabFrames *frames);

/* Call it after each step, with the state that is advanced. */
Status lab_frames_collect(LabFrames *frames, const State *state);

/* Whether the next frame is complete after a step. */
bool lab_frames_are_due(const LabFrames *frames, int64_t step);

/* That which an unbroken run gives to the next frame. */
int lab_frames_number(const LabFrames *frames);

/* Writes that frame. All ranks call it, and get the same status. */
Status lab_frames_write(LabFrames *frames, Output *output);
