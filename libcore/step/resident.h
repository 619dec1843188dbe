/* Handing a state to the back end that is to advance it, and getting it back. */
#pragma once

#include "libcore/state/state.h"

/* Fails, naming it, if the state needs something that the back end cannot do. Both must outlive it. */
static inline Status resident_create(ResidentState *resident, State *host, const Backend *backend)
{
    *resident = (ResidentState){.host = host, .backend = backend};
    return backend->state->upload(resident);
}

static inline void resident_free(ResidentState *resident)
{
    if (resident->state)
        resident->backend->state->release(resident);
    resident->state = NULL;
}

/* Brings the host's state up to date. Call resident_resume before the next step. */
static inline Status resident_download(const ResidentState *resident)
{
    return resident->backend->state->download(resident);
}

static inline void resident_resume(const ResidentState *resident)
{
    resident->backend->state->resume(resident);
}
