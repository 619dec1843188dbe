/* Warnings about set-ups that run, but not well. */
#pragma once

#include "libcore/state/state.h"

/* Whether the grid resolves a laser's wavelength and waist (m; a waist of 0 is a plane wave). */
void advise_on_laser(const Grid *grid, double wavelength, double waist);

/* Whether each cell that this tool has loaded got its charge. */
void advise_on_loading(const State *state);

/* Whether the grid resolves the plasma wavelength. */
void advise_on_plasma(const State *state);

/* Whether the time step resolves the laser and the plasma, and whether a run of `duration` (s) heats the
 * plasma. */
void advise_on_run(const State *state, double duration);

/* `lost` is the share of something that a cylinder's modes cannot hold. */
void advise_on_modes(double lost, const char *what, const Grid *grid);
