#include "formats/density_file.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/ionisation/ionisation.h"
#include "libcore/loading/mode_content.h"
#include "libcore/loading/plasma.h"
#include "tools/cli/advice.h"
#include "tools/cli/gas.h"
#include "tools/cli/run.h"
#include "tools/cli/species.h"

#include <limits.h>
#include <math.h>

enum { MAX_RAMP = 1000 };

static Kind kind;
static const char *ramp_text, *profile, *path, *ppc_text, *drift_text, *symbol, *gas_text, *electrons;
static Gas gas;
static Quantity density, temperature, preionize;
static Integer seed;
static bool random_places, immobile, bare;
static DensityFile measured;

static const Option options[] = {
    KIND_OPTIONS(kind, "`electrons`, `positrons`, `protons` or `ions`"),
    {"element", "SYMBOL",
     "Load atoms that the field can ionise, from `H` to `Xe`. `--charge-state` is then where they start, and "
     "the "
     "symbol is their name.",
     .text = &symbol},
    {"gas", "MOLECULE:SHARE,...",
     "Load the atoms of a mixture, as in `He:99%,N2:1%`, with a species for each element. `--density` then "
     "counts molecules.",
     .text = &gas_text},
    {"preionize", "ENERGY", "Start the levels of these atoms that are bound by less than this as plasma.",
     .quantity = &preionize, ENERGY, .positive = true},
    {"electrons", "NAME,CHARGE:NAME,...",
     "The species that gets their electrons. With `electrons,6:inner`, those that leave a charge of 6 or "
     "more go to `inner`. Default: `electrons`.",
     .text = &electrons},
    {"density", "DENSITY", "The number density. It is required unless `--profile-file` holds densities.",
     .quantity = &density, DENSITY, .positive = true},
    {"ramp", "Z:F,Z:F,...", "A factor on the density: linear between the points, and constant beyond them.",
     .text = &ramp_text},
    {"profile", "FORMULA", "A factor on the density, as a formula in x, y, z, r and t, in SI units.",
     .text = &profile},
    {"profile-file", "FILE",
     "The density, or a factor on it: a table along z, which replaces `--ramp`, or a netCDF or openPMD map.",
     .text = &path},
    {"ppc", "N|A,B,C",
     "Particles per cell, in total or along each axis. Default: 2 in 1D, 2,2 in 2D and 1,1,2 in 3D. In a "
     "cylinder it is R,THETA,Z, with the default 2,4·(modes - 1),1.",
     .text = &ppc_text},
    {"random", NULL, "Put the particles at random positions in each cell, instead of on a lattice.",
     .flag = &random_places},
    {"seed", "N", "The seed of the random positions, the thermal momenta and the ionisation. Default: 0.",
     .integer = &seed, 0, INT_MAX},
    {"temperature", "ENERGY", "kT of a Maxwell-Jüttner distribution, in the plasma's rest frame. Default: 0.",
     .quantity = &temperature, TEMPERATURE},
    {"drift", "UX,UY,UZ", "The momentum of that frame, as p/mc. Default: 0,0,0.", .text = &drift_text},
    {"immobile", NULL, "Never move these particles.", .flag = &immobile},
    {"bare", NULL, "Leave out the fixed background that cancels their charge.", .flag = &bare},
    {0},
};

static const Tool tool = {"loadplasma",
                          "Add a species from a density. A moving window goes on loading it.",
                          FILES,
                          "loadplasma --density 0.01nc --ramp 40um:0,80um:1 --ppc 2,2 laser.nc -o start.nc",
                          .options = options,
                          .splits = true};

static Quantity ramp[MAX_RAMP][2], drift[AXES];
static int ramp_points, ppc[AXES], ppc_count;

static void parse_ramp(void)
{
    static Word points[MAX_RAMP];
    ramp_points = split(points, MAX_RAMP, ramp_text, ',');
    if (ramp_points < 0)
        usage_error("--ramp takes at most %d points, each like 40um:0.5", MAX_RAMP);
    for (int i = 0; i < ramp_points; i++) {
        Word pair[2];
        if (split(pair, 2, points[i], ':') != 2)
            usage_error("--ramp: '%s' should be Z:FACTOR, like 40um:0.5", points[i]);
        usage_check("ramp", quantity_parse(&ramp[i][0], pair[0], DISTANCE));
        usage_check("ramp", quantity_parse(&ramp[i][1], pair[1], NUMBER));
    }
}

static void parse_lists(void)
{
    Word words[AXES];
    if (ppc_text && (ppc_count = split(words, AXES, ppc_text, ',')) < 0)
        usage_error("--ppc takes one number, or one per axis");
    for (int i = 0; i < ppc_count; i++)
        usage_check("ppc", integer_parse(&ppc[i], words[i], 1, MAX_PER_CELL));
    if (drift_text && split(words, AXES, drift_text, ',') != AXES)
        usage_error("--drift takes three numbers, UX,UY,UZ, in any dimension");
    for (int a = 0; drift_text && a < AXES; a++)
        usage_check("drift", quantity_parse(&drift[a], words[a], NUMBER));
}

static void parse_gas(void)
{
    if (symbol && gas_text)
        usage_error("give only one of --element and --gas");
    if (kind.particle.given || kind.mass.given || bare)
        usage_error("--particle, --mass and --bare cannot apply to atoms");
    if (gas_text && (kind.name || kind.charge_state.given))
        usage_error("--name and --charge-state cannot apply to a mixture; load each --element on its own");
    if (kind.charge_state.given && preionize.given)
        usage_error("give only one of --charge-state and --preionize");
    gas = (Gas){1, .atoms = {1}};
    usage_check(symbol ? "element" : "gas",
                symbol ? element_find(gas.element, symbol) : gas_parse(&gas, gas_text));
    if (kind.name)
        check_species_name("name", kind.name);
    electrons = electrons ? electrons : "electrons";
    for (int charge = 1; charge <= HEAVIEST_ELEMENT; charge++) {
        OWNED char *name = NULL;
        usage_check("electrons", ionisation_electrons_of(&name, electrons, charge));
        check_species_name("electrons", name);
    }
}

static void check_options(void)
{
    if (symbol || gas_text)
        parse_gas();
    else if (electrons || preionize.given)
        usage_error("--electrons and --preionize cannot apply without --element or --gas");
    else
        kind_check(&kind);
    if (!density.given && !path)
        usage_error("--density is required");
    if (temperature.value < 0)
        usage_error("--temperature must be 0 or more");
    if (seed.given && !random_places && temperature.value == 0 && !gas.count)
        usage_error("--seed cannot apply without --random or --temperature");
    if (immobile && (temperature.value > 0 || drift_text))
        usage_error("--temperature and --drift cannot apply with --immobile");
    if (profile)
        usage_check("profile", formula_check(profile, NULL));
}

/* One number gives θ the default if it can, and shares out the rest with the most along r. */
static Status lay_rings(int per_cell[AXES], const Grid *grid)
{
    int modes = grid_modes(grid), usual = max_int(1, 4 * (modes - 1)), fewest = 2 * modes - 1;
    REQUIRE(ppc_count != 2, "--ppc has 2 numbers, but a cylinder takes three, R,THETA,Z");
    int total = ppc_count ? ppc[0] : 2 * usual, around = min_int(usual, total);
    while (total % around)
        around++;
    int along = (int)(sqrt((double)total / around) + 1e-9);
    while (total / around % along)
        along--;
    const int shared[AXES] = {total / around / along, around, along};
    for (int a = 0; a < AXES; a++)
        per_cell[a] = ppc_count == AXES ? ppc[a] : shared[a];
    REQUIRE(random_places || per_cell[Y] >= fewest,
            "%d particle(s) around the axis would feed the wrong modes: %d modes need %d or more, as in "
            "--ppc 2,%d,1",
            per_cell[Y], modes, fewest, usual);
    return STATUS_OK;
}

/* One number is shared out as evenly as its factors allow, with the most along z. */
static Status lay_lattice(int per_cell[AXES], const Grid *grid)
{
    int dimensions = grid_dimensions(grid), listed = 0;
    REQUIRE(ppc_count <= 1 || ppc_count == dimensions, "--ppc has %d numbers, but the grid is %dD", ppc_count,
            dimensions);
    int left = ppc_count ? ppc[0] : dimensions == 2 ? 4 : 2;
    per_cell[X] = per_cell[Y] = 1;
    FOR_EACH_AXIS(a, grid) {
        int share = (int)(pow(left, 1.0 / (dimensions - listed)) + 1e-9);
        while (left % share)
            share--;
        left /= share;
        per_cell[a] = ppc_count > 1 ? ppc[listed] : share;
        listed++;
    }
    return STATUS_OK;
}

static Status copy_ramp(Recipe *recipe, double lambda)
{
    recipe->ramp_points = ramp_points;
    TRY(ALLOCATE(recipe->ramp_z, ramp_points));
    TRY(ALLOCATE(recipe->ramp_factor, ramp_points));
    for (int i = 0; i < ramp_points; i++) {
        recipe->ramp_z[i] = quantity_si(ramp[i][0], lambda);
        recipe->ramp_factor[i] = ramp[i][1].value;
    }
    return STATUS_OK;
}

/* A table becomes the ramp. */
static Status copy_file(Recipe *recipe, double lambda)
{
    DensityMap *map = &recipe->map;
    TRY(status_within(path, density_file_copy(map, &recipe->density, &measured, lambda)));
    if (!measured.is_table)
        return STATUS_OK;
    recipe->ramp_points = map->count[Z];
    recipe->ramp_z = map->at[Z];
    recipe->ramp_factor = map->factor;
    map->at[Z] = map->factor = NULL;
    map_free(map);
    return STATUS_OK;
}

static Status write_recipe(Recipe *recipe, const Grid *grid)
{
    *recipe = (Recipe){.density = quantity_si(density, grid->wavelength),
                       .random = random_places,
                       .bare = bare,
                       .seed = seed.value,
                       .temperature = temperature.value,
                       .drift = {drift[X].value, drift[Y].value, drift[Z].value}};
    if (ramp_text)
        TRY(copy_ramp(recipe, grid->wavelength));
    if (path)
        TRY(copy_file(recipe, grid->wavelength));
    if (profile)
        TRY(text_print(&recipe->profile, "%s", profile));
    return (grid_is_cylindrical(grid) ? lay_rings : lay_lattice)(recipe->per_cell, grid);
}

static Status load_particles(State *state)
{
    SCOPED(species_free) Species species = {.immobile = immobile};
    TRY(kind_describe(&species, &kind, NULL));
    TRY(write_recipe(&species.recipe, &state->grid));
    REQUIRE(!measured.is_charge || species.charge != 0,
            "%s has a charge density, which cannot apply to neutral particles", path);
    if (measured.is_charge)
        species.recipe.density /= fabs(species.charge);
    return plasma_add(state, &species);
}

static double first_charge(int element)
{
    int charge = 0;
    while (charge < element && element_of(element)->binding[charge] * ELEMENTARY_CHARGE < preionize.value)
        charge++;
    return kind.charge_state.given ? kind.charge_state.value : charge;
}

/* They lie where the atoms do, so that the two backgrounds cancel. */
static Status load_preionized(State *state)
{
    double per_molecule = 0;
    for (int n = 0; n < gas.count && preionize.given; n++)
        per_molecule += gas.atoms[n] * first_charge(gas.element[n]);
    if (per_molecule == 0)
        return STATUS_OK;
    SCOPED(species_free) Species species = {.charge = -1, .mass = 1};
    TRY(ionisation_electrons_of(&species.name, electrons, 1));
    TRY(write_recipe(&species.recipe, &state->grid));
    species.recipe.density *= per_molecule;
    return plasma_add(state, &species);
}

/* Bare nuclei that never move are no more than the electrons' background. */
static Status load_atoms(State *state, int element, double per_molecule)
{
    SCOPED(species_free)
    Species species = {.charge = first_charge(element),
                       .mass = element_of(element)->mass * ATOMIC_MASS / ELECTRON_MASS,
                       .immobile = immobile};
    if (immobile && preionize.given && species.charge == element)
        return STATUS_OK;
    TRY(text_print(&species.name, "%s", kind.name ? kind.name : element_of(element)->symbol));
    TRY(species_make_ionisable(&species, element, electrons));
    TRY(write_recipe(&species.recipe, &state->grid));
    species.recipe.density *= per_molecule;
    return plasma_add(state, &species);
}

static Status load_gas(State *state)
{
    REQUIRE(!measured.is_charge, "%s has a charge density, which cannot apply to atoms", path);
    TRY(load_preionized(state));
    for (int n = 0; n < gas.count; n++)
        TRY(load_atoms(state, gas.element[n], gas.atoms[n]));
    return STATUS_OK;
}

static Status load(State *state)
{
    TRY(state_require_whole(state));
    if (measured.remark)
        warn("%s: %s", path, measured.remark);
    TRY(gas.count ? load_gas(state) : load_particles(state));
    if (grid_is_cylindrical(&state->grid)) {
        ModeContent content;
        TRY(plasma_mode_content(&content, &state->species[state->species_count - 1], state));
        advise_on_modes(mode_content_share(content), "the squared density", &state->grid);
    }
    if (gas.count)
        TRY(ionisation_add_electrons(state, electrons));
    advise_on_loading(state);
    advise_on_plasma(state);
    for (int a = X; a < Z; a++)
        if (drift[a].value != 0 && axis_mirror_at_zero(&state->grid.axis[a]) != SIDES)
            warn("beyond the mirror in %s the plasma drifts the other way, so two streams meet or part there",
                 axis_names[a]);
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (ramp_text)
        parse_ramp();
    parse_lists();
    check_options();
    int status = exit_status(path ? density_file_read(&measured, path) : STATUS_OK);
    if (ramp_text && measured.is_table)
        usage_error("give only one of --ramp and --profile-file");
    if (density.given && measured.density_unit.given && measured.may_be_factor) {
        warn("%s: --density replaces the unit in the name of the column", path);
        measured.density_unit.given = false;
    }
    if (status == EXIT_DONE && path && density.given == measured.density_unit.given)
        usage_error(density.given ? "%s has densities, so --density cannot apply"
                                  : "%s has only factors; give --density, or their unit in the file",
                    path);
    if (status == EXIT_DONE)
        status = run_filter(&command, load);
    density_file_free(&measured);
    return status;
}
