/* A stream of frames, from files or from standard input. */
#pragma once

#include "formats/netcdf/dataset.h"

#include <stdio.h>

typedef struct {
    char *const *paths; /* "-" is standard input, and so is an empty list */
    int path_count, next_path;
    FILE *file;               /* at the start of a frame, or NULL between files */
    const char *name;         /* of the last file, for messages */
    const Communicator *comm; /* if ranks share the frames, each must be a file of its own */
} Input;

/* Moves on to the next frame, and tells whether there is one. An empty file is an error. */
Status input_advance(Input *input, bool *found);

/* Whether the next frame starts like netCDF, rather than like text. */
bool input_is_netcdf(const Input *input);

/* Opens the next frame, which input_advance has found. A frame that is cut off is an error. */
Status input_open_frame(Input *input, Dataset *dataset);

/* Passes over all frames but the last. */
Status input_open_last(Input *input, Dataset *dataset);

void input_close(Input *input);
