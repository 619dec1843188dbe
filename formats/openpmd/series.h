/* Finding an iteration in an openPMD series, whether it is file-, group- or variable-based. */
#pragma once

#include "formats/openpmd/hdf.h"

/* The file with the highest iteration, if the name in `pattern` has %T or %06T and no file is called so.
 * Otherwise `pattern` itself. The caller frees `*path`. */
Status openpmd_last_file(char **path, const char *pattern);

typedef struct {
    HdfText path;      /* of its group */
    HdfText particles; /* of their group, within it */
    bool is_last;
} Iteration;

/* The last iteration of a file that has this species or, failing that or with NULL, any. */
Iteration openpmd_find_particles(Hdf *hdf, const char *species);
