/* A plasma's density from a file: a table, a netCDF variable or an openPMD mesh. */
#pragma once

#include "formats/netcdf/dataset.h"
#include "formats/text/quantity.h"
#include "libcore/particles/density_map.h"

typedef struct {
    DensityMap map; /* in the file's own units */
    Quantity length_unit[AXES];
    Quantity density_unit; /* not given if the values are factors */
    bool is_table;         /* and along z alone */
    bool is_charge;        /* the densities are of elementary charges, and not of particles */
    bool may_be_factor; /* the unit is only part of a name, as in n/nc, so a given density may replace it */
    const char *wanted; /* the column, variable or mesh that the user has named, or NULL */
    char *remark;       /* what was assumed or changed, for a warning; NULL if nothing was */
} DensityFile;

/* `path` may end in :NAME, to choose among several densities. It must outlive `density`. */
Status density_file_read(DensityFile *density, const char *path);
void density_file_free(DensityFile *density);

/* Gives the map in m, and as factors. If the file has densities, these are factors on `*highest` (m⁻³). */
Status density_file_copy(DensityMap *map, double *highest, const DensityFile *density, double wavelength);

/* What the readers share. They leave each axis rising or falling. */
Status density_table_read(DensityFile *density, FILE *file);
Status density_map_read(DensityFile *density, Dataset *dataset);
Status density_mesh_read(DensityFile *density, const char *path);

/* Sets the unit of the values, unless it is that of a plain number. */
Status density_unit_parse(DensityFile *density, const char *unit);

/* No plasma is this long in m, and no factor this large: such numbers lack their unit. */
#define LONGEST_PLAIN 0.1
#define LARGEST_FACTOR 1e6

/* A measured density may dip below zero by this fraction of its peak. */
#define DEEPEST_NOISE 0.1
