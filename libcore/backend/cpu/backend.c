/* The back end of the CPU. It works on the host's state in place. */
#include "libcore/backend/cpu/loops.h"

#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/parallel/domain.h"
#include "libcore/particles/advance.h"
#include "libcore/particles/charge_density.h"

#include <stdlib.h>
#include <string.h>

/* Much of what a GPU has to be told needs no work here. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters) */

static Status allocate(const Backend *backend, void *pointer_address, size_t count, size_t size)
{
    return memory_allocate(pointer_address, count, size);
}

static void release(const Backend *backend, void *memory)
{
    free(memory);
}

static void copy(const Backend *backend, void *to, const void *from, size_t bytes)
{
    memcpy(to, from, bytes);
}

static Status require(const Backend *backend, const Grid *grid, double bytes, const char *subject)
{
    return memory_require(comm_local_size(grid_comm(grid)), bytes, "%s", subject);
}

static void wait_for_nothing(const Backend *backend)
{
}

static Status status(const Backend *backend)
{
    return STATUS_OK;
}

static int64_t count_particles(const Species *species, const Grid *grid)
{
    return species_count(species);
}

static void adopt(Species *species, const Grid *grid, int shape, const Field *background)
{
}

static const ParticleLoops particle_loops = {mover_prepare,    particles_advance, count_particles,
                                             species_bytes,    deposit_particle,  adopt,
                                             deposit_on_plane, particles_between};

static Status upload(ResidentState *resident)
{
    resident->state = resident->host;
    return STATUS_OK;
}

static Status download(const ResidentState *resident)
{
    return STATUS_OK;
}

static void resume(const ResidentState *resident)
{
}

static void release_state(ResidentState *resident)
{
}

/* NOLINTEND(misc-unused-parameters) */

static const StateTransfers state_transfers = {upload, download, resume, release_state};

const Backend cpu_backend = {.name = "cpu",
                             .is_host = true,
                             .allocate = allocate,
                             .release = release,
                             .copy = copy,
                             .require = require,
                             .wait = wait_for_nothing,
                             .status = status,
                             .fields = &cpu_field_loops,
                             .stencils = &cpu_stencil_loops,
                             .particles = &particle_loops,
                             .state = &state_transfers};
