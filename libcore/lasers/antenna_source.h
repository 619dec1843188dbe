/* Setting up an antenna for a pulse. */
#pragma once

#include "libcore/lasers/laser.h"

typedef struct {
    PulseMeasures pulse;
    double inside;      /* the fraction of its energy that crosses the antenna inside the box */
    double passed;      /* the fraction that has crossed already */
    double ideal_width; /* m: that of the antenna in a box with room for it */
} Emission;

/* Makes an antenna about the node nearest to `position` (m), or as near as the box allows. If `at_once`, the
 * pulse's centre counts for nothing: it is wherever lets the emission start now. */
Status emission_plan(Antenna *antenna, Emission *emission, const Laser *laser, const State *state,
                     double position, bool at_once);
