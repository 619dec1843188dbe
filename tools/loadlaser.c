#include "formats/lasy/read_pulse.h"
#include "formats/table/write.h"
#include "libcore/analysis/moments.h"
#include "libcore/base/constants.h"
#include "libcore/base/names.h"
#include "libcore/lasers/antenna_source.h"
#include "tools/cli/advice.h"
#include "tools/cli/run.h"

#include <ctype.h>
#include <stdlib.h>

static Quantity a0, intensity, energy, waist, duration, length, center, focus, wavelength, phase, angle,
    chirp, antenna;
static const char *polarization, *laguerre, *path;
static double complex jones[2] = {1, 0};
static int rings, twist;
static Envelope envelope;

static const Option options[] = {
    {"a0", "NUMBER",
     "The peak field at focus, in units of m·c·ω/e. Give one of `--a0`, `--intensity` and `--energy`.",
     .quantity = &a0, NUMBER, .positive = true},
    {"intensity", "INTENSITY", "The peak intensity at focus, averaged over a cycle.", .quantity = &intensity,
     INTENSITY, .positive = true},
    {"energy", "ENERGY", "The pulse's energy: in J in 3D, J/m in 2D and J/m2 in 1D.", .quantity = &energy,
     PULSE_ENERGY, .positive = true},
    {"waist", "LENGTH", "The 1/e radius of the field at focus. Default: a plane wave.", .quantity = &waist,
     DISTANCE, .positive = true},
    {"duration", "TIME", "The full width at half maximum of the intensity. Give this or `--length`.",
     .quantity = &duration, TIME, .positive = true},
    {"length", "LENGTH", "The 1/e half-length of the field.", .quantity = &length, DISTANCE,
     .positive = true},
    {"center", "Z",
     "Where the pulse is now. Default: at the focus, or in the middle of the box if `--focus` is not given "
     "either.",
     .quantity = &center, DISTANCE},
    {"focus", "Z",
     "Where the pulse would focus in vacuum; with `--file`, where the file's plane lies. Default: at the "
     "antenna if there is one, and otherwise at `--center`.",
     .quantity = &focus, DISTANCE},
    {"wavelength", "LENGTH", "The wavelength. Default: that of the grid.", .quantity = &wavelength, DISTANCE,
     .positive = true},
    {"polarization", "KIND",
     "`x` or `linear` (default), `y`, `left` or `circular`, `right`, or an angle from x towards y.",
     .text = &polarization},
    {"phase", "ANGLE", "The phase of the carrier at the peak of the pulse, at focus. Default: 0.",
     .quantity = &phase, ANGLE},
    {"angle", "ANGLE",
     "Turn the pulse about its focus, from +z towards +x; `180deg` sends it backwards. Default: 0.",
     .quantity = &angle, ANGLE},
    {"laguerre", "P,L",
     "A Laguerre-Gauss mode, with P dark rings and a phase of L turns about the axis. Default: `0,0`, a "
     "Gaussian.",
     .text = &laguerre},
    {"chirp", "GDD",
     "The group-delay dispersion, as in `200fs2`. If it is positive, red comes first. Default: 0.",
     .quantity = &chirp, DISPERSION},
    {"antenna", "Z", "Emit the pulse from this plane during the run, so that it need not fit the box.",
     .quantity = &antenna, DISTANCE},
    {"file", "LASY", "Take the pulse from an envelope file of lasy. `--energy` may rescale it.",
     .text = &path},
    {0},
};

static const Tool tool = {
    "loadlaser",
    "Add a laser pulse: a Gaussian, a Laguerre-Gauss mode, or one from lasy.",
    FILES,
    "loadlaser --a0 2 --waist 5um --duration 20fs --center 20um --focus 60um box.nc -o laser.nc",
    .options = options,
    .splits = true};

static void parse_polarization(void)
{
    static const char *const names[] = {"x", "y", "left", "right", "linear", "circular", NULL};
    const double complex named[][2] = {{1, 0},
                                       {0, 1},
                                       {M_SQRT1_2, I * M_SQRT1_2},
                                       {M_SQRT1_2, -I * M_SQRT1_2},
                                       {1, 0},
                                       {M_SQRT1_2, I * M_SQRT1_2}};
    if (isalpha((unsigned char)*polarization)) {
        int index;
        usage_check("polarization", name_find(&index, "polarization", polarization, names));
        jones[X] = named[index][X];
        jones[Y] = named[index][Y];
    } else {
        Quantity tilt;
        usage_check("polarization", quantity_parse(&tilt, polarization, ANGLE));
        jones[X] = cos(tilt.value);
        jones[Y] = sin(tilt.value);
    }
}

static void parse_laguerre(void)
{
    Word words[2];
    if (split(words, 2, laguerre, ',') != 2 || !waist.given)
        usage_error("--laguerre takes two numbers, as in 0,1, and needs --waist");
    usage_check("laguerre", integer_parse(&rings, words[0], 0, MAX_LAGUERRE));
    usage_check("laguerre", integer_parse(&twist, words[1], -MAX_LAGUERRE, MAX_LAGUERRE));
}

static void check_options(void)
{
    if (path && (a0.given || intensity.given || waist.given || duration.given || length.given ||
                 wavelength.given || polarization || phase.given || laguerre))
        usage_error("--file describes the pulse; only --energy, --chirp, --center, --focus, --angle and "
                    "--antenna can apply");
    if (!path && a0.given + intensity.given + energy.given != 1)
        usage_error("give exactly one of --a0, --intensity and --energy");
    if (!path && duration.given == length.given)
        usage_error("give exactly one of --duration and --length");
    if (laser_is_oblique(&(Laser){.angle = angle.value}) && !waist.given)
        usage_error("%s can go only forwards or backwards; give --angle 0 or 180deg",
                    path ? "a pulse from a file" : "without --waist, the wave is plane and");
    if (polarization)
        parse_polarization();
    if (laguerre)
        parse_laguerre();
}

static Gaussian describe_shape(const Grid *grid)
{
    if (path)
        return (Gaussian){.wavelength = 2 * M_PI * SPEED_OF_LIGHT / envelope.frequency,
                          .length = envelope.length,
                          .waist = grid_dimensions(grid) > 1 ? envelope.waist : 0};
    double lambda = grid->wavelength;
    Gaussian shape = {.wavelength = wavelength.given ? quantity_si(wavelength, lambda) : lambda,
                      .waist = quantity_si(waist, lambda),
                      .rings = rings,
                      .twist = twist,
                      .phase = phase.value,
                      .is_history = antenna.given,
                      .polarization = {jones[X], jones[Y]}};
    shape.length = length.given ? quantity_si(length, lambda)
                                : SPEED_OF_LIGHT * quantity_si(duration, lambda) / sqrt(2 * M_LN2);
    return shape;
}

static Laser describe(const Grid *grid)
{
    double lambda = grid->wavelength;
    Laser laser = {.gaussian = describe_shape(grid),
                   .envelope = path ? &envelope : NULL,
                   .chirp = chirp.value,
                   .angle = angle.value};
    laser.focus = focus.given     ? quantity_si(focus, lambda)
                  : antenna.given ? quantity_si(antenna, lambda)
                  : center.given  ? quantity_si(center, lambda)
                                  : axis_middle(&grid->axis[Z]);
    laser.center = center.given ? quantity_si(center, lambda) : laser.focus;
    double peak = intensity.given ? sqrt(2 * intensity.value / (VACUUM_PERMITTIVITY * SPEED_OF_LIGHT))
                                  : (a0.given ? a0.value : 1) * unit_field(laser.gaussian.wavelength);
    laser.amplitude = path ? 1 : peak / gaussian_peak(&laser.gaussian);
    return laser;
}

static Status check_fit(const Laser *laser, const Grid *grid)
{
    const Gaussian *shape = &laser->gaussian;
    int dimensions = grid_dimensions(grid);
    REQUIRE((!rings && !twist) || dimensions == 3, "--laguerre needs a 3D grid or a cylinder");
    REQUIRE(shape->waist > 0 || !grid_is_cylindrical(grid),
            "a cylinder cannot hold a plane wave; give --waist");
    REQUIRE(!waist.given || dimensions > 1,
            "--waist cannot apply in 1D; leave it out, or give mkgrid an --x");
    REQUIRE(!energy.given || energy.per_length == AXES - dimensions, "in %dD, --energy must be in %s",
            dimensions, PER_GRID("J", dimensions));
    REQUIRE(shape->wavelength > 2 * grid->axis[Z].spacing * (1 + 1e-9),
            "the wavelength is badly resolved: no wave fits two cells or fewer; make dz %.3g um or less",
            1e6 * shape->wavelength / 8);
    double across = laser_is_oblique(laser) ? shape->wavelength / fabs(sin(laser->angle)) : INFINITY;
    REQUIRE(across > 2 * grid->axis[X].spacing,
            "at this angle the wave is badly resolved along x; make dx %.3g um or less", 1e6 * across / 8);
    if (across < 6 * grid->axis[X].spacing)
        warn("at this angle the wave has %.2g cells per period along x; make dx %.3g um or less",
             across / grid->axis[X].spacing, 1e6 * across / 8);
    double start = antenna.given ? quantity_si(antenna, grid->wavelength) : laser->center;
    double spread = waist.given ? fabs(laser->focus - start) * shape->wavelength / (M_PI * shape->waist) : 0;
    const Axis *x = &grid->axis[X];
    REQUIRE(
        spread <= 10 * fmax(shape->waist, axis_position(x, x->cells) - axis_position(x, 0)),
        "so far from its focus the pulse is %.3g um wide, and nearly all of it misses the box; check --focus",
        2e6 * spread);
    advise_on_laser(grid, shape->wavelength, shape->waist);
    return STATUS_OK;
}

/* The factor on the field that gives the energy which is asked for. */
static Real scale_from(double whole)
{
    return energy.given ? (Real)sqrt(energy.value / whole) : 1;
}

/* Each circular component of a pulse that runs along the axis has one mode. */
static Status check_modes(double *held, const Laser *laser, const Grid *grid)
{
    const Gaussian *shape = &laser->gaussian;
    int needed = 0;
    *held = 0;
    for (int spin = -1; spin <= 1; spin += 2) {
        double share = square_magnitude(shape->polarization[X] - spin * I * shape->polarization[Y]) / 2;
        int mode = abs(shape->twist + spin);
        needed = share > 1e-12 ? max_int(needed, mode + 1) : needed;
        *held += mode < grid_modes(grid) ? share : 0;
    }
    REQUIRE(*held > 1e-6, "all of this pulse lies in modes that the grid lacks; give mkgrid --modes %d",
            needed);
    if (*held < 0.999)
        warn("%.2g%% of the pulse's energy lies in modes above m = %d, and is lost; give mkgrid --modes %d",
             100 * (1 - *held), grid_modes(grid) - 1, needed);
    return STATUS_OK;
}

/* What an oblique pulse or one from a file loses to the modes cannot be told from what misses the box. */
static Status check_in_modes(double share, const Grid *grid)
{
    REQUIRE(share > 1e-6, "the pulse lies outside the box, or in modes that the grid lacks; check --center, "
                          "and the ranges and --modes of mkgrid");
    if (share < 0.999)
        warn("%.2g%% of the pulse's energy lies in modes above m = %d or outside the box, and is lost; give "
             "mkgrid more --modes or a larger box, or use a 3D grid",
             100 * (1 - share), grid_modes(grid) - 1);
    return STATUS_OK;
}

static Status check_inside(double share, const Laser *laser, const Grid *grid)
{
    double held = laser_mirrored_share(laser, grid);
    if (grid_is_cylindrical(grid) && (laser->envelope || laser_is_oblique(laser)))
        return check_in_modes(share, grid);
    if (grid_is_cylindrical(grid))
        TRY(check_modes(&held, laser, grid));
    share /= held;
    const char *option = antenna.given ? "--focus" : "--center";
    REQUIRE(share > 1e-6, "the pulse lies outside the box; check %s and the ranges of mkgrid", option);
    if (share < 0.999)
        warn("the box cuts off %.2g%% of the pulse's energy; make it larger, or move %s", 100 * (1 - share),
             option);
    return STATUS_OK;
}

static Status add_to_fields(State *state, PulseMeasures *measures, const Laser *laser)
{
    SCOPED(components_free) Field pulse[COMPONENTS] = {0};
    TRY(components_create(pulse, &state->grid, true));
    TRY(laser_fill(pulse, measures, laser, state));
    TRY(check_inside(field_centroid(pulse, &state->grid).energy / measures->energy, laser, &state->grid));
    for (int c = 0; c < COMPONENTS; c++)
        field_add(&state->field[c], scale_from(measures->energy), &pulse[c]);
    return STATUS_OK;
}

static Status add_antenna(State *state, PulseMeasures *measures, const Laser *laser)
{
    SCOPED(antenna_free) Antenna made = {0};
    Emission emission;
    TRY(emission_plan(&made, &emission, laser, state, quantity_si(antenna, state->grid.wavelength),
                      !center.given));
    TRY(check_inside(emission.inside, laser, &state->grid));
    REQUIRE(emission.passed < 0.5,
            "most of the pulse has passed the antenna; move --center back, or leave it out");
    if (emission.passed > 1e-3)
        warn("%.2g%% of the pulse's energy has passed the antenna; move --center back, or leave it out",
             100 * emission.passed);
    if (laser->gaussian.length < 0.7 * laser->gaussian.wavelength)
        warn("an antenna distorts a pulse as short as this, because it cannot emit its lowest frequencies; "
             "leave out --antenna");
    double width = 2 * made.reach * state->grid.axis[Z].spacing;
    if (width < 0.7 * emission.ideal_width)
        warn("the box has room for an antenna of only %.3g um, whose near field will heat a plasma in it; "
             "make the "
             "box %.3g um longer",
             1e6 * width, 1e6 * (emission.ideal_width - width));
    *measures = emission.pulse;
    FOR_EACH_TRANSVERSE(c)
        field_scale(&made.term[c], scale_from(measures->energy));
    return state_add_antenna(state, &made);
}

/* A 1D or 2D grid takes a cut through a file's pulse, which may be a poor likeness of it. */
static void advise_on_cut(const PulseMeasures *measures, const Laser *laser, const Grid *grid)
{
    int dimensions = grid_dimensions(grid);
    if (measures->cut_peak < 0.5)
        warn("a %dD grid takes the pulse %s, which has only %.2g%% of its peak intensity; centre the beam in "
             "lasy, "
             "or use a 3D grid",
             dimensions, dimensions == 1 ? "on its axis" : "in the plane y = 0", 100 * measures->cut_peak);
    double distance = fabs(measures->focus - laser->focus);
    double rayleigh = M_PI * square(measures->waist) / laser->gaussian.wavelength;
    if (dimensions == 2 && !energy.given && distance > 0.5 * rayleigh)
        warn("the file's plane is %.3g um from the focus, and in 2D the pulse does not converge or spread "
             "along "
             "y, so its a0 at focus is not that of lasy's; write the file at the focus, or give --energy",
             1e6 * distance);
}

static Status load(State *state)
{
    TRY(state_require_whole(state));
    Laser laser = describe(&state->grid);
    TRY(check_fit(&laser, &state->grid));
    TRY(laser_suit_mirrors(state, &laser));
    PulseMeasures measures = {0};
    TRY((antenna.given ? add_antenna : add_to_fields)(state, &measures, &laser));
    advise_on_cut(&measures, &laser, &state->grid);
    double lambda = laser.gaussian.wavelength;
    const double facts[PULSE_FACTS] = {
        [PULSE_WAVELENGTH] = lambda,
        [PULSE_A0] = scale_from(measures.energy) * measures.peak / unit_field(lambda),
        [PULSE_WAIST] = measures.waist,
        [PULSE_DURATION] = measures.duration,
        [PULSE_FOCUS] = measures.focus,
        [PULSE_JOULES] = energy.given ? energy.value : measures.energy};
    return state_note_pulse(state, facts);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    check_options();
    int status = exit_status(path ? lasy_read(&envelope, path) : STATUS_OK);
    if (status == EXIT_DONE)
        status = run_filter(&command, load);
    envelope_free(&envelope);
    return status;
}
