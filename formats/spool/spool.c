#include "formats/spool/spool.h"

#include "libcore/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    int64_t previous;
    size_t count;
} Link;

/* Unlike /tmp, /var/tmp is seldom held in memory. */
const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

static Status fault(void)
{
    return failure("cannot keep the half-collected frames in %s: %s; set TMPDIR to a folder with room",
                   temporary_folder(), strerror(errno));
}

/* The file has no name, and so is gone however the program ends. */
static Status spool_open(Spool *spool)
{
    OWNED char *path = NULL;
    TRY(text_print(&path, "%s/expic-XXXXXX", temporary_folder()));
    spool->descriptor = mkstemp(path);
    if (spool->descriptor < 0)
        return fault();
    unlink(path);
    spool->is_open = true;
    return STATUS_OK;
}

static Status transfer(const Spool *spool, void *data, size_t bytes, int64_t offset, bool writes)
{
    for (char *next = data, *end = next + bytes; next < end;) {
        size_t left = (size_t)(end - next);
        ssize_t done = writes ? pwrite(spool->descriptor, next, left, offset)
                              : pread(spool->descriptor, next, left, offset);
        if (done <= 0)
            return fault();
        next += done;
        offset += done;
    }
    return STATUS_OK;
}

Status spool_append(Spool *spool, Chain *chain, const Record *record)
{
    if (!spool->is_open)
        TRY(spool_open(spool));
    Link link = {chain->last, record->count};
    size_t bytes = sizeof(double) * record->count;
    TRY(transfer(spool, &link, sizeof link, spool->end, true));
    TRY(transfer(spool, record->value, bytes, spool->end + (int64_t)sizeof link, true));
    *chain = (Chain){chain->records ? chain->first : spool->end, spool->end, chain->records + 1};
    spool->end += (int64_t)(sizeof link + bytes);
    return STATUS_OK;
}

Status spool_pop(Record *record, const Spool *spool, Chain *chain)
{
    Link link = {0};
    double *values = NULL;
    TRY(transfer(spool, &link, sizeof link, chain->last, false));
    record->count = 0;
    TRY(record_extend(record, link.count, &values));
    TRY(transfer(spool, values, sizeof(double) * link.count, chain->last + (int64_t)sizeof link, false));
    chain->last = link.previous;
    chain->records--;
    return STATUS_OK;
}

void spool_forget(const Spool *spool, int64_t offset)
{
    if (spool->is_open && offset > 0)
        fallocate(spool->descriptor, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0, offset);
}

void spool_close(Spool *spool)
{
    if (spool->is_open)
        close(spool->descriptor);
    *spool = (Spool){0};
}
