/* What a frame says of a species beside its particles. */
#include "formats/netcdf/frame_parts.h"

#include "formats/netcdf/attribute.h"
#include "libcore/base/constants.h"

#include <limits.h>

static void transfer_recipe(Dataset *dataset, int id, Recipe *recipe)
{
    static const char *const per_cell[] = {"per_cell_x", "per_cell_y", "per_cell_z"};
    attribute_number(dataset, id, "density", &recipe->density);
    int factors = recipe->ramp_points;
    attribute_list(dataset, id, "ramp_z", &recipe->ramp_z, &recipe->ramp_points);
    attribute_list(dataset, id, "ramp_factor", &recipe->ramp_factor, &factors);
    if (factors != recipe->ramp_points)
        dataset_keep(dataset, failure("the attributes ramp_z and ramp_factor differ in length"));
    attribute_text(dataset, id, "profile", &recipe->profile);
    for (int a = 0; a < AXES; a++)
        attribute_integer(dataset, id, per_cell[a], &recipe->per_cell[a], 1, MAX_PER_CELL);
    attribute_flag(dataset, id, "random", &recipe->random);
    attribute_flag(dataset, id, "bare", &recipe->bare);
    attribute_integer(dataset, id, "seed", &recipe->seed, 0, INT_MAX);
    attribute_number(dataset, id, "temperature", &recipe->temperature);
    attribute_numbers(dataset, id, "drift", recipe->drift, AXES);
    attribute_number(dataset, id, "start_time", &recipe->start_time);
    attribute_counter(dataset, id, "next_cell", &recipe->next_cell);
}

static void transfer_density(Dataset *dataset, Species *species, const State *state, Pass pass)
{
    Variable density = grid_variable(dataset, state, ON_NODES, AXES);
    name_print(dataset, density.name, "%s_density", species->name);
    density.scale = critical_density(state->grid.wavelength);
    density.units = "m-3";
    density.description = "number density";
    if (state->view != VIEW_SLICED && pass == READ && dataset_has_variable(dataset, density.name) &&
        variable_bind(dataset, &density))
        dataset_keep(dataset, field_create(&species->density, &state->grid, ON_NODES));
    if (state->view == VIEW_SLICED)
        transfer_if_kept(dataset, &density, &species->density, state, pass);
    else if (species->density.data)
        transfer_block(dataset, &density, &species->density, (int[AXES]){0}, pass);
    if (pass == READ && state->view == VIEW_SLICED)
        species->unlisted = !dataset_has_variable(dataset, species_id_variable(dataset, species).name);
}

static Variable describe(Dataset *dataset, Species *species, Pass pass)
{
    Variable variable = {
        .type = NC_INT, .scale = 1, .description = "place of the species; its recipe is in SI"};
    name_print(dataset, variable.name, "%s_species", species->name);
    if (!variable_bind(dataset, &variable) || pass == WRITE)
        return variable;
    attribute_label(dataset, variable.id, "species_name", species->name);
    attribute_number(dataset, variable.id, "charge_state", &species->charge);
    attribute_number(dataset, variable.id, "electron_masses", &species->mass);
    if (pass == READ ? stored_version(dataset) >= IONISATION_VERSION &&
                           dataset_has_attribute(dataset, variable.id, "atomic_number")
                     : species->element) {
        attribute_integer(dataset, variable.id, "atomic_number", &species->element, 1, HEAVIEST_ELEMENT);
        attribute_text(dataset, variable.id, "electrons", &species->electrons);
    }
    attribute_flag(dataset, variable.id, "immobile", &species->immobile);
    attribute_flag(dataset, variable.id, "test", &species->test);
    attribute_flag(dataset, variable.id, "ballistic", &species->ballistic);
    attribute_number(dataset, variable.id, "peak_density", &species->peak_density);
    attribute_number(dataset, variable.id, "momentum_time_offset", &species->momentum_offset);
    transfer_recipe(dataset, variable.id, &species->recipe);
    return variable;
}

Variable transfer_description(Dataset *dataset, Species *species, const State *state, Pass pass)
{
    Variable place = describe(dataset, species, pass);
    transfer_density_map(dataset, species, pass);
    transfer_waiting(dataset, species, state, pass);
    if (state->view == VIEW_SLICED ||
        (state->view == VIEW_DESTAGGERED && (pass != READ || stored_version(dataset) >= BOOST_VERSION)))
        transfer_density(dataset, species, state, pass);
    return place;
}

int recipe_format_version(const Recipe *recipe)
{
    return map_format_version(&recipe->map);
}
