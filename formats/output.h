/* Where frames go: standard output, one file, or a file each. A file gets its name only when it is whole. */
#pragma once

#include "formats/dataset.h"

typedef struct {
    const char *name; /* NULL or "-" for standard output; %d or %04d in it numbers the frames */
    int frames;       /* finished so far */
    bool durable;     /* a frame is on the disk before it gets its name */
    FILE *file;
    char *path, *temporary; /* `temporary` is NULL if `file` is written directly */
    long long whole_bytes;  /* of the finished frames in it */
} Output;

bool output_is_standard(const Output *output);
bool output_is_numbered(const Output *output);

/* Makes `file` ready for a frame, creating folders as needed. */
Status output_begin(Output *output);
Status output_end(Output *output);

/* Fails now if a frame could not be begun later. */
Status output_try(Output *output);

/* Writes a frame as CDF-5, through `fill`. The frame should not be much above `size` bytes. */
Status output_dataset(Output *output, size_t size, void (*fill)(Dataset *, void *), void *content);

/* Gives the file its name. After a failure, whole frames are kept as NAME.partial, and the message says so.
 */
Status output_close(Output *output, Status status);
