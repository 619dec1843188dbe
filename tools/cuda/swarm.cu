/* Keeping a swarm: adding, locating, sorting and fetching its particles. A thread takes a slot. */
#include "tools/cuda/swarm.cuh"

#include "tools/cuda/sort.cuh"

#include <algorithm>
#include <climits>
#include <new>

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
    return batches + (ptrdiff_t)batch_turn * SWARM_BATCH;
}

Columns columns_in(const Swarm *swarm, const Habitat *habitat)
{
    Columns columns = swarm->columns;
    columns.lag = (int)(habitat->shift - swarm->habitat.shift);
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

void make_room(Swarm *swarm, int64_t needed)
{
    if (needed <= swarm->capacity)
        return;
    if (needed > INT_MAX - BLOCK) {
        passed(cudaErrorInvalidValue, "holding more than 2e9 particles of a species");
        return;
    }
    int capacity = swarm->capacity = (int)std::min<int64_t>(needed + needed / 5, INT_MAX - BLOCK);
    Columns &columns = swarm->columns;
    for (int c = 0; c < swarm->column_count; c++)
        if (c >= MOMENTUM || has_axis(swarm->habitat.dimensions, c))
            regrow(columns.value[c], columns.slots, capacity);
    if (HAS_GUARD_BITS) {
        regrow(columns.position_guards, columns.slots, capacity);
        regrow(columns.momentum_guards, columns.slots, capacity);
    }
    regrow(columns.id, columns.slots, capacity);
    regrow(columns.tile, columns.slots, capacity);
    regrow(swarm->spare_value, 0, capacity);
    regrow(swarm->spare_id, 0, capacity);
    for (uint32_t **list : {&swarm->sorted_tile, &swarm->slot, &swarm->order})
        regrow(*list, 0, capacity);
    launch(each("numbering slots", capacity), number_slots, swarm->slot, capacity);
}

Swarm *create(const Habitat *habitat, int columns, int64_t capacity)
{
    auto *swarm = new (std::nothrow) Swarm();
    if (!swarm)
        return nullptr;
    swarm->habitat = *habitat;
    swarm->column_count = columns;
    swarm->columns.gone = (uint32_t)volume_of(tiles_of(*habitat));
    swarm->columns.first = (int *)allocate(sizeof(int) * (swarm->columns.gone + 1));
    swarm->notices = (Notices *)allocate_mapped(sizeof(Notices));
    make_room(swarm, capacity);
    return swarm;
}

void destroy(Swarm *swarm)
{
    const Columns &columns = swarm->columns;
    for (Real *column : columns.value)
        release(column);
    for (void *memory :
         std::initializer_list<void *>{columns.position_guards, columns.momentum_guards, columns.id,
                                       columns.tile, columns.first, swarm->spare_value, swarm->spare_id,
                                       swarm->sorted_tile, swarm->slot, swarm->order, swarm->sorting.memory})
        release(memory);
    release_mapped(swarm->notices);
    delete swarm;
}

int64_t count(const Swarm *swarm)
{
    return swarm->notices ? swarm->added - swarm->notices->dropped : 0;
}

/* As place_of, with the guard bits. */
__device__ double exact_place_of(const Columns &columns, int64_t p, Point corner, int a,
                                 const Habitat &habitat)
{
    Guarded position = guarded_load(columns.value[POSITION + a], columns.position_guards, a, p);
    return position_joined(position, format_of(habitat.dimensions, a)) +
           (corner.at[a] - (a == Z ? columns.lag : 0));
}

__device__ Particle particle_of(const Columns &columns, int64_t p, const Habitat &habitat)
{
    Particle particle = {};
    Point corner = corner_of(columns.tile[p], habitat);
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (columns.value[POSITION + a])
            particle.value[POSITION + a] = habitat.origin[a] + exact_place_of(columns, p, corner, a, habitat);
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
__device__ void set_place(const Columns &columns, int64_t p, const double place[AXES], const Habitat &habitat)
{
    Point tiles = tiles_of(habitat);
    uint32_t tile = 0;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        int length = tile_length(habitat.dimensions, a);
        int index = max_int(0, min_int((int)floor(place[a] / length), tiles.at[a] - 1));
        tile = tile * (uint32_t)tiles.at[a] + (uint32_t)index;
        if (!columns.value[POSITION + a])
            continue;
        Guarded position =
            position_split(fmax(place[a] - index * length, 0.0), format_of(habitat.dimensions, a), length);
        position.value =
            fmin(position.value, highest_position(habitat.dimensions, a)) + (Real)(a == Z ? columns.lag : 0);
        guarded_store(columns.value[POSITION + a], columns.position_guards, a, p, position);
    }
    columns.tile[p] = tile;
}

__global__ void append_batch(Columns columns, Habitat habitat, const Particle *batch, int count)
{
    if (item() >= count)
        return;
    const Particle particle = batch[item()];
    int64_t p = columns.slots + item();
    double place[AXES];
    UNROLL
    for (int a = 0; a < AXES; a++) {
        place[a] = particle.value[POSITION + a] - habitat.origin[a];
        guarded_store(columns.value[MOMENTUM + a], columns.momentum_guards, a, p,
                      momentum_split(particle.value[MOMENTUM + a], 0.5F));
    }
    UNROLL
    for (int c = WEIGHT; c < MAX_COLUMNS; c++)
        if (columns.value[c])
            columns.value[c][p] = (Real)particle.value[c];
    columns.id[p] = particle.id;
    set_place(columns, p, place, habitat);
}

void append(Swarm *swarm, const Habitat *habitat, int count, const SwarmCharge *charge)
{
    int first = swarm->columns.slots;
    make_room(swarm, (int64_t)first + count);
    launch(each("adding particles", count), append_batch, columns_in(swarm, habitat), *habitat,
           batches + (ptrdiff_t)batch_turn * SWARM_BATCH, count);
    if (!CHECK(cudaEventRecord(batch_read[batch_turn])))
        return;
    swarm->columns.slots += count;
    swarm->added += count;
    if (charge)
        deposit_slots(columns_in(swarm, habitat), first, *habitat, *charge, false);
}

/* A particle that is another rank's goes to the batch `leaving`. If that is full, it keeps its tile until the
 * next launch, so its position is all that the window's move may change. */
__global__ void locate_slot(Columns columns, Habitat habitat, Notices *notices, Particle *leaving, int *left)
{
    int64_t p = item();
    if (p >= columns.slots || columns.tile[p] == columns.gone)
        return;
    Point corner = corner_of(columns.tile[p], habitat);
    double place[AXES] = {};
    bool stays = !columns.lag, leaves = false;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (a != Z && !columns.value[POSITION + a])
            continue;
        Real position = columns.value[POSITION + a][p];
        place[a] = exact_place_of(columns, p, corner, a, habitat);
        bool below = place[a] < 0, above = place[a] >= habitat.nodes[a];
        stays &= position >= 0 && position <= highest_position(habitat.dimensions, a) && !above;
        leaves |= (below && habitat.has_neighbour[a][LOW]) || (above && habitat.has_neighbour[a][HIGH]);
        if (habitat.wraps[a])
            place[a] += (below - above) * habitat.nodes[a];
    }
    if (stays)
        return;
    if (!isfinite(place[X] + place[Y] + place[Z])) {
        notices->wild = columns.tile[p] + 1;
        columns.tile[p] = columns.gone;
    } else if (!leaves) {
        columns.lag = 0;
        set_place(columns, p, place, habitat);
    } else if (int n = atomicAdd(left, 1); leaving && n < SWARM_BATCH) {
        leaving[n] = particle_of(columns, p, habitat);
        columns.tile[p] = columns.gone;
    } else {
        columns.value[POSITION + Z][p] -= (Real)columns.lag;
    }
}

int locate(Swarm *swarm, const Habitat *habitat, const Particle **leaving)
{
    bool shared = false;
    for (const bool *sides : habitat->has_neighbour)
        shared |= sides[LOW] || sides[HIGH];
    Particle *batch = shared && CHECK(cudaMemsetAsync(leaving_count, 0, sizeof(int))) ? stage() : nullptr;
    launch(each("locating particles", swarm->columns.slots), locate_slot, columns_in(swarm, habitat),
           *habitat, swarm->notices, batch, leaving_count);
    swarm->habitat = *habitat;
    int left = 0;
    if (batch && !CHECK(cudaMemcpy(&left, leaving_count, sizeof left, cudaMemcpyDeviceToHost)))
        return 0;
    *leaving = batch;
    return min_int(left, SWARM_BATCH);
}

template <typename Value>
__global__ void permute(Value *to, const Value *from, const uint32_t *order, int count)
{
    if (item() < count)
        to[item()] = from[order[item()]];
}

template <typename Value> void reorder(Value *&column, Value *&spare, const Swarm *swarm)
{
    launch(each("sorting particles", swarm->columns.slots), permute<Value>, spare, column, swarm->order,
           swarm->columns.slots);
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

void sort(Swarm *swarm)
{
    Columns &columns = swarm->columns;
    int bits = 1;
    while (columns.gone >> bits)
        bits++;
    if (columns.slots) {
        sort_pairs(swarm->sorting, swarm->sorted_tile, swarm->order, columns.tile, swarm->slot, columns.slots,
                   bits);
        std::swap(columns.tile, swarm->sorted_tile);
        for (Real *&column : columns.value)
            if (column)
                reorder(column, swarm->spare_value, swarm);
        if (HAS_GUARD_BITS) { /* the tiles' old numbers are no longer needed */
            reorder(columns.position_guards, swarm->sorted_tile, swarm);
            reorder(columns.momentum_guards, swarm->sorted_tile, swarm);
        }
        reorder(columns.id, swarm->spare_id, swarm);
    }
    launch(each("finding tiles", (int64_t)columns.gone + 1), find_firsts, columns, swarm->notices,
           swarm->added);
    /* The empty slots are now last. The count may be some steps old, and then leaves a few of them in use. */
    columns.slots = (int)count(swarm);
}

__global__ void fetch_batch(Particle *batch, Columns columns, Habitat habitat, int64_t first, int count)
{
    if (item() < count)
        batch[item()] = particle_of(columns, first + item(), habitat);
}

const Particle *fetch(const Swarm *swarm, const Habitat *habitat, int64_t first, int count)
{
    Particle *batch = stage();
    launch(each("fetching particles", count), fetch_batch, batch, columns_in(swarm, habitat), *habitat, first,
           count);
    wait();
    return batch;
}

bool has_blown_up(const Swarm *swarm, int corner[AXES])
{
    uint32_t wild = swarm->notices ? swarm->notices->wild : 0;
    for (int a = 0; wild && a < AXES; a++)
        corner[a] = corner_of(wild - 1, swarm->habitat).at[a];
    return wild;
}

} // namespace

void provide_swarms(SwarmDevice &device)
{
    batches = (Particle *)allocate_mapped(sizeof(Particle) * BATCHES * SWARM_BATCH);
    leaving_count = (int *)allocate(sizeof(int));
    for (cudaEvent_t &event : batch_read)
        (void)CHECK(cudaEventCreateWithFlags(&event, cudaEventDisableTiming));
    device.create = create;
    device.release = destroy;
    device.count = count;
    device.stage = stage;
    device.append = append;
    device.locate = locate;
    device.sort = sort;
    device.fetch = fetch;
    device.has_blown_up = has_blown_up;
    device.deposit = [](Swarm *swarm, const Habitat *habitat, const SwarmCharge *charge, bool of_lost) {
        deposit_slots(columns_in(swarm, habitat), 0, *habitat, *charge, of_lost);
    };
}
