/* The parts of a GPU's back end. */
#pragma once

#include "libcore/backend/gpu/kernels.h"

extern const FieldLoops gpu_field_loops;
extern const StencilLoops gpu_stencil_loops;
extern const ParticleLoops gpu_particle_loops;
extern const StateTransfers gpu_state_transfers;

/* That of a grid or a field. */
#define GPU_OF(holder) ((holder)->backend->gpu)

/* Without data for NULL. */
static inline Rows field_rows(const Field *field)
{
    return field ? (Rows){field->data, {field->stride[X], field->stride[Y]}} : (Rows){0};
}
