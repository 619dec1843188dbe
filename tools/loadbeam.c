#include "formats/openpmd.h"
#include "formats/particle_list.h"
#include "formats/table.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/sources/beam.h"
#include "tools/cli/run.h"
#include "tools/cli/species.h"

#include <limits.h>

static Kind kind;
static Quantity charge, lorentz, energy, spread, sigma_z, sigma_r, emittance, center;
static Integer count = {.value = 10000}, seed;
static const char *path, *stored_name;
static bool test, ballistic, is_openpmd;
static ParticleList list;
static Bulk bulk;

static const Option options[] = {
    KIND_OPTIONS(kind, "`beam`"),
    {"charge", "CHARGE", "The size of the bunch's charge. In 2D or 1D it may be in C/m or C/m2.",
     .quantity = &charge, CHARGE},
    {"gamma", "NUMBER", "The mean Lorentz factor. Give this or `--energy`.", .quantity = &lorentz, NUMBER,
     .positive = true},
    {"energy", "ENERGY", "The mean kinetic energy.", .quantity = &energy, ENERGY},
    {"energy-spread", "SHARE", "Its standard deviation, as in `0.01` or `1%` (0).", .quantity = &spread,
     SHARE},
    {"sigma-z", "LENGTH", "The standard deviation along z.", .quantity = &sigma_z, DISTANCE,
     .positive = true},
    {"sigma-r", "LENGTH", "That along x, and along y.", .quantity = &sigma_r, DISTANCE, .positive = true},
    {"emittance", "LENGTH", "The normalised emittance along each; 1 mm·mrad is `1um` (0).",
     .quantity = &emittance, DISTANCE},
    {"center", "Z", "Where the bunch is (in the middle of the box).", .quantity = &center, DISTANCE},
    {"count", "N", "The number of macro-particles (10000).", .integer = &count, 1, INT_MAX},
    {"seed", "N", "The seed of their random numbers (0).", .integer = &seed, 0, INT_MAX},
    {"file", "FILE",
     "Take the particles from a table or an openPMD file, in place of all that describes a bunch.",
     .text = &path},
    {"of", "SPECIES", "The species to take from an openPMD file that has several.", .text = &stored_name},
    {"test", NULL, "Let them feel the fields, but make none.", .flag = &test},
    {"ballistic", NULL, "Let them make fields, but feel only the external ones.", .flag = &ballistic},
    {0},
};

static const Tool tool = {
    "loadbeam",
    "Add a Gaussian bunch, or listed particles.",
    FILES,
    "loadbeam --charge 100pC --energy 500MeV --sigma-z 2um --sigma-r 1um box.nc -o bunch.nc",
    .options = options,
    .splits = true};

static void check_options(void)
{
    kind_check(&kind);
    if (test && ballistic)
        usage_error("give only one of --test and --ballistic");
    bool described = charge.given || lorentz.given || energy.given || spread.given || sigma_z.given ||
                     sigma_r.given || emittance.given || center.given || count.given || seed.given;
    if (path && described)
        usage_error("--file lists the particles, so the options that describe a bunch cannot apply");
    if (stored_name && !is_openpmd)
        usage_error("--of needs an openPMD file in --file");
    if (is_openpmd && (kind.particle.given || kind.mass.given))
        usage_error("an openPMD file gives the particles' charge and mass, so they cannot be chosen");
    if (path)
        return;
    if (lorentz.given == energy.given || !sigma_z.given || (!charge.given && !test))
        usage_error("give --charge, --sigma-z, and one of --gamma and --energy; or --file");
    if ((lorentz.given && lorentz.value < 1) || energy.value < 0 || spread.value < 0 || emittance.value < 0)
        usage_error("--gamma must be 1 or more, and --energy, --energy-spread and --emittance 0 or more");
}

/* With fewer axes than three, a charge in C gives the cut through the middle of the round bunch. */
static Status count_real_particles(Bunch *bunch, const Species *species, int dimensions)
{
    int absent = AXES - dimensions;
    REQUIRE(!charge.per_length || charge.per_length == absent, "in %dD, --charge must be in C or %s",
            dimensions, PER_GRID("C", dimensions));
    REQUIRE(!charge.given || species->charge != 0, "--charge cannot apply to neutral particles");
    bool cut = charge.given && !charge.per_length && absent,
         needs_radius = dimensions > 1 || cut || emittance.given;
    REQUIRE(sigma_r.given || !needs_radius, "--sigma-r is needed%s",
            dimensions > 1 ? "" : ", or in 1D a charge in C/m2");
    REQUIRE(!sigma_r.given || needs_radius, "--sigma-r cannot apply in 1D with this charge");
    bunch->number = charge.given ? fabs(charge.value / (species->charge * ELEMENTARY_CHARGE)) : bunch->count;
    if (cut)
        bunch->number /= pow(sqrt(2 * M_PI) * bunch->sigma_r, absent);
    return STATUS_OK;
}

static Status draw_bunch(Species *species, const Grid *grid)
{
    double lambda = grid->wavelength;
    Bunch bunch = {.gamma = lorentz.given ? lorentz.value
                                          : 1 + energy.value / (species->mass * ELECTRON_REST_ENERGY),
                   .energy_spread = spread.value,
                   .center = center.given ? quantity_si(center, lambda) : axis_middle(&grid->axis[Z]),
                   .sigma_z = quantity_si(sigma_z, lambda),
                   .sigma_r = quantity_si(sigma_r, lambda),
                   .emittance = quantity_si(emittance, lambda),
                   .count = count.value,
                   .seed = seed.value};
    int outside = 0;
    TRY(count_real_particles(&bunch, species, grid_dimensions(grid)));
    TRY(beam_draw(species, &outside, grid, &bunch));
    REQUIRE(outside < bunch.count, "the bunch lies outside the box; check --center and the ranges of mkgrid");
    if (outside > 1e-3 * bunch.count)
        warn("the box cuts off %.2g%% of the bunch; make it larger, or move --center",
             100.0 * outside / bunch.count);
    return STATUS_OK;
}

static Status insert_listed(Species *species, const Grid *grid)
{
    double *const *column = is_openpmd ? bulk.column : list.column;
    for (int a = 0; a < AXES; a++) {
        REQUIRE(column[POSITION + a] || !grid->axis[a].cells, "the column %s is missing", axis_names[a]);
        REQUIRE(!bulk.column[POSITION + a] || grid->axis[a].cells || test,
                "the particles have a position along %s, so their weights do not suit a %dD grid",
                axis_names[a], grid_dimensions(grid));
    }
    REQUIRE(column[WEIGHT] || test, "the column w is missing; only --test needs none");
    for (size_t r = 0; r < (is_openpmd ? bulk.count : (size_t)list.sheet.rows); r++) {
        /* The export of a mirrored run lists images, which a mirrored grid supplies by itself. */
        Mirrors block = bulk.mirrors ? (Mirrors)(r * (size_t)image_count(bulk.mirrors) / bulk.count) : 0;
        if ((bulk.mirrors == 1U << Y ? block << Y : block) & grid_mirrors(grid))
            continue;
        Particle particle = {.id = (int64_t)r};
        for (int c = 0; c < COLUMNS; c++)
            particle.value[c] = column[c] ? column[c][r] : c == WEIGHT;
        Word line;
        snprintf(line, sizeof line, "%s %zu", is_openpmd ? "particle" : "line",
                 is_openpmd ? r : (size_t)list.sheet.row[r] + 1);
        TRY(status_within(line, beam_insert(species, grid, particle)));
    }
    return STATUS_OK;
}

static Status load(State *state)
{
    TRY(state_require_whole(state));
    SCOPED(species_free) Species species = {.test = test, .ballistic = ballistic};
    Species *added = NULL;
    TRY(kind_describe(&species, &kind, "beam"));
    if (is_openpmd) {
        species.charge = bulk.charge;
        species.mass = bulk.mass;
    }
    TRY(beam_add(&added, state, &species));
    return path ? status_within(path, insert_listed(added, &state->grid)) : draw_bunch(added, &state->grid);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    is_openpmd = path && hdf_is_one(path);
    check_options();
    int status = exit_status(!path        ? STATUS_OK
                             : is_openpmd ? openpmd_read_particles(&bulk, path, stored_name)
                                          : particle_list_read(&list, path));
    if (status == EXIT_DONE)
        status = run_filter(&command, load);
    particle_list_free(&list);
    bulk_free(&bulk);
    return status;
}
