/* The time step. */
#pragma once

#include "libcore/step/simulation.h"

/* Advances fields and particles by one time step. */
Status step_advance(Simulation *simulation);
