/* Field ionisation on the device. A thread takes an ion. */
#include "libcore/backend/cuda/particles.cuh"

namespace
{

int *counts; /* by level */

__device__ Exposure exposure_at(const Columns &ions, int64_t p, const Subdomain &subdomain,
                                const GpuExposure &move)
{
    Real z = (Real)place_of(ions, p, corner_of(ions.tile[p], subdomain), Z);
    return exposure_of(triple_at(ions.value + MOMENTUM, p), z, triple_at(ions.gathered + EX, p),
                       triple_at(ions.gathered + BX, p), move.boost, move.dt);
}

__global__ void ionise_slot(const __grid_constant__ Columns ions, Real *former,
                            const __grid_constant__ Ionisable kind,
                            const __grid_constant__ Subdomain subdomain, GpuExposure move, int *freed)
{
    int64_t p = item();
    if (p >= ions.slots || ions.tile[p] == ions.gone)
        return;
    const Exposure exposure = exposure_at(ions, p, subdomain, move);
    former[p] = ions.value[CHARGE_STATE][p];
    int charge = charge_after(&kind, (int)former[p], &exposure, ions.id[p], move.number);
    ions.value[CHARGE_STATE][p] = (Real)charge;
    for (int level = (int)former[p]; level < charge; level++)
        atomicAdd(freed + level, 1);
}

void ionise(GpuParticles *ions, const Subdomain *subdomain, const Ionisable *kind, const GpuExposure *move,
            int freed[HEAVIEST_ELEMENT])
{
    const size_t bytes = sizeof(int) * HEAVIEST_ELEMENT;
    memset(freed, 0, bytes);
    (void)CHECK(cudaMemsetAsync(counts, 0, bytes));
    launch(each("ionising", ions->columns.slots), ionise_slot, ions->columns, ions->spare_value, *kind,
           *subdomain, *move, counts);
    (void)CHECK(cudaMemcpy(freed, counts, bytes, cudaMemcpyDeviceToHost));
}

__global__ void emit_from_slot(const __grid_constant__ Columns newborn, int *emitted,
                               const __grid_constant__ Columns ions, const Real *former,
                               const __grid_constant__ Ionisable kind, int species,
                               const __grid_constant__ Subdomain subdomain, GpuExposure move)
{
    int64_t p = item();
    if (p >= ions.slots || ions.tile[p] == ions.gone)
        return;
    for (int level = (int)former[p]; level < (int)ions.value[CHARGE_STATE][p]; level++) {
        if (kind.electrons[level] != species)
            continue;
        const Exposure exposure = exposure_at(ions, p, subdomain, move);
        const Triple detour = detour_velocity(triple_at(ions.value + MOMENTUM, p),
                                              tunnel_exit(&kind.level[level], &exposure), move.dt);
        int64_t slot = newborn.slots + atomicAdd(emitted, 1);
        copy_slot(newborn, slot, ions, p);
        newborn.id[slot] = freed_id(&kind, ions.id[p], level);
        newborn.value[DETOUR + X][slot] = detour.x;
        newborn.value[DETOUR + Y][slot] = detour.y;
        newborn.value[DETOUR + Z][slot] = detour.z;
    }
}

void emit(GpuParticles *newborn, int count, int species, const GpuParticles *ions, const Subdomain *subdomain,
          const Ionisable *kind, const GpuExposure *move)
{
    make_room(newborn, (int64_t)newborn->columns.slots + count);
    if (!CHECK(cudaMemsetAsync(counts, 0, sizeof(int))))
        return;
    launch(each("freeing electrons", ions->columns.slots), emit_from_slot, newborn->columns, counts,
           ions->columns, ions->spare_value, *kind, species, *subdomain, *move);
    newborn->subdomain = *subdomain;
    newborn->columns.slots += count;
    newborn->added += count;
}

} // namespace

void provide_ionisation(ParticleKernels &device)
{
    counts = (int *)allocate(sizeof(int) * HEAVIEST_ELEMENT);
    device.ionise = ionise;
    device.emit = emit;
}
