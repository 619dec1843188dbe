/* Rows of numbers picked from a state: its nodes, or the particles of a species. */
#pragma once

#include "libcore/analysis/slice.h"

/* Takes NULL once the rows are sure to come, and then each row, in SI. */
typedef Status RowSink(void *context, const double *row);

/* Gives a row for each node where the formula, in Ex ... Bz, is not 0: the positions on the axes that are
 * present, and then the parts. `where` may be NULL. */
Status select_nodes(RowSink *sink, void *context, const State *state, const NodeRange *range,
                    const Part *parts, int count, const char *where);

/* The same for particles, in the order of their ids. A row has the positions, and then particle_variables. */
Status select_particles(RowSink *sink, void *context, const State *state, const Species *species, int stride,
                        const char *where);
