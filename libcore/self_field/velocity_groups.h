/* The particles of a species, sorted into groups that each move as one. */
#pragma once

#include "libcore/particles/species.h"

enum { MAX_GROUPS = 16 };

/* A plane in velocity space. The velocities with normal · v > offset lie above it. */
typedef struct {
    double normal[AXES], offset;
    bool keeps_above;
} VelocityCut;

typedef struct {
    const Species *species;
    double velocity[AXES]; /* the mean, in c; a component that is only sampling noise is 0 */
    bool is_axial; /* only the motion along z counts, since any other would couple a cylinder's modes */
    int cut_count;
    VelocityCut cut[MAX_GROUPS - 1];
} VelocityGroup;

typedef struct {
    int count;
    VelocityGroup group[MAX_GROUPS];
} VelocityGroups;

/* Splits a species where its velocities have a gap, or spread widely without being thermal. All ranks call
 * it. */
void velocity_groups_find(VelocityGroups *groups, const Species *species, const Grid *grid);

/* Of its mean velocity across z, in c. All ranks call it. */
double species_transverse_speed(const Species *species, const Grid *grid);

bool group_holds(const VelocityGroup *group, const Particle *particle);

static inline bool group_moves(const VelocityGroup *group)
{
    return group->velocity[X] != 0 || group->velocity[Y] != 0 || group->velocity[Z] != 0;
}

#define FOR_EACH_MEMBER(each, group, grid)          \
    FOR_EACH_PARTICLE(each, (group)->species, grid) \
        if (group_holds(group, &(each).particle))
