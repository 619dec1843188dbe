/* Setting up an antenna for a pulse. */
#pragma once

#include "libcore/sources/laser.h"

typedef struct {
    double energy; /* of the whole pulse, as laser_fill gives it */
    double inside; /* the share of it that crosses the antenna inside the box */
    double passed; /* the share that has crossed already */
} Emission;

/* Makes an antenna on the node nearest to `position` (m). If `at_once`, the pulse's centre counts for
 * nothing: it is wherever lets the emission start now. */
Status emission_plan(Antenna *antenna, Emission *emission, const Laser *laser, const State *state,
                     double position, bool at_once);
