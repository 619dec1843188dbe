/* Simple loops over fields, with a thread for each point or row. */
#include "libcore/backend/cuda/module.cuh"

namespace
{

__global__ void combine_points(Rows to, bool adds, Real factor, Rows from, Point size)
{
    if (item() >= volume_of(size))
        return;
    Point point = point_of(item(), size);
    value_at(to, point) = (adds ? value_at(to, point) : 0) + (from.data ? factor * value_at(from, point) : 0);
}

void combine(Rows to, bool adds, Real factor, Rows from, const int size[AXES])
{
    launch(each("combining fields", volume_of(as_point(size))), combine_points, to, adds, factor, from,
           as_point(size));
}

Workspace packing;

size_t bytes_of(const int size[AXES])
{
    return sizeof(Real) * (size_t)volume_of(as_point(size));
}

Rows packed(const int size[AXES])
{
    return {(Real *)reserve(packing, bytes_of(size)), {(ptrdiff_t)size[Y] * size[Z], size[Z]}};
}

void pack(Real *values, Rows block, const int size[AXES])
{
    combine(packed(size), false, 1, block, size);
    (void)CHECK(cudaMemcpy(values, packing.memory, bytes_of(size), cudaMemcpyDeviceToHost));
}

void unpack(Rows block, bool adds, const Real *values, const int size[AXES])
{
    Rows staged = packed(size);
    if (CHECK(cudaMemcpy(staged.data, values, bytes_of(size), cudaMemcpyHostToDevice)))
        combine(block, adds, 1, staged, size);
}

/* A block goes along one row, and reads each stretch of it before it writes there. */
__global__ void shift_row(Rows field, Rows above, Point size)
{
    Point start = point_of(blockIdx.x, Point{{size.at[X], size.at[Y], 1}});
    Real *row = &value_at(field, start);
    for (int first = 0; first < size.at[Z]; first += BLOCK) {
        int z = first + (int)threadIdx.x;
        Real next = z + 1 < size.at[Z] ? row[z + 1] : above.data ? value_at(above, start) : 0;
        __syncthreads();
        if (z < size.at[Z])
            row[z] = next;
    }
}

void shift(Rows field, Rows above, const int size[AXES])
{
    launch({"shifting a field", (int64_t)size[X] * size[Y], BLOCK, 0}, shift_row, field, above,
           as_point(size));
}

/* They travel with the launch, so that nothing waits for a copy. */
struct Weights {
    static constexpr int most = 256;
    double value[most];
};

__global__ void contract_row(Rows plane, Rows field, Weights weights, Point size)
{
    Point face = {{size.at[X], size.at[Y], 1}};
    if (item() >= volume_of(face))
        return;
    Point start = point_of(item(), face);
    double sum = 0;
    for (int z = 0; z < size.at[Z]; z++)
        sum += weights.value[z] * (&value_at(field, start))[z];
    value_at(plane, start) += (Real)sum;
}

__global__ void spread_point(Rows plane, Rows field, Weights weights, Point size)
{
    if (item() >= volume_of(size))
        return;
    Point point = point_of(item(), size);
    value_at(field, point) +=
        (Real)(weights.value[point.at[Z]] * value_at(plane, {{point.at[X], point.at[Y], 0}}));
}

void weigh_rows(bool spreads, Rows plane, Rows field, const double *weight, const int size[AXES])
{
    for (int first = 0; first < size[Z]; first += Weights::most, field.data += Weights::most) {
        Point part = {{size[X], size[Y], min_int(Weights::most, size[Z] - first)}};
        Weights weights = {};
        for (int z = 0; z < part.at[Z]; z++)
            weights.value[z] = weight[first + z];
        launch(each("weighing rows", volume_of(part) / (spreads ? 1 : part.at[Z])),
               spreads ? spread_point : contract_row, plane, field, weights, part);
    }
}

/* On a short axis, several pairs share a point, so one thread takes them all. */
__global__ void pair_point(Rows face, Point size, HaloPairs pairs, bool folds)
{
    if (item() >= volume_of(size))
        return;
    Real *base = &value_at(face, point_of(item(), size));
    for (int n = 0; n < pairs.count; n++) {
        Real &halo = base[pairs.halo[n]], &inside = base[pairs.inside[n]];
        if (folds)
            inside += pairs.sign[n] * halo;
        halo = folds ? 0 : pairs.sign[n] * inside;
    }
}

void pair_halos(Rows face, const int size[AXES], const HaloPairs *pairs, bool folds)
{
    launch(each("pairing halos", volume_of(as_point(size))), pair_point, face, as_point(size), *pairs, folds);
}

__global__ void scatter_point(float *to, ptrdiff_t x_stride, ptrdiff_t y_stride, ptrdiff_t z_stride,
                              Rows from, Point size)
{
    if (item() >= volume_of(size))
        return;
    Point point = point_of(item(), size);
    to[point.at[X] * x_stride + point.at[Y] * y_stride + point.at[Z] * z_stride] =
        (float)value_at(from, point);
}

void scatter(float *to, const ptrdiff_t stride[AXES], Rows from, const int size[AXES])
{
    launch(each("supersampling", volume_of(as_point(size))), scatter_point, to, stride[X], stride[Y],
           stride[Z], from, as_point(size));
}

volatile int *wild;

__global__ void watch_point(volatile int *raised, Rows field, Point size, Real limit)
{
    if (item() < volume_of(size) && !(fabs(value_at(field, point_of(item(), size))) <= limit))
        *raised = 1;
}

void watch(Rows field, const int size[AXES], Real limit)
{
    launch(each("checking a field", volume_of(as_point(size))), watch_point, wild, field, as_point(size),
           limit);
}

} // namespace

void provide_fields(Gpu &device)
{
    wild = (int *)allocate_mapped(sizeof(int));
    device.combine = combine;
    device.pack = pack;
    device.unpack = unpack;
    device.shift = shift;
    device.contract = [](Rows plane, Rows field, const double *weight, const int *size) {
        weigh_rows(false, plane, field, weight, size);
    };
    device.spread = [](Rows field, Rows plane, const double *weight, const int *size) {
        weigh_rows(true, plane, field, weight, size);
    };
    device.pair_halos = pair_halos;
    device.scatter = scatter;
    device.watch = watch;
    device.is_alarmed = [] { return *wild != 0; };
}
