#include "formats/spool/collection.h"

#include "libcore/base/memory.h"
#include "libcore/boost/assembly.h"

#include <stdlib.h>
#include <string.h>

void collection_free(Collection *collection)
{
    free(collection->underway);
    spool_close(&collection->spool);
    *collection = (Collection){0};
}

Status collection_begin(Collection *collection, int64_t frame)
{
    TRY(RESIZE(collection->underway, collection->count + 1));
    collection->underway[collection->count++] = (FrameUnderway){.frame = frame};
    return STATUS_OK;
}

void collection_drop(Collection *collection, int n)
{
    FrameUnderway *underway = collection->underway;
    memmove(&underway[n], &underway[n + 1], sizeof *underway * (size_t)(--collection->count - n));
    int64_t oldest = collection->spool.end;
    for (int other = 0; other < collection->count; other++)
        if (underway[other].records.records && underway[other].records.first < oldest)
            oldest = underway[other].records.first;
    spool_forget(&collection->spool, oldest);
}

typedef struct {
    const Spool *spool;
    Chain rest;
} Reading;

static Status read_previous(Record *record, void *context)
{
    Reading *reading = context;
    REQUIRE(reading->rest.records > 0, "a frame lacks some of its records");
    return spool_pop(record, reading->spool, &reading->rest);
}

Status collection_assemble(State *view, const Collection *collection, const State *state)
{
    Reading reading = {&collection->spool, collection->underway->records};
    return frame_assemble(view, &collection->layout, collection->underway->frame, state, read_previous,
                          &reading);
}
