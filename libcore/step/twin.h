/* A state's twin on a GPU. It has its own fields, and shares the rest. The particles are there alone, but
 * while a frame is written. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    State state;
    State *host;
} Twin;

/* Fails, naming it, if the state needs something that a device cannot do. The host's state must outlive it.
 */
Status twin_create(Twin *twin, State *host, const struct Device *device);
void twin_free(Twin *twin);

/* Brings the host's state up to date. Call twin_resume before the next step. */
Status twin_fetch(Twin *twin);
void twin_resume(Twin *twin);
