/* A recent whole state in a file, to go back to after an error: the input, a checkpoint, or a temporary copy.
 */
#pragma once

#include "formats/netcdf/frame.h"
#include "tools/step/request.h"

#include <sys/stat.h>

typedef struct {
    const Request *request;
    const Output *output;
    char *path; /* NULL while there is none */
    int64_t step;
    struct stat identity; /* tells whether the file is still that state */
    double due, seconds;  /* wall time: when to take the next copy, and what the last one took */
    Output unnamed;       /* holds the copy of a single process */
    char *shared;         /* the name of the ranks' copy */
    const char *purpose;  /* a word in that name */
} Backup;

/* For a run that starts at `step`. `input` is a file that holds its first state, or NULL. `write` is a guess
 * of the seconds that a whole frame takes. */
Status backup_create(Backup *backup, const Request *request, const Output *output, const char *input,
                     int64_t step, double write);
void backup_free(Backup *backup);

/* From now on this file, which the run has written anyway, is the backup. */
Status backup_adopt(Backup *backup, const char *path, int64_t step);

/* All ranks call the rest, and get the same answer. */
bool backup_is_due(const Backup *backup);

/* Forgets a file that has been replaced or removed. A copy is then due. */
void backup_verify(Backup *backup);

/* Takes a copy. If that fails, the last backup stays. */
Status backup_take(Backup *backup, Frame *frame);

/* Replaces the state of a frame. The run's settings and history stay. */
Status backup_restore(const Backup *backup, Frame *frame);

/* Writes the copy of a single process as a frame, with no need of memory. */
Status backup_send(const Backup *backup, Output *output);
