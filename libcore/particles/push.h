/* One pass over a tile's particles: gather, push, move and deposit. */
#pragma once

#include "libcore/base/cpu.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/patch.h"
#include "libcore/particles/tile.h"

/* The constants of the pass, in the solver's units. */
typedef struct {
    Real charge;
    Real kick;          /* q/m times half the time that the momenta advance by */
    Real courant[AXES]; /* c·dt in cells, at most 1 */
    TileAxis axis[AXES];
    float dither;
    Pusher pusher;
    PushBoost boost;
    bool gathers, deposits;
    const Real *external[COMPONENTS]; /* a field to add at each particle, or NULL */
    const Real *charge_state;         /* a factor on the charge of each, or NULL */
    const Triple *detour;             /* a velocity to add to each for this move alone, or NULL */
    Real *gathered[COMPONENTS]; /* if these are set, the pass only leaves the fields at the particles here */
} Push;

/* Reads the patch's fields and adds to its current. Particles may end up to a cell outside the tile. */
typedef void TilePush(const Tile *tile, const Patch *patch, const Push *push);
DECLARE_KERNEL(TilePush, tile_push);
