/* Taking the record of a frame from the plane that is at its time. */
#pragma once

#include "libcore/boost/record.h"
#include "libcore/particles/migrate.h"

/* The memory that this works in. */
typedef struct {
    Grid plane;
    Field sum; /* on the state's back end */
    Real *packed;
    Field field[COMPONENTS], density, scratch[2];
    SendBuffer near;
    Record shared; /* what the ranks add up */
    Record events, record;
} Screen;

/* For the grid of the state that is advanced. It serves any cuts between ranks. */
Status screen_create(Screen *screen, const Grid *grid);
void screen_free(Screen *screen);

/* Makes the screen's `record` that of a frame at this step. All ranks call it, and rank 0 gets all of it. */
Status screen_record(Screen *screen, const RecordLayout *layout, int64_t frame, const State *state);

/* The laboratory's time at which a particle has the momentum of its event, which is half a step back. */
double event_momentum_time(const struct Event *event, const State *state);
