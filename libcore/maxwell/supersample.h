/* The fields on a grid twice as fine, for the particles to gather from. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

/* The six components of each node side by side, in single precision, with PARTICLE_HALO nodes past each end.
 */
typedef struct {
    float *memory, *data;
    const Backend *backend;
    int size[AXES];
    ptrdiff_t stride[AXES];
} FineFields;

Status fine_fields_create(FineFields *fine, const Grid *grid);
double fine_fields_bytes(const Grid *grid);
void fine_fields_free(FineFields *fine);

void fields_to_fine(const FineFields *fine, const Field field[COMPONENTS], const Grid *grid,
                    const Operators *operators, const Field scratch[AXES]);
