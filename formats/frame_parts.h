/* The parts of a frame. netCDF wants every variable defined before any is written, so writing takes two
 * passes. */
#pragma once

#include "formats/dataset.h"
#include "libcore/state/state.h"

typedef enum { READ, DEFINE, WRITE } Pass;

/* The coordinates, whose attributes hold the grid and the order of the differences. */
void transfer_axes(Dataset *dataset, State *state, Pass pass);

void transfer_matrices(Dataset *dataset, State *state, Pass pass);

/* The six components, the background and the absorber's memory. They are allocated before they are read. */
void transfer_fields(Dataset *dataset, State *state, Pass pass);

void species_read_all(Dataset *dataset, State *state);
void species_write_all(Dataset *dataset, State *state, Pass pass);

/* NAME_id, on the dimension NAME_particle. A species without particles has one stand-in, of weight 0 and id
 * -1, because netCDF has no empty arrays. */
Variable species_id_variable(Dataset *dataset, const Species *species);

enum { STAND_IN_ID = -1 };
