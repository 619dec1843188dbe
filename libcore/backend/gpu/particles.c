#include "libcore/backend/gpu/particles.h"

#include "libcore/backend/gpu/loops.h"
#include "libcore/backend/gpu/particle_kernels.h"
#include "libcore/base/constants.h"
#include "libcore/ionisation/ionisation.h"
#include "libcore/parallel/domain.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/advance.h"
#include "libcore/particles/charge_density.h"
#include "libcore/particles/particle_exchange.h"

static Subdomain subdomain_of(const Grid *grid, int shape)
{
    Subdomain subdomain = {grid_dimensions(grid), shape, {1, 1, 1}, .shift = grid->axis[Z].shift};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        subdomain.nodes[a] = axis_held(axis, false);
        subdomain.origin[a] = axis->origin + (double)(axis->shift + axis->start);
        subdomain.wraps[a] = axis_is_periodic(axis) && !axis_is_split(axis);
        subdomain.stretch[a] = axis_stretch_in_cells(axis);
        for (int side = LOW; side < SIDES; side++) {
            double never = side == LOW ? -INFINITY : INFINITY;
            subdomain.has_neighbour[a][side] = axis_has_neighbour(axis, side);
            subdomain.wall[a][side] = axis_reflects(axis, side) ? side * axis->cells - axis->start : never;
            subdomain.exit[a][side] = axis->layer[side] ? axis_exit(axis, side) - axis->start : never;
        }
    }
    return subdomain;
}

static double bytes_of(double particles, const Grid *grid)
{
    const double for_sorting = 32, slack = 1.2;
    return slack * (species_bytes(particles, grid) + for_sorting * particles);
}

static int64_t count_particles(const Species *species, const Grid *grid)
{
    return GPU_OF(grid)->particles->count(species->on_gpu);
}

/* Their charge is deposited as they are adopted. */
static void neutralise_later(const Field *background, int shape, const Tile *tile, const TilePlace *place,
                             int index, double factor)
{
    (void)background, (void)shape, (void)tile, (void)place, (void)index, (void)factor;
}

/* The kernels multiply it by each particle's charge state, if it has one. */
static Real unit_source(const Species *species)
{
    return species->test ? 0 : (Real)species_unit_charge(species);
}

static void adopt(Species *species, const Grid *grid, int shape, const Field *background)
{
    const ParticleKernels *kernels = GPU_OF(grid)->particles;
    const Subdomain subdomain = subdomain_of(grid, shape);
    const GpuDeposit charge = {field_rows(background), .factor = (Real)-species_unit_charge(species)};
    ParticleIterator each = particle_iterator(species, grid);
    for (bool more = particle_iterator_next(&each); more;) {
        Particle *batch = kernels->stage();
        int count = 0;
        for (; more && count < TRANSFER_BATCH; more = particle_iterator_next(&each))
            batch[count++] = each.particle;
        kernels->append(species->on_gpu, &subdomain, count, background ? &charge : NULL);
    }
    species_empty_tiles(species);
}

Status gpu_particles_create(Species *species, const Grid *grid, int shape)
{
    const Subdomain subdomain = subdomain_of(grid, shape);
    species->on_gpu = GPU_OF(grid)->particles->create(&subdomain, species_columns(species),
                                                      species->element ? CHARGE_STATES : NOTHING_SPECIAL,
                                                      species_count(species));
    REQUIRE(species->on_gpu, "out of memory");
    adopt(species, grid, shape, NULL);
    return grid->backend->status(grid->backend);
}

void gpu_particles_free(Species *species, const Grid *grid)
{
    if (species->on_gpu)
        GPU_OF(grid)->particles->release(species->on_gpu);
    species->on_gpu = NULL;
}

static Status check_finite(const Species *species, const Grid *grid)
{
    int corner[AXES] = {0};
    if (!GPU_OF(grid)->particles->has_blown_up(species->on_gpu, corner))
        return grid->backend->status(grid->backend);
    double place[AXES];
    for (int a = 0; a < AXES; a++)
        place[a] = axis_position(&grid->axis[a], grid->axis[a].start + corner[a]);
    return failure(
        "the run has blown up: a particle of '%s' is no longer finite, near %s; try a smaller time step",
        species->name, place_name(grid, place).text);
}

/* Takes every particle to its rank and to its tile. */
static Status settle(Species *species, const Grid *grid, const Subdomain *subdomain)
{
    const ParticleKernels *kernels = GPU_OF(grid)->particles;
    SCOPED(send_buffer_free) SendBuffer outgoing = {0};
    for (int count = TRANSFER_BATCH; count == TRANSFER_BATCH;) {
        const Particle *leaving = NULL;
        count = kernels->locate(species->on_gpu, subdomain, &leaving);
        for (int n = 0; n < count; n++)
            TRY(send_buffer_add(&outgoing, ANOTHER_RANK, &leaving[n]));
    }
    if (grid->domain) {
        TRY(particles_exchange(species, grid, &outgoing, true));
        adopt(species, grid, subdomain->shape, NULL);
    }
    kernels->sort(species->on_gpu);
    return check_finite(species, grid);
}

Status gpu_particles_fetch(Species *species, const Grid *grid, int shape)
{
    const ParticleKernels *kernels = GPU_OF(grid)->particles;
    const Subdomain subdomain = subdomain_of(grid, shape);
    const Tiling tiling = tiling_of(grid);
    TRY(settle(species, grid, &subdomain));
    GPU_OF(grid)->wait();
    TRY(check_finite(species, grid));
    for (int64_t first = 0, total = kernels->count(species->on_gpu); first < total; first += TRANSFER_BATCH) {
        int count = total - first < TRANSFER_BATCH ? (int)(total - first) : TRANSFER_BATCH;
        const Particle *batch = kernels->fetch(species->on_gpu, &subdomain, first, count);
        TRY(grid->backend->status(grid->backend));
        for (int n = 0; n < count; n++)
            TRY(species_insert(species, &tiling, batch[n]));
    }
    return STATUS_OK;
}

static GpuPush step_of(const Species *species, const Mover *mover, const Move *move,
                       const Subdomain *subdomain)
{
    GpuPush step = {.charge = (Real)species_unit_charge(species),
                    .kick = species_kick(species, mover->grid, move->dt),
                    .dither = dither_of(move->number),
                    .pusher = mover->pusher,
                    .boost = move_boost(move, species, mover->grid, subdomain->origin[Z]),
                    .deposits = !species->test,
                    .fine = *move->fine};
    FOR_EACH_AXIS(a, mover->grid)
        step.courant[a] = (Real)(SPEED_OF_LIGHT * move->dt / mover->grid->axis[a].spacing);
    for (int c = 0; c < COMPONENTS; c++)
        step.nodes[c] = field_rows(&move->nodes[c]);
    for (int a = 0; a < AXES; a++)
        step.current[a] = field_rows(&move->current[a]);
    return step;
}

static void ionise(const Ionisable *ions, const Mover *mover, const Move *move, const Subdomain *subdomain)
{
    const ParticleKernels *kernels = GPU_OF(mover->grid)->particles;
    const Species *species = &mover->species[ions->species];
    const GpuPush step = step_of(species, mover, move, subdomain);
    const GpuExposure exposure = {step.boost, move->dt * angular_frequency(mover->grid->wavelength),
                                  move->number};
    int freed[HEAVIEST_ELEMENT];
    if (!kernels->count(species->on_gpu))
        return;
    kernels->gather(species->on_gpu, subdomain, &step);
    kernels->ionise(species->on_gpu, subdomain, ions, &exposure, freed);
    for (int s = 0; s < mover->species_count; s++) {
        int count = 0;
        for (int level = 0; level < ions->element; level++)
            count += ions->electrons[level] == s ? freed[level] : 0;
        if (count)
            kernels->emit(kernels->newborn(mover->species[s].on_gpu), count, s, species->on_gpu, subdomain,
                          ions, &exposure);
    }
}

static Status apply_process(const Process *process, const Mover *mover, const Move *move,
                            const Subdomain *subdomain)
{
    REQUIRE(process->act == ionisation_act, "%s does not run on a GPU", process->name);
    const Ionisation *ionisation = process->settings;
    for (int n = 0; n < ionisation->count; n++)
        ionise(&ionisation->ions[n], mover, move, subdomain);
    return STATUS_OK;
}

static void push(GpuParticles *particles, const Species *species, const Mover *mover, const Move *move,
                 const Subdomain *subdomain)
{
    const ParticleKernels *kernels = GPU_OF(mover->grid)->particles;
    const GpuPush step = step_of(species, mover, move, subdomain);
    if (!species->ballistic)
        kernels->accelerate(particles, subdomain, &step);
    kernels->move(particles, subdomain, &step);
}

static void push_newborn(const Species *species, const Mover *mover, const Move *move,
                         const Subdomain *subdomain)
{
    const ParticleKernels *kernels = GPU_OF(mover->grid)->particles;
    GpuParticles *newborn = kernels->newborn(species->on_gpu);
    if (!kernels->count(newborn))
        return;
    Species fresh = *species;
    fresh.momentum_offset = 0;
    kernels->sort(newborn);
    push(newborn, &fresh, mover, move, subdomain);
    kernels->take_all(species->on_gpu, newborn);
}

static Status advance(const Mover *mover, const Move *move)
{
    const Grid *grid = mover->grid;
    const ParticleKernels *kernels = GPU_OF(grid)->particles;
    const Subdomain subdomain = subdomain_of(grid, mover->scheme->shape);
    for (int s = 0; s < mover->species_count; s++)
        TRY(settle(&mover->species[s], grid, &subdomain));
    for (int n = 0; n < move->process_count; n++)
        TRY(apply_process(&move->processes[n], mover, move, &subdomain));
    for (int s = 0; s < mover->species_count; s++) {
        Species *species = &mover->species[s];
        if (!species->immobile) {
            push(species->on_gpu, species, mover, move, &subdomain);
            push_newborn(species, mover, move, &subdomain);
            species->momentum_offset = -move->dt / 2;
        }
        if (grid_absorbs(grid))
            kernels->deposit(species->on_gpu, &subdomain,
                             &(GpuDeposit){field_rows(mover->background), .factor = unit_source(species)},
                             true);
    }
    if (grid_absorbs(grid))
        halo_fold(mover->background, grid, ON_NODES);
    return STATUS_OK;
}

static void deposit_onto_plane(const Field *plane, const Species *species, int species_count,
                               const Grid *grid, int shape, const FilterRow *row)
{
    const Subdomain subdomain = subdomain_of(grid, shape);
    for (int s = 0; s < species_count; s++) {
        const GpuDeposit charge = {field_rows(plane), unit_source(&species[s]), row->first, row->count,
                                   row->weight};
        GPU_OF(grid)->particles->deposit(species[s].on_gpu, &subdomain, &charge, false);
    }
}

static Status copy_between(SendBuffer *found, const Species *species, const Grid *grid, const double *z_range)
{
    const Subdomain subdomain = subdomain_of(grid, 0);
    int next = 0;
    do {
        const Particle *batch = NULL;
        int count = GPU_OF(grid)->particles->between(species->on_gpu, &subdomain, z_range, &next, &batch);
        for (int n = 0; n < count; n++)
            TRY(send_buffer_add(found, 0, &batch[n]));
    } while (next);
    return grid->backend->status(grid->backend);
}

/* The kernels keep what they need with each species. */
static Status prepare(Mover *mover)
{
    (void)mover;
    return STATUS_OK;
}

const ParticleLoops gpu_particle_loops = {prepare,          advance, count_particles,    bytes_of,
                                          neutralise_later, adopt,   deposit_onto_plane, copy_between};
