/* A state as a netCDF frame. man/expic-state.md describes the format. */
#pragma once

#include "formats/netcdf/output.h"
#include "formats/netcdf/user_data.h"
#include "formats/spool/collection.h"

/* The newest. A frame states the oldest version that can hold it. */
enum { FORMAT_VERSION = 6 };

typedef struct {
    State state;
    char *history; /* a command per line, oldest first */
    UserData user_data;
    Collection collection; /* of a boosted state */
} Frame;

/* Reads and checks a state. A fault is reported under the name of its variable or attribute. */
Status frame_read(Frame *frame, Dataset *dataset);

/* The same for a tool that also knows what the fields of a boosted state mean. */
Status frame_read_any(Frame *frame, Dataset *dataset);

/* Writes `precision`, or returns the one that a frame states in its place. */
Precision frame_precision(Dataset *dataset, Precision precision);

Status frame_write(Frame *frame, Output *output);

/* Writes only a slice of it. */
Status frame_write_cut(const Frame *frame, const Cut *cut, Output *output);

/* Writes a view that was made of it, with its history, its pulses and the user's attributes. */
Status frame_write_view(const Frame *frame, const State *view, Output *output);

Status frame_add_history(Frame *frame, const char *command);

void frame_free(Frame *frame);
