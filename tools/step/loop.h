/* The loop of a run: it takes steps, writes what is due, and stops when it must. */
#pragma once

#include "libcore/step/step.h"
#include "tools/step/record.h"
#include "tools/step/stop.h"

/* Goes on to the recorder's last step. If it has to stop early, `*stopped` gets a message. After a failure it
 * leaves the last good state where a stop would have, and the simulation is then good only for freeing. */
Status loop_run(char **stopped, Simulation *simulation, Recorder *recorder, Stop stop);
