/* Banded products, and the stages of a propagator that are sums of them. A block makes a tile of the result,
 * and passes the input of each term through its shared memory, as many taps at a time as fit there. */
#include "libcore/backend/cuda/module.cuh"

namespace
{

constexpr int PER_THREAD = 8, TILE_POINTS = PER_THREAD * BLOCK, STAGED = 2 * TILE_POINTS;

/* A warp lies along z, so its loads and stores are whole lines. */
template <int dimensions> INLINE Point tile_size()
{
    return dimensions == 3   ? Point{{8, 8, 32}}
           : dimensions == 2 ? Point{{32, 1, 64}}
                             : Point{{1, 1, TILE_POINTS}};
}

template <int dimensions> INLINE Point tile_counts(const int size[AXES])
{
    const Point tile = tile_size<dimensions>();
    return {{divide_up(size[X], tile.at[X]), divide_up(size[Y], tile.at[Y]), divide_up(size[Z], tile.at[Z])}};
}

/* This thread's n-th point of a tile. */
template <int dimensions> __device__ Point own_point(int n)
{
    return point_of(threadIdx.x + (unsigned)n * BLOCK, tile_size<dimensions>());
}

/* Beyond the ends, a periodic axis wraps and a split one has its ghosts. Else the weight is 0. */
template <int axis> __device__ Real input_at(const StencilTerm &term, const int size[AXES], Point point)
{
    UNROLL
    for (int a = 0; a < AXES; a++)
        if (a != axis && point.at[a] >= size[a])
            return 0;
    int &at = point.at[axis];
    if (term.wraps && (at < 0 || at >= term.points))
        at = (at % term.points + term.points) % term.points;
    if (at >= 0 && at < term.points)
        return value_at(term.in, point);
    if (at < 0)
        return (at += term.depth[LOW]) >= 0 ? value_at(term.ghost[LOW], point) : 0;
    return (at -= term.points) < term.depth[HIGH] ? value_at(term.ghost[HIGH], point) : 0;
}

template <int dimensions, int axis>
__device__ void multiply(Real product[PER_THREAD], const StencilTerm &term, const int size[AXES],
                         Point corner)
{
    Real *staged = shared_memory<Real>();
    Point room = tile_size<dimensions>();
    const int length = room.at[axis], at_once = length + 1;
    room.at[axis] *= STAGED / TILE_POINTS;
    const Rows window = {staged, {room.at[Y] * room.at[Z], room.at[Z]}};
    const int stride = axis == Z ? 1 : (int)window.stride[axis % Z];
    for (int done = 0; done < term.width; done += at_once) {
        int taps = min_int(at_once, term.width - done);
        Point start = corner;
        start.at[axis] += term.first + done;
        __syncthreads();
        for (unsigned n = threadIdx.x; n < STAGED; n += BLOCK) {
            Point point = point_of(n, room);
            if (point.at[axis] < length + taps - 1)
                staged[n] = input_at<axis>(term, size, start + point);
        }
        __syncthreads();
        for (int tap = 0; tap < taps; tap++) {
            const Real *weight = term.weights + (ptrdiff_t)(done + tap) * term.rows + term.start;
            UNROLL
            for (int n = 0; n < PER_THREAD; n++) {
                Point point = own_point<dimensions>(n);
                product[n] += weight[min_int(corner.at[axis] + point.at[axis], size[axis] - 1)] *
                              (&value_at(window, point))[tap * stride];
            }
        }
    }
}

INLINE bool is_inside(Point point, const int size[AXES])
{
    return point.at[X] < size[X] && point.at[Y] < size[Y] && point.at[Z] < size[Z];
}

/* What a layer leaves of a term at a point, whose memory it advances. libcore/maxwell/pml.h has the
 * equations. */
template <int axis>
__device__ Real absorb(Real rate, const StencilTerm &term, const StencilSum &sum, Point point)
{
    int high = sum.size[axis] - term.layer[HIGH];
    if (point.at[axis] >= term.layer[LOW] && point.at[axis] < high)
        return rate;
    Real driven = axis == Z && sum.current.data ? sum.source * value_at(sum.current, point) : 0;
    point.at[axis] -= point.at[axis] < high ? 0 : high - term.layer[LOW];
    rate = absorbed_term(rate, value_at(term.memory_in, point), term.gain[point.at[axis]],
                         term.loss[point.at[axis]]);
    value_at(term.memory_out, point) = advanced(value_at(term.memory_base, point), sum.step, rate - driven);
    return rate;
}

template <int dimensions, int axis>
__device__ void add_term(Real rate[PER_THREAD], const StencilTerm &term, const StencilSum &sum, Point corner)
{
    Real product[PER_THREAD] = {};
    multiply<dimensions, axis>(product, term, sum.size, corner);
    UNROLL
    for (int n = 0; n < PER_THREAD; n++) {
        Point point = corner + own_point<dimensions>(n);
        if (is_inside(point, sum.size))
            rate[n] += absorb<axis>(term.factor * product[n], term, sum, point);
    }
}

template <int dimensions>
__global__ void __launch_bounds__(BLOCK, 1) sum_tile(const __grid_constant__ StencilSum sum)
{
    Point corner = point_of(blockIdx.x, tile_counts<dimensions>(sum.size));
    UNROLL
    for (int a = 0; a < AXES; a++)
        corner.at[a] *= tile_size<dimensions>().at[a];
    Real rate[PER_THREAD] = {};
    for (int t = 0; t < sum.terms; t++) {
        const StencilTerm &term = sum.term[t];
        if (term.axis == X)
            add_term<dimensions, X>(rate, term, sum, corner);
        else if (term.axis == Y)
            add_term<dimensions, Y>(rate, term, sum, corner);
        else
            add_term<dimensions, Z>(rate, term, sum, corner);
    }
    UNROLL
    for (int n = 0; n < PER_THREAD; n++) {
        Point point = corner + own_point<dimensions>(n);
        if (!is_inside(point, sum.size))
            continue;
        Real driven = sum.current.data ? sum.source * value_at(sum.current, point) : 0;
        value_at(sum.out, point) =
            advanced(sum.base.data ? value_at(sum.base, point) : 0, sum.step, rate[n] - driven);
    }
}

template <int dimensions> void launch_sum(const StencilSum *sum)
{
    launch({"a banded product", volume_of(tile_counts<dimensions>(sum->size)), BLOCK, sizeof(Real) * STAGED},
           sum_tile<dimensions>, *sum);
}

} // namespace

void provide_stencils(Gpu &device)
{
    device.sum = [](const StencilSum *sum) {
        (sum->size[Y] > 1 ? launch_sum<3> : sum->size[X] > 1 ? launch_sum<2> : launch_sum<1>)(sum);
    };
}
