/* How light enters a boosted frame. At one time of that frame a pulse is many Rayleigh lengths long, so it
 * comes from an antenna.
 *
 * The antenna for the light in the box moves so that it is always at one time of the laboratory, just before
 * the start. It thus plays back the state's fields from the front to the rear, traced back by that little
 * time. */
#pragma once

#include "libcore/boost/light.h"

/* Creates an antenna on the whole plane of a boosted grid. `lost` gets the share of the state's field energy
 * that it cannot send, because that does not go along +z closely enough, or is not resolved. */
Status light_make_antenna(Antenna *antenna, double *lost, const LightWaves *waves, const State *laboratory,
                          const Grid *boosted);
