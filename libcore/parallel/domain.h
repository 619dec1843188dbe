/* A grid that ranks share: it is cut into slabs along z, and those into columns along x. Whatever takes such
 * a grid and needs values from beyond its own part must be called by all ranks. */
#pragma once

#include "libcore/grid/grid.h"
#include "libcore/parallel/communicator.h"

/* The fewest nodes of a part along an axis: at its low end, at its high end, and anywhere. */
typedef struct {
    int end[SIDES], inner;
    int wanted; /* along z: rather than make thinner slabs, x is cut too */
} Thickness;

typedef struct Domain {
    const Communicator *comm;
    int parts[AXES], place[AXES]; /* along each axis: their number, and which is this rank's */
    int *cut[AXES];               /* part n has the nodes from cut[n] up to cut[n + 1] */
    Thickness thickness[AXES];
    struct FieldExchange *exchange;
} Domain;

/* Cuts a grid into even parts for a communicator. */
Status domain_create(Grid *grid, const Communicator *comm, const Thickness thickness[AXES]);
void domain_free(Grid *grid);

/* Cuts that give each part along an axis the same share of `cost`, which has a value per node, as far as the
 * thickness allows. Without a cost, all nodes count alike. */
void domain_propose(int *cut, const Grid *grid, int axis, const double *cost);

/* Takes on such cuts. It moves no data. */
void domain_adopt(Grid *grid, int axis, const int *cut);

/* The rank of part n along an axis, in line with this rank. */
int domain_rank(const Domain *domain, int axis, int n);

/* The rank that holds a position, in cells from zero and already wrapped. */
int domain_owner(const Grid *grid, const double position[AXES]);

static inline const Communicator *grid_comm(const Grid *grid)
{
    return grid->domain ? grid->domain->comm : NULL;
}

static inline bool grid_holds(const Grid *grid, const double position[AXES])
{
    return !grid->domain || domain_owner(grid, position) == grid->domain->comm->rank;
}

/* Over all ranks. */
static inline double grid_sum(const Grid *grid, double value)
{
    return comm_reduce(grid_comm(grid), value, SUM);
}

/* The same. A NaN anywhere makes it infinite. */
static inline double grid_maximum(const Grid *grid, double value)
{
    return comm_reduce(grid_comm(grid), isnan(value) ? INFINITY : value, MAXIMUM);
}

static inline void grid_sum_each(const Grid *grid, double *values, int count)
{
    const Communicator *comm = grid_comm(grid);
    if (comm)
        comm->reduce(values, count, SUM);
}
