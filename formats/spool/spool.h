/* Records on their way through a temporary file, so that they take no memory. Each is a list of numbers, and
 * belongs to a chain. */
#pragma once

#include "libcore/boost/record.h"

typedef struct {
    bool is_open;
    int descriptor;
    int64_t end; /* bytes */
} Spool;

/* Where the oldest and the newest record of a chain begin. */
typedef struct {
    int64_t first, last;
    int records;
} Chain;

/* The folder for large temporary files. */
const char *temporary_folder(void);

Status spool_append(Spool *spool, Chain *chain, const Record *record);

/* Reads the newest record of a chain, and takes it off that. */
Status spool_pop(Record *record, const Spool *spool, Chain *chain);

/* Gives back the disk space of the records that begin before an offset, if the file system can. */
void spool_forget(const Spool *spool, int64_t offset);

void spool_close(Spool *spool);
