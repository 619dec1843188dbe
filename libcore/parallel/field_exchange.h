/* Blocks of fields on their way between ranks. Memory that cannot be had here ends the run. */
#pragma once

#include "libcore/grid/bricks.h"
#include "libcore/parallel/domain.h"

Status field_exchange_create(Domain *domain);
void field_exchange_free(Domain *domain);

/* Gives back the memory of messages, after some that were large. */
void field_exchange_trim(const Domain *domain);

/* Sends the points of a view, which are copied at once. An empty one is no message. */
void field_send(const Domain *domain, int rank, Field block);

/* The values replace the view's, or are added to them, by the time that field_exchange_finish returns. */
void field_receive(const Domain *domain, int rank, Field block, bool adds);
void field_exchange_finish(const Domain *domain);

/* The points of a field that lie just beyond this rank's part, on each side of a split axis. Beyond a wall
 * they are finite, and mean nothing. */
typedef struct Ghosts {
    int start; /* of this rank's part */
    bool has_neighbour[SIDES];
    Field side[SIDES];
} Ghosts;

enum { GHOST_SLOTS = 2 };

/* Sends for `low` and `high` points on the two sides. They are there after field_exchange_finish, and stay
 * until the slot is used again. Returns NULL if the axis is not split. */
const Ghosts *ghosts_request(const Field *field, const Grid *grid, int axis, int low, int high, int slot);

static inline void ghosts_await(const Grid *grid)
{
    if (grid->domain)
        field_exchange_finish(grid->domain);
}

/* field_shift, with the next rank's values coming in at the top. */
void shift_across_ranks(const Field *field, const Grid *grid);

/* Gives a field that spans a split axis the points that `cut` will give to this rank. */
Status field_recut(Field *field, const Grid *grid, int axis, bool half, const int *cut);
