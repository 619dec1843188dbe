/* Leaving the last good state after an error in mid-run.
 *
 * A step that fails leaves the state half changed, and a copy before each step would be too dear. But a run
 * repeats itself, so the steps since the last backup are simply taken again, up to the one that failed. */
#pragma once

#include "libcore/step/step.h"
#include "tools/step/backup.h"
#include "tools/step/record.h"
#include "tools/step/stop.h"

typedef struct {
    Simulation *simulation;
    Recorder *recorder;
    Backup *backup;
    Stop *stop;
} Recovery;

/* All ranks call these. They return the error, with a word on where the state is. A run that has not got past
 * its first state leaves none. */
Status recover_from_step(const Recovery *recovery, int64_t finished_step, Status error);

/* The recorder's frame must hold a good state. */
Status recover_from_write(const Recovery *recovery, Status error);
