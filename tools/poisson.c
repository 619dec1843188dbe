#include "libcore/self_field/self_field.h"
#include "libcore/self_field/velocity_groups.h"
#include "libcore/state/gauss.h"
#include "tools/cli/run.h"

static Quantity tolerance = {.value = 1e-12};

static bool grounded;

static const Option options[] = {
    {"tolerance", "NUMBER",
     "The largest residual of Gauss's law to leave, as a fraction of the peak charge density of the densest "
     "species. Default: 1e-12.",
     .quantity = &tolerance, NUMBER, .positive = true},
    {"grounded", NULL, "Ground the walls behind the PML. By default they stand for open space.",
     .flag = &grounded},
    {0},
};

static const Tool tool = {"poisson",
                          "Add the self-field of the charges, at rest or moving, so that Gauss's law holds.",
                          FILES,
                          "loadplasma --density 1e18cm-3 --bare box.nc | poisson -o charged.nc",
                          .options = options,
                          .splits = true};

/* A field that leans would couple the modes. */
static void advise_on_transverse_motion(const State *state)
{
    const double fastest = 0.02;
    FOR_EACH_SPECIES(species, state) {
        const double speed = species_transverse_speed(species, &state->grid);
        if (species->recipe.bare && species_source(species) != 0 && species->momentum_offset == 0 &&
            speed > fastest)
            warn("'%s' moves across z at %.2g c, and in a cylinder it gets only the field of its motion "
                 "along z; use a 3D grid for the rest",
                 species->name, speed);
    }
}

static Status solve(State *state)
{
    TRY(state_require_whole(state));
    bool has_new_self_field = false;
    TRY(self_fields_add(&has_new_self_field, state, tolerance.value, grounded));
    if (grid_is_cylindrical(&state->grid))
        advise_on_transverse_motion(state);
    return gauss_enforce(state, tolerance.value, grounded, has_new_self_field);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    return run_filter(&command, solve);
}
