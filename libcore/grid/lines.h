/* Cuts a block of points into lines along z: the units of work of the field kernels. */
#pragma once

#include "libcore/base/real.h"
#include "libcore/base/threads.h"
#include "libcore/grid/grid.h"

/* A line fits the first-level cache several times over, and starts on a whole vector at every level. */
enum { MAX_LINE = 512, LINE_ALIGNMENT = 16 };

typedef struct {
    int at[AXES];
    int count;
} Line;

/* Lines are numbered through `band` rows of y, then through x, then band by band. A kernel that reads
 * neighbours in x finds them still in the cache if the band is narrow. */
typedef struct {
    int size[AXES];
    int length, band, bands;
    int64_t count;
} Lines;

/* Below this size, waking the threads costs more than they save. */
static inline bool worth_threads(const int size[AXES])
{
    return (int64_t)size[X] * size[Y] * size[Z] >= 4096;
}

static inline Lines lines_of(const int size[AXES], int band)
{
    int pieces = (size[Z] + MAX_LINE - 1) / MAX_LINE;
    Lines lines = {.size = {size[X], size[Y], size[Z]}};
    lines.length = round_up((size[Z] + pieces - 1) / pieces, LINE_ALIGNMENT);
    lines.bands = (size[Y] + band - 1) / band;
    lines.band = (size[Y] + lines.bands - 1) / lines.bands;
    lines.count = (int64_t)pieces * lines.bands * size[X] * lines.band;
    return lines;
}

/* The part of a line that lies in a block of `size` points; its count is 0 if there is none. */
static inline Line line_clip(Line line, const int size[AXES])
{
    bool inside = line.at[X] < size[X] && line.at[Y] < size[Y];
    line.count = inside ? max_int(0, min_int(line.count, size[Z] - line.at[Z])) : 0;
    return line;
}

static inline Line lines_at(const Lines *lines, int64_t index)
{
    int64_t row = index / lines->band, sheet = row / lines->size[X];
    Line line = {.count = lines->length};
    line.at[X] = (int)(row % lines->size[X]);
    line.at[Y] = (int)(sheet % lines->bands * lines->band + index % lines->band);
    line.at[Z] = (int)(sheet / lines->bands) * lines->length;
    return line_clip(line, lines->size);
}
