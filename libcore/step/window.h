/* The moving window. The grid follows it along z, a whole cell at a time. */
#pragma once

#include "libcore/loading/plasma.h"
#include "libcore/step/gauss_correction.h"

typedef struct {
    State *state;
    PlasmaLoader *loaders; /* one per species */
    int loader_count;
    GaussCorrection gauss_correction;
} Window;

/* Fails if the window would leave an antenna behind that still emits. A boosted state was checked before its
 * boost. */
Status window_check_antennas(const State *state, double duration);

/* Fails if the state has a window that cannot move for `duration` (s). The state must outlive it. */
Status window_create(Window *window, State *state, double duration);
void window_free(Window *window);

/* About how many more particles the box will hold on the way. */
double window_expected(const Window *window, double duration);

/* Lets the window run for one time step, and loads the plasma that it meets. */
Status window_move(const Window *window);
