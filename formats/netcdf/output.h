/* Where frames go: standard output, one file, or a file each. A file gets its name only when it is whole. */
#pragma once

#include "formats/netcdf/dataset.h"

typedef struct {
    const char *name;         /* NULL or "-" for standard output; %d or %04d in it numbers the frames */
    int frames;               /* finished so far */
    bool durable;             /* a frame is on the disk before it gets its name */
    bool keeps_previous;      /* a file that is replaced stays as NAME.previous */
    const Communicator *comm; /* rank 0 makes and names the files that all write to */
    FILE *file;
    char *path, *temporary; /* `temporary` is NULL if `file` is written directly */
    long long whole_bytes;  /* of the finished frames in it */
} Output;

bool output_is_standard(const Output *output);
bool output_is_numbered(const Output *output);

/* Makes `file` ready for a frame, creating folders as needed. */
Status output_begin(Output *output);
Status output_end(Output *output);

/* Makes `file` one that has no name, and so is gone however the program ends. output_discard closes it. */
Status output_begin_unnamed(Output *output, const char *folder);

/* Takes back a frame that was begun and not ended. Returns whether another can follow. */
bool output_retract(Output *output);

/* Fails now if a frame could not be begun later. */
Status output_try(Output *output);

/* How a frame is written. `define` gives it its variables and attributes, and `fill` the values. */
typedef struct {
    void (*define)(Dataset *dataset, void *content), (*fill)(Dataset *dataset, void *content);
    void *content;
    size_t size; /* bytes that the frame is not much above */
} Writer;

/* Writes a frame as CDF-5. */
Status output_dataset(Output *output, const Writer *writer);

/* Gives the file its name. After a failure, whole frames are kept as NAME.partial, and the message says so.
 */
Status output_close(Output *output, Status status);

/* Closes it and keeps nothing. */
void output_discard(Output *output);
