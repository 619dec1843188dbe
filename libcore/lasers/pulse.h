/* A laser pulse, taken apart into plane waves. */
#pragma once

#include "libcore/lasers/laser.h"

/* It must stay where it was created. */
typedef struct {
    const Laser *laser;
    Grid cartesian; /* that of the waves: the state's, or the box around a cylinder */
    Waves waves;
    EnvelopeModes modes;
} Pulse;

/* How far the pulse reaches from its centre, when that is `travel` (m) from the focus. */
Reach pulse_reach(const Laser *laser, double travel);

/* For a pulse that lies within `extent` (m). The caller sets the band of the waves. */
Status pulse_create(Pulse *pulse, const Laser *laser, const Grid *grid, const Scheme *scheme,
                    double extent[AXES][SIDES]);
void pulse_free(Pulse *pulse);

/* The cross-section that its energy is counted in: a period of the waves, or for a plane wave the box. */
double pulse_area(const Pulse *pulse);
