/* The processes that share one simulation. All that expic asks of MPI and PnetCDF is here. It is loaded only
 * under a launcher, so that a plain tool needs neither. Only the main thread may call it. */
#pragma once

#include "libcore/base/status.h"

#include <stddef.h>

typedef enum { SUM, MAXIMUM } Reduction;

/* The type of values in memory. */
typedef enum { AS_DOUBLE, AS_INT64, AS_STORED } Element;

/* What this rank has sent so far, and the seconds that it has waited for others. */
typedef struct {
    double bytes, messages, waited;
} Traffic;

typedef struct Communicator {
    int rank, size;
    int local_size, turn; /* the number of ranks there, and which of them this one is */
    Traffic traffic;

    /* These only post a message, whose memory must stay until `wait` returns. Between two ranks, messages are
     * received in the order they are sent in. */
    void (*send)(int to, const void *data, size_t bytes);
    void (*receive)(int from, void *data, size_t bytes);
    void (*wait)(void);

    /* All ranks call these, and get the same bits. A broadcast is from rank 0. */
    void (*reduce)(double *values, int count, Reduction reduction);
    void (*broadcast)(void *data, int bytes);

    /* All ranks call these too, on a classic netCDF file. All get NULL, or what went wrong on any. */
    const char *(*file_open)(int *file, const char *path, bool writing);
    const char *(*file_transfer)(int file, int variable, const size_t *start, const size_t *count,
                                 void *values, Element element, bool writing);
    const char *(*file_close)(int file);

    /* See comm_attempt. Both it and `work` return NULL, or what went wrong. */
    const char *(*attempt)(const char *(*work)(void *context), void *context);

    /* Ends this rank's part. After a failure, one of the ranks that failed calls `report`; if only some did,
     * all are then killed. */
    void (*finish)(void);
    void (*give_up)(void (*report)(const char *message), const char *message);

    /* Set by the tool. It fails from within an exchange, and so ends the attempt, or else the run. */
    void (*abandon)(Status status);
} Communicator;

/* The entry point of the module. */
typedef Communicator *MpiStart(void);
MpiStart expic_mpi_start;

static inline bool comm_is_root(const Communicator *comm)
{
    return !comm || comm->rank == 0;
}

/* As memory_require takes it. */
static inline int comm_local_size(const Communicator *comm)
{
    return comm ? comm->local_size : 0;
}

/* Over all ranks, or just the value if there is no communicator. */
static inline double comm_reduce(const Communicator *comm, double value, Reduction reduction)
{
    if (comm)
        comm->reduce(&value, 1, reduction);
    return value;
}

/* All ranks do `work`, and get the same status. If it fails on one, the others jump out of it at the exchange
 * where they would have waited for ever. That skips their SCOPED releases, and what the work was changing is
 * then good only for freeing. Attempts do not nest. */
Status comm_attempt(const Communicator *comm, Status (*work)(void *context), void *context);

/* Gives all ranks a failure that any of them has. */
Status comm_agree(const Communicator *comm, Status status);
