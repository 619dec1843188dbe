#include "formats/bunch.h"

#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"

#include <stdio.h>
#include <stdlib.h>

Status bunch_file_allocate(BunchFile *bunch, size_t count)
{
    TRY(memory_require(0, (double)count * (COLUMNS + 2) * sizeof(double), "a list of %zu particles", count));
    for (int c = 0; c < COLUMNS; c++)
        TRY(ALLOCATE(bunch->particles.column[c], count));
    bunch->particles.count = count;
    return ALLOCATE(bunch->time, count);
}

Status bunch_file_locate(const BunchFile *bunch, size_t n, Status status)
{
    if (!status.error)
        return status;
    char place[40];
    long long id = bunch->particles.id[n];
    snprintf(place, sizeof place, "%s %lld", bunch->line ? "line" : "particle",
             bunch->line ? bunch->line[id] : id);
    return status_within(place, status);
}

void bunch_file_free(BunchFile *bunch)
{
    for (int c = 0; c < COLUMNS; c++)
        free(bunch->particles.column[c]);
    free(bunch->particles.id);
    free(bunch->line);
    free(bunch->remark);
    free(bunch->time);
    free(bunch->lost);
    *bunch = (BunchFile){0};
}
