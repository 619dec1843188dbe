/* The particles of a species on a GPU. Its tiles are then only where they wait on their way there or back. */
#pragma once

#include "libcore/particles/species.h"

/* Moves the particles to the GPU, and releases that memory again. */
Status gpu_particles_create(Species *species, const Grid *grid, int shape);
void gpu_particles_free(Species *species, const Grid *grid);

/* Copies the particles into the tiles, which must be emptied before the next step. */
Status gpu_particles_fetch(Species *species, const Grid *grid, int shape);
