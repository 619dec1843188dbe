/* Rows of numbers picked from a state: its nodes, or the particles of a species. */
#pragma once

#include "libcore/analysis/mirror.h"
#include "libcore/analysis/slice.h"

/* Takes NULL once the rows are sure to come, and then each row, in SI. */
typedef Status RowSink(void *context, const double *row);

/* Gives a row for each node that the cut keeps, also in the images in `mirrors`: the positions on the axes
 * that are present, and then the parts. Here the cut's formula sees Ex ... Bz. */
Status select_nodes(RowSink *sink, void *context, const State *state, const Cut *cut, Mirrors mirrors,
                    const Part *parts, int count);

/* The same for particles, in the order of their ids. A row has the positions, and then particle_variables. */
Status select_particles(RowSink *sink, void *context, const State *state, const Species *species,
                        const Cut *cut, Mirrors mirrors);
