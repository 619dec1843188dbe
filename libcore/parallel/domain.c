#include "libcore/parallel/domain.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The fewest nodes of `count` parts that start or end at one side. */
static int room_for(const Thickness *thickness, int side, int count)
{
    return max_int(thickness->end[side], thickness->inner) + (count - 1) * thickness->inner;
}

static bool fits(const Grid *grid, int a, const Thickness *thickness, int parts)
{
    const Axis *axis = &grid->axis[a];
    return parts == 1 || (!axis->radial && axis_points(axis, false) >= room_for(thickness, LOW, parts - 1) +
                                                                           room_for(thickness, HIGH, 1));
}

/* The fewest columns that leave the slabs as thick as wanted, or else as thick as they can be. */
static Status choose_parts(int parts[AXES], const Grid *grid, const Thickness thickness[AXES], int ranks)
{
    for (int columns = 1; columns <= ranks; columns++) {
        int slabs = ranks / columns;
        if (ranks % columns || !fits(grid, Z, &thickness[Z], slabs) || !fits(grid, X, &thickness[X], columns))
            continue;
        memcpy(parts, (int[]){columns, 1, slabs}, sizeof(int[AXES]));
        if (axis_points(&grid->axis[Z], false) / slabs >= thickness[Z].wanted)
            break;
    }
    if (parts[Z])
        return STATUS_OK;
    REQUIRE(!grid_is_cylindrical(grid),
            "a cylinder is cut only along z, into slabs of %d cells or more, with %d in the front one, and "
            "this is too short for %d; use fewer ranks, with more threads each",
            thickness[Z].inner, room_for(&thickness[Z], HIGH, 1), ranks);
    return failure(
        "the grid cannot be cut into %d parts of %d cells or more along z and %d along x, with %d in the "
        "front one; use fewer ranks, or a number of them that has other factors",
        ranks, thickness[Z].inner, thickness[X].inner, room_for(&thickness[Z], HIGH, 1));
}

Status domain_create(Grid *grid, const Communicator *comm, const Thickness thickness[AXES])
{
    TRY(ALLOCATE(grid->domain, 1));
    Domain *domain = grid->domain;
    domain->comm = comm;
    memcpy(domain->thickness, thickness, sizeof domain->thickness);
    TRY(choose_parts(domain->parts, grid, thickness, comm->size));
    domain->place[X] = comm->rank % domain->parts[X];
    domain->place[Z] = comm->rank / domain->parts[X];
    for (int a = 0; a < AXES; a++) {
        TRY(ALLOCATE(domain->cut[a], domain->parts[a] + 1));
        domain_propose(domain->cut[a], grid, a, NULL);
        domain_adopt(grid, a, domain->cut[a]);
    }
    return STATUS_OK;
}

void domain_free(Grid *grid)
{
    if (!grid->domain)
        return;
    for (int a = 0; a < AXES; a++)
        free(grid->domain->cut[a]);
    free(grid->domain);
    grid->domain = NULL;
}

void domain_propose(int *cut, const Grid *grid, int a, const double *cost)
{
    const Thickness *thickness = &grid->domain->thickness[a];
    int parts = grid->domain->parts[a], nodes = axis_points(&grid->axis[a], false);
    double left = 0;
    for (int node = 0; node < nodes; node++)
        left += cost ? cost[node] : 1;
    cut[0] = 0;
    cut[parts] = nodes;
    for (int n = 1, node = 0; n < parts; n++) {
        int earliest = n == 1 ? room_for(thickness, LOW, 1) : node + thickness->inner;
        int latest = nodes - room_for(thickness, HIGH, parts - n);
        double remains = left - left / (parts - n + 1);
        for (; node < latest && (node < earliest || left - (cost ? cost[node] : 1) / 2 > remains); node++)
            left -= cost ? cost[node] : 1;
        cut[n] = node;
    }
}

void domain_adopt(Grid *grid, int a, const int *cut)
{
    Domain *domain = grid->domain;
    memmove(domain->cut[a], cut, sizeof *cut * (size_t)(domain->parts[a] + 1));
    grid->axis[a].start = cut[domain->place[a]];
    grid->axis[a].count = domain->parts[a] > 1 ? cut[domain->place[a] + 1] - cut[domain->place[a]] : 0;
}

int domain_rank(const Domain *domain, int axis, int n)
{
    return (axis == Z ? n : domain->place[Z]) * domain->parts[X] + (axis == X ? n : domain->place[X]);
}

static int part_at(const Grid *grid, int a, double position)
{
    const Domain *domain = grid->domain;
    double node = position - grid->axis[a].origin - (double)grid->axis[a].shift;
    int part = domain->place[a];
    while (part > 0 && node < domain->cut[a][part])
        part--;
    while (part + 1 < domain->parts[a] && node >= domain->cut[a][part + 1])
        part++;
    return part;
}

int domain_owner(const Grid *grid, const double position[AXES])
{
    return part_at(grid, Z, position[Z]) * grid->domain->parts[X] + part_at(grid, X, position[X]);
}
