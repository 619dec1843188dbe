/* The parts of a frame. netCDF wants every variable defined before any is written, so writing takes two
 * passes. */
#pragma once

#include "formats/netcdf/dataset.h"
#include "formats/netcdf/variable.h"
#include "formats/spool/collection.h"

typedef enum { READ, DEFINE, WRITE } Pass;

/* The coordinates, whose attributes hold the grid and the order of the differences. */
void transfer_axes(Dataset *dataset, State *state, Pass pass);

void transfer_matrices(Dataset *dataset, State *state, Pass pass);

/* The six components, the background and the PML's memory. They are allocated before they are read. */
void transfer_fields(Dataset *dataset, State *state, Pass pass);

/* Whether the six components have the grid's shape. It is to be known before they are allocated. */
void check_components(Dataset *dataset, const State *state);

void transfer_antennas(Dataset *dataset, State *state, Pass pass);

/* These three do nothing unless the state is boosted. The first tells that, and needs the axes. */
void transfer_boost(Dataset *dataset, State *state, Pass pass);
void transfer_waiting(Dataset *dataset, Species *species, const State *state, Pass pass);
void transfer_collection(Dataset *dataset, Collection *collection, const State *state, Pass pass);

/* All ranks call it before they write a collection. */
Status collection_measure(Collection *collection, const State *state);

void variable_add_axis(Dataset *dataset, Variable *variable, const State *state, int axis, bool half);

/* A nameless variable on the grid. Along the axis `layered`, it has only the absorbing layers. */
Variable grid_variable(Dataset *dataset, const State *state, Stagger stagger, int layered);

/* This rank's block of a variable, which lies from `start` on. */
void transfer_block(Dataset *dataset, Variable *variable, const Field *field, const int start[AXES],
                    Pass pass);

/* The same for a block that a slice may lack. */
void transfer_if_kept(Dataset *dataset, Variable *variable, Field *block, const State *state, Pass pass);

/* A species but for its particles. Returns NAME_species, which holds its place in the state. */
Variable transfer_description(Dataset *dataset, Species *species, const State *state, Pass pass);

void transfer_density_map(Dataset *dataset, Species *species, Pass pass);

/* A position that does not convert to m and back exactly is also stored in cells. */
static inline bool stores_cells(const Grid *grid, int axis)
{
    return axis != Z && (axis_is_stretched(&grid->axis[axis]) || grid_is_cylindrical(grid));
}

void species_read_all(Dataset *dataset, State *state);
void species_write_all(Dataset *dataset, State *state, Pass pass);

/* NAME_id, on the dimension NAME_particle. A species without particles has one stand-in, of weight 0 and id
 * -1, because netCDF has no empty arrays. */
Variable species_id_variable(Dataset *dataset, const Species *species);

enum { STAND_IN_ID = -1 };

/* The first has boosted states, and the densities in the frames of a boosted cylinder. */
enum { BOOST_VERSION = 5, IONISATION_VERSION = 6 };

/* Of a dataset that is being read. */
int stored_version(Dataset *dataset);

/* The oldest format version whose readers understand each part. */
int antennas_format_version(const State *state);
int recipe_format_version(const Recipe *recipe);
int map_format_version(const DensityMap *map);
