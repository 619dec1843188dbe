/* How much of what is loaded the azimuthal modes of a cylinder cannot hold. */
#pragma once

#include "libcore/state/state.h"

/* Sums of squares: of all, and of what lies in the modes beyond the grid's. */
typedef struct {
    double all, lost;
} ModeContent;

/* The azimuths at which a ring is sampled, evenly from θ = 0. */
int mode_content_azimuths(const Grid *grid);

enum { MAX_AZIMUTHS = 2 * MAX_MODES + 12 };

/* Adds a ring of such samples with a weight, and gives the amplitude of each harmonic that the grid has. */
void mode_content_add(ModeContent *content, double amplitude[MAX_HARMONICS], const double *samples,
                      double weight, const Grid *grid);

static inline double mode_content_share(ModeContent content)
{
    return content.all > 0 ? fmax(0, content.lost / content.all) : 0;
}

/* Of a plasma's profile and map, within the box. */
Status plasma_mode_content(ModeContent *content, const Species *species, const State *state);

/* Of a bunch's charge, on the scale of its own width, less what its sampling noise gives. All ranks call it.
 */
ModeContent bunch_mode_content(const Species *species, const Grid *grid);
