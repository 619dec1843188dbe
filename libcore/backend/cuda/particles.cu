/* Adding, locating, sorting and fetching the particles of a species. A thread takes a slot. */
#include "libcore/backend/cuda/particles.cuh"

#include "libcore/backend/cuda/sort.cuh"

#include <algorithm>
#include <climits>
#include <new>
#include <utility>

namespace
{

/* The host fills one batch while the device has yet to read the others. */
constexpr int BATCHES = 4;
Particle *batches;
cudaEvent_t batch_read[BATCHES];
int batch_turn;
int *leaving_count;

Particle *stage()
{
    batch_turn = (batch_turn + 1) % BATCHES;
    (void)CHECK(cudaEventSynchronize(batch_read[batch_turn]));
    return batches + (ptrdiff_t)batch_turn * TRANSFER_BATCH;
}

Columns columns_in(const GpuParticles *particles, const Subdomain *subdomain)
{
    Columns columns = particles->columns;
    columns.lag = (int)(subdomain->shift - particles->subdomain.shift);
    return columns;
}

template <typename Value> void regrow(Value *&column, int kept, int capacity)
{
    auto *grown = (Value *)allocate(sizeof(Value) * (size_t)capacity);
    if (kept)
        (void)CHECK(cudaMemcpy(grown, column, sizeof(Value) * (size_t)kept, cudaMemcpyDeviceToDevice));
    release(column);
    column = grown;
}

__global__ void number_slots(uint32_t *slot, int count)
{
    if (item() < count)
        slot[item()] = (uint32_t)item();
}

} // namespace

void make_room(GpuParticles *particles, int64_t needed)
{
    if (needed <= particles->capacity)
        return;
    if (needed > INT_MAX - BLOCK) {
        passed(cudaErrorInvalidValue, "holding more than 2e9 particles of a species");
        return;
    }
    int capacity = particles->capacity = (int)std::min<int64_t>(needed + needed / 5, INT_MAX - BLOCK);
    Columns &columns = particles->columns;
    for (int c = 0; c < particles->column_count; c++)
        if (c >= MOMENTUM || has_axis(particles->subdomain.dimensions, c))
            regrow(columns.value[c], columns.slots, capacity);
    if (HAS_GUARD_BITS) {
        regrow(columns.position_guards, columns.slots, capacity);
        regrow(columns.momentum_guards, columns.slots, capacity);
    }
    regrow(columns.id, columns.slots, capacity);
    regrow(columns.tile, columns.slots, capacity);
    for (int c = 0; columns.use == CHARGE_STATES && c < COMPONENTS; c++)
        regrow(columns.gathered[c], 0, capacity);
    regrow(particles->spare_value, 0, capacity);
    regrow(particles->spare_id, 0, capacity);
    for (uint32_t **list : {&particles->sorted_tile, &particles->slot, &particles->order})
        regrow(*list, 0, capacity);
    launch(each("numbering slots", capacity), number_slots, particles->slot, capacity);
}

namespace
{

void set_up(GpuParticles *particles, const Subdomain *subdomain, int columns, OptionalUse use)
{
    particles->columns.use = use;
    particles->subdomain = *subdomain;
    particles->column_count = columns;
    particles->columns.gone = (uint32_t)volume_of(tiles_of(*subdomain));
    particles->columns.first = (int *)allocate(sizeof(int) * (particles->columns.gone + 1));
    particles->notices = (Notices *)allocate_mapped(sizeof(Notices));
}

/* It is allocated together with its newborn. */
GpuParticles *create(const Subdomain *subdomain, int columns, OptionalUse use, int64_t capacity)
{
    auto *particles = new (std::nothrow) GpuParticles[2]();
    if (!particles)
        return nullptr;
    particles->newborn = particles + 1;
    set_up(particles, subdomain, columns, use);
    set_up(particles->newborn, subdomain, DETOUR + AXES, DETOURS);
    make_room(particles, capacity);
    return particles;
}

void release_arrays(GpuParticles *particles)
{
    const Columns &columns = particles->columns;
    for (Real *field : columns.gathered)
        release(field);
    for (Real *column : columns.value)
        release(column);
    for (void *memory : std::initializer_list<void *>{
             columns.position_guards, columns.momentum_guards, columns.id, columns.tile, columns.first,
             particles->spare_value, particles->spare_id, particles->sorted_tile, particles->slot,
             particles->order, particles->sorting.memory})
        release(memory);
    release_mapped(particles->notices);
}

void destroy(GpuParticles *particles)
{
    release_arrays(particles->newborn);
    release_arrays(particles);
    delete[] particles;
}

int64_t count(const GpuParticles *particles)
{
    return particles->notices ? particles->added - particles->notices->dropped : 0;
}

/* As place_of, with the guard bits. */
__device__ double exact_place_of(const Columns &columns, int64_t p, Point corner, int a,
                                 const Subdomain &subdomain)
{
    Guarded position = guarded_load(columns.value[POSITION + a], columns.position_guards, a, p);
    return position_joined(position, format_of(subdomain.dimensions, a)) +
           (corner.at[a] - (a == Z ? columns.lag : 0));
}

__device__ Particle particle_of(const Columns &columns, int64_t p, const Subdomain &subdomain)
{
    Particle particle = {};
    Point corner = corner_of(columns.tile[p], subdomain);
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (columns.value[POSITION + a])
            particle.value[POSITION + a] =
                subdomain.origin[a] + exact_place_of(columns, p, corner, a, subdomain);
        particle.value[MOMENTUM + a] =
            momentum_joined(guarded_load(columns.value[MOMENTUM + a], columns.momentum_guards, a, p));
    }
    UNROLL
    for (int c = WEIGHT; c < MAX_COLUMNS; c++)
        if (columns.value[c])
            particle.value[c] = columns.value[c][p];
    particle.id = columns.id[p];
    return particle;
}

/* The highest position in a tile. A shape's coordinate must not round up to the tile's end, which that of a
 * fixed-point position never does. */
INLINE Real highest_position(int dimensions, int axis)
{
    Real length = (Real)tile_length(dimensions, axis);
    return HAS_GUARD_BITS ? length - format_of(dimensions, axis).resolution : length * (1 - 2 * REAL_EPSILON);
}

/* Gives a slot the tile and the position of a place along each axis. */
__device__ void set_place(const Columns &columns, int64_t p, const double place[AXES],
                          const Subdomain &subdomain)
{
    Point tiles = tiles_of(subdomain);
    uint32_t tile = 0;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        int length = tile_length(subdomain.dimensions, a);
        int index = max_int(0, min_int((int)floor(place[a] / length), tiles.at[a] - 1));
        tile = tile * (uint32_t)tiles.at[a] + (uint32_t)index;
        if (!columns.value[POSITION + a])
            continue;
        Guarded position =
            position_split(fmax(place[a] - index * length, 0.0), format_of(subdomain.dimensions, a), length);
        position.value = fmin(position.value, highest_position(subdomain.dimensions, a)) +
                         (Real)(a == Z ? columns.lag : 0);
        guarded_store(columns.value[POSITION + a], columns.position_guards, a, p, position);
    }
    columns.tile[p] = tile;
}

__global__ void append_batch(Columns columns, Subdomain subdomain, const Particle *batch, int count)
{
    if (item() >= count)
        return;
    const Particle particle = batch[item()];
    int64_t p = columns.slots + item();
    double place[AXES];
    UNROLL
    for (int a = 0; a < AXES; a++) {
        place[a] = particle.value[POSITION + a] - subdomain.origin[a];
        guarded_store(columns.value[MOMENTUM + a], columns.momentum_guards, a, p,
                      momentum_split(particle.value[MOMENTUM + a], 0.5F));
    }
    UNROLL
    for (int c = WEIGHT; c < MAX_COLUMNS; c++)
        if (columns.value[c])
            columns.value[c][p] = (Real)particle.value[c];
    columns.id[p] = particle.id;
    set_place(columns, p, place, subdomain);
}

void append(GpuParticles *particles, const Subdomain *subdomain, int count, const GpuDeposit *charge)
{
    int first = particles->columns.slots;
    make_room(particles, (int64_t)first + count);
    launch(each("adding particles", count), append_batch, columns_in(particles, subdomain), *subdomain,
           batches + (ptrdiff_t)batch_turn * TRANSFER_BATCH, count);
    if (!CHECK(cudaEventRecord(batch_read[batch_turn])))
        return;
    particles->columns.slots += count;
    particles->added += count;
    if (charge)
        deposit_slots(columns_in(particles, subdomain), first, *subdomain, *charge, false);
}

__global__ void append_slot(Columns to, Columns from)
{
    if (item() < from.slots)
        copy_slot(to, to.slots + item(), from, item());
}

void take_all(GpuParticles *particles, GpuParticles *other)
{
    int count = other->columns.slots;
    make_room(particles, (int64_t)particles->columns.slots + count);
    launch(each("adding new particles", count), append_slot, particles->columns, other->columns);
    if (fault())
        return;
    particles->columns.slots += count;
    particles->added += count;
    other->columns.slots = 0;
    other->added = 0;
}

/* A particle that is another rank's goes to the batch `leaving`. If that is full, it keeps its tile until the
 * next launch, so its position is all that the window's move may change. */
__global__ void locate_slot(Columns columns, Subdomain subdomain, Notices *notices, Particle *leaving,
                            int *left)
{
    int64_t p = item();
    if (p >= columns.slots || columns.tile[p] == columns.gone)
        return;
    Point corner = corner_of(columns.tile[p], subdomain);
    double place[AXES] = {};
    bool stays = !columns.lag, leaves = false;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (a != Z && !columns.value[POSITION + a])
            continue;
        Real position = columns.value[POSITION + a][p];
        place[a] = exact_place_of(columns, p, corner, a, subdomain);
        bool below = place[a] < 0, above = place[a] >= subdomain.nodes[a];
        stays &= position >= 0 && position <= highest_position(subdomain.dimensions, a) && !above;
        leaves |= (below && subdomain.has_neighbour[a][LOW]) || (above && subdomain.has_neighbour[a][HIGH]);
        if (subdomain.wraps[a])
            place[a] += (below - above) * subdomain.nodes[a];
    }
    if (stays)
        return;
    if (!isfinite(place[X] + place[Y] + place[Z])) {
        notices->wild = columns.tile[p] + 1;
        columns.tile[p] = columns.gone;
    } else if (!leaves) {
        columns.lag = 0;
        set_place(columns, p, place, subdomain);
    } else if (int n = atomicAdd(left, 1); leaving && n < TRANSFER_BATCH) {
        leaving[n] = particle_of(columns, p, subdomain);
        columns.tile[p] = columns.gone;
    } else {
        columns.value[POSITION + Z][p] -= (Real)columns.lag;
    }
}

int locate(GpuParticles *particles, const Subdomain *subdomain, const Particle **leaving)
{
    bool shared = false;
    for (const bool *sides : subdomain->has_neighbour)
        shared |= sides[LOW] || sides[HIGH];
    Particle *batch = shared && CHECK(cudaMemsetAsync(leaving_count, 0, sizeof(int))) ? stage() : nullptr;
    launch(each("locating particles", particles->columns.slots), locate_slot,
           columns_in(particles, subdomain), *subdomain, particles->notices, batch, leaving_count);
    particles->subdomain = *subdomain;
    int left = 0;
    if (batch && !CHECK(cudaMemcpy(&left, leaving_count, sizeof left, cudaMemcpyDeviceToHost)))
        return 0;
    *leaving = batch;
    return min_int(left, TRANSFER_BATCH);
}

template <typename Value>
__global__ void permute(Value *to, const Value *from, const uint32_t *order, int count)
{
    if (item() < count)
        to[item()] = from[order[item()]];
}

template <typename Value> void reorder(Value *&column, Value *&spare, const GpuParticles *particles)
{
    launch(each("sorting particles", particles->columns.slots), permute<Value>, spare, column,
           particles->order, particles->columns.slots);
    std::swap(column, spare);
}

/* A thread finds the first slot of its tile by bisection. */
__global__ void find_firsts(Columns columns, Notices *notices, int64_t added)
{
    if (item() > columns.gone)
        return;
    int low = 0, high = columns.slots;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (columns.tile[middle] < item())
            low = middle + 1;
        else
            high = middle;
    }
    columns.first[item()] = low;
    if (item() == columns.gone)
        notices->dropped = added - low;
}

void sort(GpuParticles *particles)
{
    Columns &columns = particles->columns;
    int bits = 1;
    while (columns.gone >> bits)
        bits++;
    if (columns.slots) {
        sort_pairs(particles->sorting, particles->sorted_tile, particles->order, columns.tile,
                   particles->slot, columns.slots, bits);
        std::swap(columns.tile, particles->sorted_tile);
        for (Real *&column : columns.value)
            if (column)
                reorder(column, particles->spare_value, particles);
        if (HAS_GUARD_BITS) { /* the tiles' old numbers are no longer needed */
            reorder(columns.position_guards, particles->sorted_tile, particles);
            reorder(columns.momentum_guards, particles->sorted_tile, particles);
        }
        reorder(columns.id, particles->spare_id, particles);
    }
    launch(each("finding tiles", (int64_t)columns.gone + 1), find_firsts, columns, particles->notices,
           particles->added);
    /* The empty slots are now last. The count may be some steps old, and then leaves a few of them in use. */
    columns.slots = (int)count(particles);
}

__global__ void fetch_batch(Particle *batch, Columns columns, Subdomain subdomain, int64_t first, int count)
{
    if (item() < count)
        batch[item()] = particle_of(columns, first + item(), subdomain);
}

const Particle *fetch(const GpuParticles *particles, const Subdomain *subdomain, int64_t first, int count)
{
    Particle *batch = stage();
    launch(each("fetching particles", count), fetch_batch, batch, columns_in(particles, subdomain),
           *subdomain, first, count);
    wait();
    return batch;
}

__global__ void copy_between(Particle *batch, int *found, Columns columns, Subdomain subdomain, double low,
                             double high, int first, int count)
{
    int64_t p = first + item();
    if (item() >= count || columns.tile[p] == columns.gone)
        return;
    double z = subdomain.origin[Z] + place_of(columns, p, corner_of(columns.tile[p], subdomain), Z);
    if (z < low || z > high)
        return;
    if (int n = atomicAdd(found, 1); n < TRANSFER_BATCH)
        batch[n] = particle_of(columns, p, subdomain);
}

int between(const GpuParticles *particles, const Subdomain *subdomain, const double *z_range, int *next,
            const Particle **found)
{
    const int first = std::exchange(*next, 0);
    Particle *batch = stage();
    *found = batch;
    for (int count = particles->columns.slots - first;; count /= 2) {
        int copied = 0;
        (void)CHECK(cudaMemsetAsync(leaving_count, 0, sizeof(int)));
        launch(each("choosing particles", count), copy_between, batch, leaving_count,
               columns_in(particles, subdomain), *subdomain, z_range[LOW], z_range[HIGH], first, count);
        if (!CHECK(cudaMemcpy(&copied, leaving_count, sizeof copied, cudaMemcpyDeviceToHost)))
            return 0;
        if (copied <= TRANSFER_BATCH) {
            *next = first + count < particles->columns.slots ? first + count : 0;
            return copied;
        }
    }
}

bool has_blown_up(const GpuParticles *particles, int corner[AXES])
{
    uint32_t wild = particles->notices ? particles->notices->wild : 0;
    for (int a = 0; wild && a < AXES; a++)
        corner[a] = corner_of(wild - 1, particles->subdomain).at[a];
    return wild;
}

} // namespace

void provide_particles(ParticleKernels &device)
{
    batches = (Particle *)allocate_mapped(sizeof(Particle) * BATCHES * TRANSFER_BATCH);
    leaving_count = (int *)allocate(sizeof(int));
    for (cudaEvent_t &event : batch_read)
        (void)CHECK(cudaEventCreateWithFlags(&event, cudaEventDisableTiming));
    device.create = create;
    device.release = destroy;
    device.count = count;
    device.stage = stage;
    device.append = append;
    device.newborn = [](GpuParticles *particles) { return particles->newborn; };
    device.take_all = take_all;
    device.locate = locate;
    device.sort = sort;
    device.fetch = fetch;
    device.between = between;
    device.has_blown_up = has_blown_up;
    device.deposit = [](GpuParticles *particles, const Subdomain *subdomain, const GpuDeposit *charge,
                        bool of_lost) {
        deposit_slots(columns_in(particles, subdomain), 0, *subdomain, *charge, of_lost);
    };
}
