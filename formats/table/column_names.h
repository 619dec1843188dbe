/* What the name of a column says: which quantity it holds, and perhaps its unit, as in z/mm or ne_cm3. */
#pragma once

#include "formats/table/read.h"

/* The first seven are in the order of a particle's columns. */
typedef enum {
    MEANS_X,
    MEANS_Y,
    MEANS_Z,
    MEANS_UX,
    MEANS_UY,
    MEANS_UZ,
    MEANS_WEIGHT,
    MEANS_PX,
    MEANS_PY,
    MEANS_PZ,
    MEANS_R,
    MEANS_POSITION, /* along an axis that it does not name */
    MEANS_DENSITY,
    MEANS_LABEL, /* an id, an index, a step or a time */
    MEANS_UNKNOWN
} Meaning;

typedef struct {
    Meaning meaning;
    CellText unit; /* what follows the name without brackets; empty if nothing does */
} ColumnName;

ColumnName column_name_read(const char *name);

/* The column with this meaning, or -1. Of several, the one called `symbol` counts; without one they are an
 * error. The density has no single symbol, and takes NULL. */
Status text_table_find_meaning(int *column, const TextTable *text_table, Meaning meaning, const char *symbol);

/* The unit of a column, whether it stands in the name, in brackets, in a row or in a comment. */
Status text_table_unit(CellText unit, const TextTable *text_table, int column);

/* The same for a position. If it has none, a remark above the table such as "positions in mm" is an error. */
Status text_table_length_unit(CellText unit, const TextTable *text_table, int column);

/* Whether a text is a power of ten, such as 1e18 or ×10¹⁸. */
bool is_scale(const char *text);

/* Whether a text is the unit of ux, uy and uz. */
bool is_mc(const char *text);

/* Whether a text says that there is no unit: it is empty, or 1, - or a.u., for example. */
bool is_no_unit(const char *text);
