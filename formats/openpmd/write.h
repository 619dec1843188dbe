/* openPMD 1.1 over HDF5. */
#pragma once

#include "formats/openpmd/hdf.h"
#include "libcore/analysis/mirror.h"
#include "libcore/state/state.h"

/* What a file of a series says of itself. */
typedef struct {
    const char *pattern; /* its name, without folders and with %T for the step */
    const char *version, *history;
} Series;

/* Writes a state as one iteration, with the ED-PIC extension, and with its images in `mirrors`. */
Status openpmd_write(const char *path, const State *state, Mirrors mirrors, const Series *series);

/* Whether the ids are small enough for the offsets that set species and images apart. */
bool openpmd_ids_fit(const State *state, Mirrors mirrors);

/* Its two halves. */
void openpmd_add_meshes(Hdf *hdf, hid_t iteration, const State *state, Mirrors mirrors);
void openpmd_add_particles(Hdf *hdf, hid_t iteration, const State *state, Mirrors mirrors);

/* A name that the standard allows, and that the group does not have yet. */
void openpmd_name(HdfText name, hid_t group, const char *stem, const char *suffix);

/* What every record has. `powers` are those of length, mass, time and current in its unit. */
void openpmd_describe(Hdf *hdf, hid_t record, const int powers[4], double time_offset);

/* Opens what the last iteration has under the root's attribute `path_name`, such as meshesPath. */
hid_t openpmd_open_last(Hdf *hdf, const char *path_name);
