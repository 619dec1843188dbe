/* Putting a frame of the laboratory together from its records. */
#pragma once

#include "libcore/boost/record.h"

/* Gives the records of a frame, from the last to the first. */
typedef Status RecordSource(Record *record, void *context);

/* Makes a view on the grid that a run without a boost would have, with what the records hold. It is a slice,
 * or for a cylinder a destaggered view, which is far smaller. Its slice has the centroid in either case. */
Status frame_assemble(State *view, const RecordLayout *layout, int64_t frame, const State *state,
                      RecordSource *source, void *context);

/* The same without records, so that everything is zero. */
Status frame_outline(State *view, const RecordLayout *layout, int64_t frame, const State *state);
