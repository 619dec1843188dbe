/* Depositing the charge of the few particles that come, leave or lie at the front, straight onto the grid. */
#include "libcore/backend/cuda/particles.cuh"

namespace
{

/* A filter's row, which travels with the launch. */
struct Seen {
    static constexpr int most = 256;
    int first, count;
    double weight[most];
};

__device__ bool is_lost(const double place[AXES], const Subdomain &subdomain)
{
    bool lost = false;
    UNROLL
    for (int a = 0; a < AXES; a++)
        lost |= has_axis(subdomain.dimensions, a) &&
                (place[a] < subdomain.exit[a][LOW] || place[a] >= subdomain.exit[a][HIGH]);
    return lost;
}

__global__ void deposit_slot(Columns columns, int first_slot, const __grid_constant__ Subdomain subdomain,
                             Rows density, Real factor, const __grid_constant__ Seen seen, bool of_lost)
{
    int64_t p = first_slot + item();
    if (p >= columns.slots || columns.tile[p] == columns.gone)
        return;
    Point corner = corner_of(columns.tile[p], subdomain);
    double place[AXES] = {};
    for (int a = 0; a < AXES; a++)
        place[a] = columns.value[POSITION + a] ? place_of(columns, p, corner, a) : 0;
    if (!isfinite(place[X] + place[Y] + place[Z]) || (of_lost && !is_lost(place, subdomain)) ||
        (seen.count && place[Z] < seen.first - PARTICLE_HALO))
        return;
    Footprint footprint = footprint_of_point();
    for (int a = 0; a < AXES; a++)
        if (columns.value[POSITION + a])
            footprint_spread(&footprint, a, subdomain.shape, (int)floor(place[a]),
                             (Real)(place[a] - floor(place[a])));
    if (seen.count)
        footprint_project(&footprint, seen.first, seen.count, seen.weight);
    factor *= charge_state_of(columns, p);
    const Point first = as_point(footprint.first), nodes = as_point(footprint.nodes);
    for (int n = 0; n < volume_of(nodes); n++) {
        Point step = point_of(n, nodes);
        atomicAdd(&value_at(density, first + step),
                  factor * columns.value[WEIGHT][p] * footprint.weight[X][step.at[X]] *
                      footprint.weight[Y][step.at[Y]] * footprint.weight[Z][step.at[Z]]);
    }
    if (of_lost)
        columns.tile[p] = columns.gone;
}

} // namespace

void deposit_slots(const Columns &columns, int first, const Subdomain &subdomain, const GpuDeposit &charge,
                   bool of_lost)
{
    int done = 0;
    do {
        Seen seen = {charge.first + done, min_int(Seen::most, charge.count - done), {}};
        for (int n = 0; n < seen.count; n++)
            seen.weight[n] = charge.seen[done++];
        launch(each("depositing charge", columns.slots - first), deposit_slot, columns, first, subdomain,
               charge.density, charge.factor, seen, of_lost);
    } while (done < charge.count);
}
