#include "formats/bunch_file.h"
#include "formats/table/write.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/loading/beam.h"
#include "libcore/loading/mode_content.h"
#include "tools/cli/advice.h"
#include "tools/cli/run.h"
#include "tools/cli/species.h"

#include <limits.h>

static Kind kind;
static Quantity charge, lorentz, energy, spread, sigma_z, sigma_r, emittance, center, focus, shift[AXES];
static Integer count = {.value = 10000}, seed;
static const char *path, *stored_name, *shift_text;
static bool test, ballistic;
static BunchFile stored;

static const Option options[] = {
    KIND_OPTIONS(kind, "`beam`"),
    {"charge", "CHARGE",
     "The magnitude of the bunch's charge. In 2D it may be in C/m, and in 1D in C/m2. With `--file`, the "
     "weights are scaled to it.",
     .quantity = &charge, CHARGE},
    {"gamma", "NUMBER", "The mean Lorentz factor. Give this or `--energy`.", .quantity = &lorentz, NUMBER,
     .positive = true},
    {"energy", "ENERGY", "The mean kinetic energy.", .quantity = &energy, ENERGY},
    {"energy-spread", "FRACTION",
     "The relative rms spread of the kinetic energy, as in `0.01` or `1%`. Default: 0.", .quantity = &spread,
     SHARE},
    {"sigma-z", "LENGTH", "The rms length along z.", .quantity = &sigma_z, DISTANCE, .positive = true},
    {"sigma-r", "LENGTH", "The rms size along x, and also along y, at the waist.", .quantity = &sigma_r,
     DISTANCE, .positive = true},
    {"emittance", "LENGTH",
     "The normalised emittance in each transverse plane; 1 mm·mrad is `1um`. Default: 0.",
     .quantity = &emittance, DISTANCE},
    {"center", "Z",
     "The z of the bunch's centroid. Default: the middle of the box, or with `--file` where the file has it.",
     .quantity = &center, DISTANCE},
    {"focus", "Z",
     "The z at which the bunch would have its waist in vacuum. It needs `--emittance`. Default: where it is "
     "now.",
     .quantity = &focus, DISTANCE},
    {"count", "N", "The number of macro-particles. Default: 10000.", .integer = &count, 1, INT_MAX},
    {"seed", "N", "The seed of the random numbers. Default: 0.", .integer = &seed, 0, INT_MAX},
    {"file", "FILE", "Read the particles from a table, or from an openPMD, ASTRA, GPT or elegant file.",
     .text = &path},
    {"of", "SPECIES", "The species to read from an openPMD file that has several.", .text = &stored_name},
    {"shift", "X,Y,Z", "Move the particles of `--file` by these three lengths.", .text = &shift_text},
    {"test", NULL, "Load test particles, which feel the fields but make none.", .flag = &test},
    {"ballistic", NULL, "Load particles that make fields, but feel only the external ones.",
     .flag = &ballistic},
    {0},
};

static const Tool tool = {
    "loadbeam",
    "Add a Gaussian bunch, or particles from a file.",
    FILES,
    "loadbeam --charge 100pC --energy 500MeV --sigma-z 2um --sigma-r 1um box.nc -o bunch.nc",
    .options = options,
    .splits = true};

static void parse_shift(void)
{
    Word words[AXES];
    if (!path)
        usage_error("--shift moves the particles of --file; place a Gaussian bunch with --center");
    if (split(words, AXES, shift_text, ',') != AXES)
        usage_error("--shift needs three lengths, as in 0,0,-1.5mm");
    for (int a = 0; a < AXES; a++)
        usage_check("shift", quantity_parse(&shift[a], words[a], DISTANCE));
    if (center.given && shift[Z].value != 0)
        usage_error("--center and --shift both move the bunch along z; give --shift as X,Y,0");
}

static void check_options(void)
{
    kind_check(&kind);
    if (test && ballistic)
        usage_error("give only one of --test and --ballistic");
    bool described = lorentz.given || energy.given || spread.given || sigma_z.given || sigma_r.given ||
                     emittance.given || focus.given || count.given || seed.given;
    if (path && described)
        usage_error("--file lists the particles, so the options that describe a Gaussian bunch cannot apply");
    if (stored_name && !path)
        usage_error("--of needs an openPMD file in --file");
    if (shift_text)
        parse_shift();
    if (path)
        return;
    if (lorentz.given == energy.given || !sigma_z.given || (!charge.given && !test))
        usage_error("give --charge, --sigma-z, and one of --gamma and --energy; or --file");
    if ((lorentz.given && lorentz.value < 1) || energy.value < 0 || spread.value < 0 || emittance.value < 0)
        usage_error("--gamma must be 1 or more, and --energy, --energy-spread and --emittance 0 or more");
    if (focus.given && emittance.value == 0)
        usage_error("a bunch without --emittance is the same at every z, so --focus cannot apply");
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
                   .is_focused = focus.given,
                   .focus = quantity_si(focus, lambda),
                   .count = count.value,
                   .seed = seed.value};
    REQUIRE(!focus.given || grid_dimensions(grid) > 1,
            "--focus cannot apply in 1D, where a bunch has no width");
    int outside = 0;
    TRY(count_real_particles(&bunch, species, grid_dimensions(grid)));
    TRY(beam_draw(species, &outside, grid, &bunch));
    REQUIRE(outside < bunch.count, "the bunch lies outside the box; check --center and the ranges of mkgrid");
    if (outside > 1e-3 * bunch.count)
        warn("the box cuts off %.2g%% of the bunch; make it larger, or move --center",
             100.0 * outside / bunch.count);
    return STATUS_OK;
}

static Status read_file(void)
{
    SCOPED(species_free) Species chosen = {0};
    TRY(kind_describe(&chosen, &kind, "beam"));
    BunchRequest request = {stored_name, chosen.charge, chosen.mass, kind.particle.given || kind.mass.given};
    return bunch_file_read(&stored, path, &request);
}

static void check_file_options(void)
{
    if (stored_name && stored.format != BUNCH_OPENPMD)
        usage_error("--of needs an openPMD file in --file, and %s is none", path);
    if (stored.has_kind && (kind.particle.given || kind.mass.given))
        usage_error("%s gives the particles' charge and mass, so they cannot be chosen", path);
    if (stored.remark)
        note("%s: the particles are from %s", path, stored.remark);
    if (stored.left_out)
        note("%s: left out %zu lost or passive particle(s), and kept %zu", path, stored.left_out,
             stored.particles.count);
}

/* The file's weights count particles in 3D, per m in 2D or per m² in 1D. If it does not say which, the axes
 * of its positions tell. */
static Status check_dimensions(const Grid *grid)
{
    static const char *const units[] = {"particles", "particles per m", "particles per m2"};
    double *const *position = stored.particles.column + POSITION;
    int dimensions = grid_dimensions(grid), absent = AXES - dimensions, per_length = stored.per_length;
    FOR_EACH_AXIS(a, grid)
        REQUIRE(position[a], "the column %s is missing", axis_names[a]);
    if (test || (stored.format == BUNCH_TABLE && per_length == PER_LENGTH_UNKNOWN))
        return STATUS_OK;
    if (per_length == PER_LENGTH_UNKNOWN) {
        per_length = 0;
        for (int a = X; a < Z; a++) {
            per_length += !grid->axis[a].cells && (!position[a] || stored.placeholder[a]);
            if (grid->axis[a].cells && stored.placeholder[a])
                warn(
                    "%s: %s is 0 for all particles; if they come from a run without that axis, their weights "
                    "do not suit this grid",
                    path, axis_names[a]);
        }
    }
    REQUIRE(per_length <= absent, "the weights are %s, from a %dD run, and do not suit a %dD grid",
            units[per_length], AXES - per_length, dimensions);
    REQUIRE(per_length == absent || charge.given,
            "the weights are %s, from a %dD run, and do not suit a %dD grid; give --charge in %s, or --test",
            units[per_length], AXES - per_length, dimensions, PER_GRID("C", dimensions));
    return STATUS_OK;
}

static Status find_weight_scale(double *scale, const Species *species, int dimensions)
{
    *scale = 1;
    bool unweighted = !stored.particles.column[WEIGHT] && !test && !charge.given;
    REQUIRE(!unweighted || stored.format == BUNCH_OPENPMD, "%s; give --charge, or --test",
            stored.format == BUNCH_TABLE ? "the column w is missing" : "it does not give the bunch's charge");
    if (unweighted)
        warn("%s has no weighting, so each particle counts as one; --charge scales them", path);
    if (!charge.given)
        return STATUS_OK;
    double total = beam_total_weight(&stored.particles);
    REQUIRE(charge.per_length == AXES - dimensions, "in %dD, --charge must be in %s for a file", dimensions,
            PER_GRID("C", dimensions));
    REQUIRE(species->charge != 0, "--charge cannot apply to neutral particles");
    REQUIRE(total > 0, "--charge cannot scale weights that are all zero");
    *scale = fabs(charge.value / (species->charge * ELEMENTARY_CHARGE)) / total;
    return STATUS_OK;
}

static Status find_shift(double metres[AXES], const Grid *grid)
{
    for (int a = 0; a < AXES; a++) {
        metres[a] = quantity_si(shift[a], grid->wavelength);
        REQUIRE(grid->axis[a].cells || metres[a] == 0, "--shift must be 0 along %s, which the grid lacks",
                axis_names[a]);
    }
    if (center.given)
        metres[Z] = quantity_si(center, grid->wavelength) -
                    beam_mean(&stored.particles, stored.particles.column[POSITION + Z]);
    return STATUS_OK;
}

static Status insert_listed(Species *species, const Grid *grid)
{
    Placement placement = {.into_layers = stored.from_expic};
    TRY(check_dimensions(grid));
    TRY(find_weight_scale(&placement.weight_scale, species, grid_dimensions(grid)));
    TRY(find_shift(placement.shift, grid));
    beam_meet_mirrors(&placement, &stored.particles, stored.unfolded, grid);
    if (placement.fold)
        note("%s: the bunch lies on both sides of a mirror, so it is folded into the box at half weight",
             path);
    if (fabs(stored.momentum_offset) * SPEED_OF_LIGHT > 2 * grid->axis[Z].spacing)
        warn("%s: the momenta are %.3g s apart from the positions, which is several time steps here; the "
             "first "
             "push makes up for it in one kick",
             path, fabs(stored.momentum_offset));
    size_t failed = 0;
    Status status = beam_insert_listed(species, &failed, grid, &stored.particles, &placement);
    return bunch_file_locate(&stored, failed, status);
}

static Status load(State *state)
{
    TRY(state_require_whole(state));
    SCOPED(species_free) Species species = {.test = test, .ballistic = ballistic};
    Species *added = NULL;
    TRY(kind_describe(&species, &kind, "beam"));
    if (path) {
        species.charge = stored.charge;
        species.mass = stored.mass;
        species.momentum_offset = stored.momentum_offset;
    }
    TRY(beam_add(&added, state, &species));
    const Grid *grid = &state->grid;
    TRY(path ? status_within(path, insert_listed(added, grid)) : draw_bunch(added, grid));
    if (grid_is_cylindrical(grid) && !test && path)
        advise_on_modes(mode_content_share(bunch_mode_content(added, grid)), "the bunch's squared density",
                        grid);
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    check_options();
    int status = exit_status(path ? read_file() : STATUS_OK);
    if (status == EXIT_DONE) {
        check_file_options();
        status = run_filter(&command, load);
    }
    bunch_file_free(&stored);
    return status;
}
