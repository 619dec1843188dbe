/* Rows of numbers picked from a state: its nodes, or the particles of a species. */
#pragma once

#include "libcore/state/state.h"

enum { MAX_KEPT = 16 };

/* Takes one row, in SI. */
typedef void RowSink(void *context, const double *row);

/* The nodes inside the absorbing layers that are wanted. */
typedef struct {
    int first[AXES], count[AXES], stride[AXES];
} NodeRange;

/* `at` is a position in m, of which the nearest node is taken, or NaN for the whole axis. */
Status node_range(NodeRange *range, const Grid *grid, const double at[AXES], const int stride[AXES]);

/* A field on the nodes, and the SI value of its unit. */
typedef struct {
    const Field *field;
    double unit;
} NodeColumn;

/* Gives a row for each node of a view where the formula, in Ex ... Bz, is not 0: the positions on the axes
 * that are present, and then the columns. `where` may be NULL. */
Status select_nodes(RowSink *sink, void *context, const State *view, const NodeRange *range,
                    const NodeColumn *columns, int count, const char *where);

/* What a formula sees of a particle beside its position. It ends with NULL. */
extern const char *const particle_variables[];

/* The same for particles, in the order of their ids. A row has the positions, and then those variables. */
Status select_particles(RowSink *sink, void *context, const State *state, const Species *species, int stride,
                        const char *where);
