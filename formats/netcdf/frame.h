/* A state as a netCDF frame. man/expic-state.md describes the format. */
#pragma once

#include "formats/netcdf/output.h"
#include "formats/netcdf/user_data.h"
#include "libcore/analysis/slice.h"

/* The newest. A frame states the oldest version that can hold it. */
enum { FORMAT_VERSION = 4 };

typedef struct {
    State state;
    char *history; /* a command per line, oldest first */
    UserData user_data;
} Frame;

/* Reads and checks a state. A fault is reported under the name of its variable or attribute. */
Status frame_read(Frame *frame, Dataset *dataset);

/* Writes `precision`, or returns the one that a frame states in its place. */
Precision frame_precision(Dataset *dataset, Precision precision);

Status frame_write(Frame *frame, Output *output);

/* Writes only a slice of it. */
Status frame_write_cut(const Frame *frame, const Cut *cut, Output *output);

Status frame_add_history(Frame *frame, const char *command);

void frame_free(Frame *frame);
