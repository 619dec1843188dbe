/* Stopping a run early and in good order: on a signal, or before its time on the clock is up. */
#pragma once

#include "libcore/parallel/communicator.h"

typedef struct {
    const Communicator *comm;
    double deadline; /* as omp_get_wtime counts; infinite for none */
    double last_asked, longest_step, longest_write;
} Stop;

/* From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop. `write` is a guess of the seconds that a whole
 * frame takes. */
Stop stop_watch(const Communicator *comm, double deadline, double write);

/* Call it before each step. Returns why the run must stop now, or NULL. All ranks get the same answer. */
const char *stop_reason(Stop *stop);

/* Call it after frames were written, with the time at which that began. */
void stop_note_write(Stop *stop, double began);
