/* SDDS, the format of elegant: a header of namelists, and then pages of parameters and rows, as text or
 * binary.
 */
#pragma once

#include "libcore/base/status.h"

#include <stddef.h>

typedef char SddsText[128];

/* A parameter or a column. */
typedef struct {
    SddsText name, units;
    bool is_column, fixed; /* a fixed parameter has its value in the header */
    int type;
    double value;   /* of a parameter, on the present page; NaN for a string */
    double *values; /* of a column; the same */
} SddsField;

typedef struct {
    const char *next, *end;
    SddsField *fields;
    int field_count;
    bool binary, big_endian, column_major, no_row_counts;
    size_t rows; /* of the present page */
} Sdds;

bool sdds_is_one(const char *bytes, size_t size);

/* Reads the header. The bytes must last as long as `sdds`. */
Status sdds_open(Sdds *sdds, const char *bytes, size_t size);

/* Reads the next page, if `found`. */
Status sdds_read_page(Sdds *sdds, bool *found);

/* NULL if there is none. */
const SddsField *sdds_field(const Sdds *sdds, const char *name, bool is_column);

void sdds_free(Sdds *sdds);
