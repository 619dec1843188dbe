/* The GPU's gather, push and deposit, with a block for each tile. The fields and the current take turns in
 * shared memory, in two kernels, because in 3D they would not fit there together. */
#include "libcore/backend/cuda/particles.cuh"

#include <type_traits>

namespace
{

/* Unless the launch bounds say that one block will do, ptxas spills to fit more of them. */
constexpr int TILE_THREADS = 128;

/* The nodes that a tile's particles touch, on a grid `refinement` times finer. A `rim` of 1 adds those that
 * only a move reaches. */
INLINE Point patch_size(int dimensions, int shape, int refinement, int rim)
{
    Point size;
    UNROLL
    for (int a = 0; a < AXES; a++)
        size.at[a] = has_axis(dimensions, a)
                         ? refinement * tile_length(dimensions, a) + 2 * (shape_margin(shape) + rim) - 1
                         : 1;
    return size;
}

/* Makes a node of a patch one of the grid, and tells whether that or its halos have it. */
INLINE bool find_on_grid(Point &node, Point corner, const int points[AXES], int dimensions, int margin)
{
    bool inside = true;
    UNROLL
    for (int a = 0; a < AXES; a++)
        if (has_axis(dimensions, a)) {
            node.at[a] += corner.at[a] - margin;
            inside &= node.at[a] >= -PARTICLE_HALO && node.at[a] < points[a] + PARTICLE_HALO;
        }
    return inside;
}

INLINE int span(int dimensions, int nodes, int axis)
{
    return has_axis(dimensions, axis) ? nodes : 1;
}

template <bool fine> using Gathered = std::conditional_t<fine, float, Real>;

/* Component by component, so that a warp's reads spread over the banks. */
template <int dimensions, int shape, bool fine>
__device__ void load_patch(Gathered<fine> *patch, const Subdomain &subdomain, const GpuPush &step)
{
    const Point size = patch_size(dimensions, shape, 1 + fine, 0);
    const int nodes = (int)volume_of(size);
    Point corner = corner_of(blockIdx.x, subdomain);
    if (fine)
        corner = corner + corner;
    for (int n = (int)threadIdx.x; n < nodes; n += TILE_THREADS) {
        Point node = point_of(n, size);
        bool inside = find_on_grid(node, corner, fine ? step.fine.size : subdomain.nodes, dimensions,
                                   shape_margin(shape) - 1);
        UNROLL
        for (int c = 0; c < COMPONENTS; c++)
            if constexpr (fine)
                patch[c * nodes + n] =
                    inside
                        ? step.fine.data[node.at[X] * step.fine.stride[X] + node.at[Y] * step.fine.stride[Y] +
                                         node.at[Z] * step.fine.stride[Z] + c]
                        : 0;
            else
                patch[c * nodes + n] = inside ? value_at(step.nodes[c], node) : 0;
    }
}

template <int dimensions, int shape, bool fine>
__device__ void gather(Real field[COMPONENTS], const Gathered<fine> *patch, const Columns &columns, int p)
{
    const Point size = patch_size(dimensions, shape, 1 + fine, 0);
    Real weight[AXES][MAX_SHAPE + 1] = {{1}, {1}, {1}};
    int first = 0;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (!has_axis(dimensions, a))
            continue;
        first =
            first * size.at[a] + shape_at(shape, (1 + fine) * columns.value[POSITION + a][p], weight[a]) - 1;
    }
    UNROLL
    for (int i = 0; i < span(dimensions, shape + 1, X); i++) {
        UNROLL
        for (int j = 0; j < span(dimensions, shape + 1, Y); j++) {
            const Gathered<fine> *row = patch + first + (i * size.at[Y] + j) * size.at[Z];
            UNROLL
            for (int k = 0; k <= shape; k++) {
                Real share = weight[X][i] * weight[Y][j] * weight[Z][k];
                UNROLL
                for (int c = 0; c < COMPONENTS; c++)
                    field[c] += share * row[c * (int)volume_of(size) + k];
            }
        }
    }
}

template <int dimensions, int shape, bool fine>
__global__ void __launch_bounds__(TILE_THREADS, 1)
    accelerate_tile(const __grid_constant__ Columns columns, const __grid_constant__ Subdomain subdomain,
                    const __grid_constant__ GpuPush step, bool only_gathers)
{
    int first = columns.first[blockIdx.x], end = columns.first[blockIdx.x + 1];
    if (first == end)
        return;
    auto *patch = shared_memory<Gathered<fine>>();
    const Real corner = (Real)corner_of(blockIdx.x, subdomain).at[Z];
    load_patch<dimensions, shape, fine>(patch, subdomain, step);
    __syncthreads();
    for (int p = first + (int)threadIdx.x; p < end; p += TILE_THREADS) {
        Real field[COMPONENTS] = {};
        gather<dimensions, shape, fine>(field, patch, columns, p);
        if (only_gathers) {
            UNROLL
            for (int c = 0; c < COMPONENTS; c++)
                columns.gathered[c][p] = field[c];
            continue;
        }
        const Real kick = step.kick * charge_state_of(columns, p);
        BoostedPush push = {triple_at(columns.value + MOMENTUM, p),
                            times(kick, {field[EX], field[EY], field[EZ]}),
                            times(kick, {field[BX], field[BY], field[BZ]}), 0};
        if (step.boost.gamma > 0)
            push = push_to_boosted(push.u, push.electric, push.magnetic,
                                   corner + columns.value[POSITION + Z][p], step.boost);
        Triple change = momentum_change(push.u, push.electric, push.magnetic, step.pusher);
        if (step.boost.gamma > 0)
            change = change_to_laboratory(change, push.u, push.gamma, step.boost);
        momentum_add(columns.value + MOMENTUM, columns.momentum_guards, p, change, step.dither);
    }
}

/* Nothing flows out of the last node of an axis that is present. */
template <int dimensions, int shape> __device__ void deposit(Real *patch, const ShapeChange along[AXES])
{
    const Point size = patch_size(dimensions, shape, 1, 1);
    patch += (along[X].first * size.at[Y] + along[Y].first) * size.at[Z] + along[Z].first;
    UNROLL
    for (int i = 0; i < span(dimensions, shape + 2, X); i++) {
        UNROLL
        for (int j = 0; j < span(dimensions, shape + 2, Y); j++) {
            if (i > shape + along[X].crossed || j > shape + along[Y].crossed)
                continue;
            UNROLL
            for (int k = 0; k < shape + 2; k++) {
                const WeightChange at[AXES] = {along[X].node[i], along[Y].node[j], along[Z].node[k]};
                const int node[AXES] = {i, j, k};
                UNROLL
                for (int a = 0; a < AXES; a++)
                    if (k <= shape + along[Z].crossed &&
                        (!has_axis(dimensions, a) ||
                         (node[a] <= shape && node[a] < shape + along[a].crossed)))
                        atomicAdd(patch + a * (int)volume_of(size) + (i * size.at[Y] + j) * size.at[Z] + k,
                                  esirkepov_current(at[a], at[(a + 1) % AXES], at[(a + 2) % AXES]));
            }
        }
    }
}

template <int dimensions, int shape>
__device__ void move_particle(Real *patch, const Columns &columns, int p, Point corner,
                              const Subdomain &subdomain, const GpuPush &step)
{
    Triple u = triple_at(columns.value + MOMENTUM, p);
    Triple v = step.boost.gamma > 0 ? boosted_velocity(u, step.boost) : times(1 / lorentz_factor(u), u);
    if (columns.use == DETOURS)
        v = plus(v, triple_at(columns.value + DETOUR, p));
    const Real velocity[AXES] = {v.x, v.y, v.z};
    const Real charge = step.charge * charge_state_of(columns, p) * columns.value[WEIGHT][p];
    Real momentum[AXES] = {u.x, u.y, u.z};
    ShapeChange along[AXES];
    UNROLL
    for (int a = 0; a < AXES; a++) {
        if (!has_axis(dimensions, a)) {
            along[a] = {{{1, 0, charge * velocity[a]}}, 0, 0};
            continue;
        }
        const TileAxis axis = {subdomain.origin[a] + corner.at[a], subdomain.stretch[a],
                               (Real)(subdomain.wall[a][LOW] - corner.at[a]),
                               (Real)(subdomain.wall[a][HIGH] - corner.at[a]), format_of(dimensions, a)};
        const Real before = momentum[a];
        Guarded from = guarded_load(columns.value[POSITION + a], columns.position_guards, a, p),
                to = moved(from, &momentum[a], step.courant[a] * velocity[a], &axis, step.dither);
        guarded_store(columns.value[POSITION + a], columns.position_guards, a, p, to);
        if (momentum[a] != before)
            columns.value[MOMENTUM + a][p] = momentum[a];
        Real weight[MAX_SHAPE + 1];
        int first = shape_at(shape, from.value, weight);
        along[a] = shape_change(shape, first, weight, to.value, charge / step.courant[a]);
    }
    if (step.deposits)
        deposit<dimensions, shape>(patch, along);
}

template <int dimensions, int shape>
__global__ void __launch_bounds__(TILE_THREADS, 1)
    move_tile(const __grid_constant__ Columns columns, const __grid_constant__ Subdomain subdomain,
              const __grid_constant__ GpuPush step)
{
    int first = columns.first[blockIdx.x], end = columns.first[blockIdx.x + 1];
    if (first == end)
        return;
    Real *patch = shared_memory<Real>();
    const Point size = patch_size(dimensions, shape, 1, 1), corner = corner_of(blockIdx.x, subdomain);
    const int nodes = (int)volume_of(size);
    for (int n = (int)threadIdx.x; n < AXES * nodes; n += TILE_THREADS)
        patch[n] = 0;
    __syncthreads();
    for (int p = first + (int)threadIdx.x; p < end; p += TILE_THREADS)
        move_particle<dimensions, shape>(patch, columns, p, corner, subdomain, step);
    __syncthreads();
    for (int n = (int)threadIdx.x; n < nodes; n += TILE_THREADS) {
        Point node = point_of(n, size);
        bool inside = find_on_grid(node, corner, subdomain.nodes, dimensions, shape_margin(shape));
        UNROLL
        for (int a = 0; a < AXES; a++)
            if (inside && patch[a * nodes + n] != 0)
                atomicAdd(&value_at(step.current[a], node), patch[a * nodes + n]);
    }
}

enum class Work { GATHER, ACCELERATE, MOVE };

template <int dimensions, int shape>
void launch_variant(const GpuParticles *particles, const Subdomain *subdomain, const GpuPush *step, Work work)
{
    bool fine = step->fine.data, moves = work == Work::MOVE;
    size_t bytes = moves ? AXES * sizeof(Real) : COMPONENTS * (fine ? sizeof(float) : sizeof(Real));
    bytes *= (size_t)volume_of(patch_size(dimensions, shape, moves ? 1 : 1 + fine, moves));
    const Launch tiles = {moves ? "moving particles" : "accelerating particles", particles->columns.gone,
                          TILE_THREADS, bytes};
    if (moves)
        launch(tiles, move_tile<dimensions, shape>, particles->columns, *subdomain, *step);
    else
        launch(tiles,
               fine ? accelerate_tile<dimensions, shape, true> : accelerate_tile<dimensions, shape, false>,
               particles->columns, *subdomain, *step, work == Work::GATHER);
}

using Variant = void(const GpuParticles *, const Subdomain *, const GpuPush *, Work);

template <int dimensions>
constexpr Variant *by_shape[MAX_SHAPE + 1] = {launch_variant<dimensions, 0>, launch_variant<dimensions, 1>,
                                              launch_variant<dimensions, 2>, launch_variant<dimensions, 3>,
                                              launch_variant<dimensions, 4>};

template <Work work>
void launch_tiles(GpuParticles *particles, const Subdomain *subdomain, const GpuPush *step)
{
    Variant *const *variants = subdomain->dimensions == 3   ? by_shape<3>
                               : subdomain->dimensions == 2 ? by_shape<2>
                                                            : by_shape<1>;
    variants[subdomain->shape](particles, subdomain, step, work);
}

} // namespace

void provide_pushes(ParticleKernels &device)
{
    device.gather = launch_tiles<Work::GATHER>;
    device.accelerate = launch_tiles<Work::ACCELERATE>;
    device.move = launch_tiles<Work::MOVE>;
}
