#include "libcore/analysis/slice.h"

#include "libcore/analysis/moments.h"
#include "libcore/analysis/particle_filter.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

static void want(Wanted *wanted, Part part)
{
    if (part.kind == PART_CENTROID) /* every slice has it */
        return;
    bool *kept[] = {wanted->component, wanted->density, wanted->particles};
    kept[part.kind][part.index] = true;
    *(part.kind == PART_PARTICLES ? &wanted->any_particles : &wanted->any_nodes) = true;
}

/* Of a slice, all that it has. Else the fields, or if a formula chooses particles, those. */
static void want_usual(Wanted *wanted, const State *state, const Cut *cut)
{
    bool again = state->view == VIEW_SLICED;
    for (int c = 0; c < COMPONENTS; c++)
        if (state->field[c].data && (again || !cut->where || cut_has_place(cut)))
            want(wanted, (Part){PART_COMPONENT, c});
    for (int s = 0; s < state->species_count; s++) {
        if (state->species[s].density.data)
            want(wanted, (Part){PART_DENSITY, s});
        if (!state->species[s].unlisted && (again || cut->where))
            want(wanted, (Part){PART_PARTICLES, s});
    }
}

Status cut_find_wanted(Wanted *wanted, const State *state, const Cut *cut)
{
    for (int n = 0; n < cut->count; n++) {
        Part part = {0};
        TRY(part_find(&part, state, cut->name[n]));
        want(wanted, part);
    }
    if (!cut->count)
        want_usual(wanted, state, cut);
    REQUIRE(wanted->any_particles || !cut->where, "--where chooses particles, and no species is kept");
    REQUIRE(wanted->any_nodes || !(cut_has_place(cut) || cut->by_axis || cut->single),
            "no field or density is kept for --at, --precision or a stride by axis; choose particles with "
            "--where");
    REQUIRE(wanted->any_nodes || wanted->any_particles || cut->stride[Z] == 1,
            "nothing is kept for --stride to thin");
    return STATUS_OK;
}

/* A particle of a cylinder, on the Cartesian grid of its slice. */
static Particle as_cartesian(Particle particle, const Grid *cylinder, const Grid *grid)
{
    double metres[AXES];
    position_in_metres(metres, cylinder, &particle.value[POSITION]);
    for (int a = X; a < Z; a++)
        particle.value[POSITION + a] = axis_cells(&grid->axis[a], metres[a]);
    particle.value[WEIGHT] *= 2 * M_PI;
    return particle;
}

static Status copy_particles(Species *copy, const State *state, const char *name, const Cut *cut)
{
    const Species *species = NULL;
    SCOPED(formula_free) Formula filter = {0};
    TRY(state_find_particles(&species, state, name));
    TRY(status_within("--where", particle_formula_create(&filter, cut->where, state)));
    const Grid *grid = state->cylinder ? &state->cylinder->grid : &state->grid;
    const Tiling tiling = tiling_of(&state->grid);
    FOR_EACH_PARTICLE(each, species, grid) {
        bool passes = false;
        TRY(particle_passes(&passes, &filter, cut->by_axis ? 1 : cut->stride[Z], &each.particle, species,
                            grid));
        if (passes && state->cylinder)
            TRY(species_insert(copy, &tiling, as_cartesian(each.particle, grid, &state->grid)));
        else if (passes)
            TRY(tile_append(&copy->tiles[each.tile], each.tiling.geometry, &each.place, &each.particle));
    }
    return STATUS_OK;
}

static Status copy_species(State *slice, const State *state, int s, const Wanted *wanted, const Cut *cut)
{
    const Species *species = &state->species[s];
    SCOPED(species_free) Species copy = {0};
    TRY(species_outline(&copy, species));
    copy.unlisted = !wanted->particles[s];
    if (wanted->density[s])
        TRY(density_on_nodes(&copy.density, state, species, &slice->slice.nodes));
    TRY(state_add_species(slice, &copy));
    Species *added = &slice->species[slice->species_count - 1];
    return added->unlisted ? STATUS_OK : copy_particles(added, state, species->name, cut);
}

Status slice_create(State *slice, const State *whole, const Cut *cut)
{
    const State cartesian = state_as_cartesian(whole), *state = &cartesian;
    Wanted wanted = {0};
    TRY(cut_find_wanted(&wanted, state, cut));
    *slice = (State){.grid = state->grid,
                     .operators.scheme = state->operators.scheme,
                     .time = state->time,
                     .step = state->step,
                     .stepping = state->stepping,
                     .laser_wavelength = state->laser_wavelength,
                     .view = VIEW_SLICED,
                     .slice = {state_nodes(state), cut->single ? PRECISION_SINGLE : state->slice.precision,
                               state_centroid(state)}};
    NodeRange *nodes = &slice->slice.nodes;
    TRY(range_narrow(nodes, &state->grid, cut->at, cut->stride));
    for (int a = 0; a < AXES && !wanted.any_nodes; a++)
        nodes->count[a] = 1;
    for (int c = 0; c < COMPONENTS; c++)
        if (wanted.component[c])
            TRY(component_on_nodes(&slice->field[c], state, c, nodes));
    for (int s = 0; s < state->species_count; s++)
        if (wanted.density[s] || wanted.particles[s])
            TRY(copy_species(slice, state, s, &wanted, cut));
    return STATUS_OK;
}
