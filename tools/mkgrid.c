#include "libcore/banded/discretise.h"
#include "libcore/base/names.h"
#include "libcore/grid/cylinder.h"
#include "libcore/step/decomposition.h"
#include "tools/cli/run.h"

#include <string.h>

static const char *range[OPTION_AXES], *boundaries = "absorb", *stretches;
static Quantity spacing[OPTION_AXES], wavelength = {.value = 0.8e-6};
static Integer cells[OPTION_AXES], modes = {.value = 2}, layer = {.value = 16};

#define AXIS_OPTIONS(a, name, about)                                                                  \
    {name, "MIN:MAX", about, .required = (int)(a) == Z, .text = &range[a]},                           \
        {"d" name, "LENGTH",        "The cell size along " name ".", .quantity = &spacing[a],         \
         DISTANCE, .positive = true},                                                                 \
    {                                                                                                 \
        "n" name, "CELLS", "The number of cells, instead of `--d" name "`.", .integer = &cells[a], 1, \
                                                                             MAX_AXIS_CELLS / 2       \
    }

static const Option options[] = {
    AXIS_OPTIONS(Z, "z", "The extent of the box along z, the direction in which the laser travels."),
    AXIS_OPTIONS(X, "x", "The extent along x, for a 2D or 3D grid."),
    AXIS_OPTIONS(Y, "y", "The extent along y, for a 3D grid."),
    AXIS_OPTIONS(OPTION_R, "r",
                 "The extent along the radius, from 0, for a cylindrical grid. It replaces x and y."),
    {"modes", "N", "The number of azimuthal modes of a cylindrical grid. Default: 2, for m = 0 and 1.",
     .integer = &modes, 1, MAX_MODES},
    {"wavelength", "LENGTH",
     "The reference wavelength. It defines `lambda` and `nc`, and lasers have it by default. Default: 0.8um.",
     .quantity = &wavelength, DISTANCE, .positive = true},
    {"boundary", "KIND",
     "`absorb`, `periodic`, `conductor` or `mirror`. Give one for all axes, or one for each axis or side, as "
     "in `x=periodic,z=conductor:absorb`. r takes `absorb` or `conductor`. Default: `absorb`.",
     .text = &boundaries},
    {"stretch", "AXIS=FACTOR:INNER:TRANSITION",
     "Widen the cells along x, y or r by FACTOR. They start to grow at ±INNER, and grow over the length "
     "TRANSITION.",
     .text = &stretches},
    {"layer", "CELLS", "The thickness of the PML, which is added outside the box. Default: 16.",
     .integer = &layer, MIN_LAYER, MAX_LAYER},
    {0},
};

static const Tool tool = {"mkgrid",
                          "Make an empty state in 1D (z), 2D (x, z), 3D or a cylinder (r, z).",
                          NULL,
                          "mkgrid --x -20um:20um --dx 0.4um --z 0:40um --dz lambda/8 -o box.nc",
                          .options = options,
                          .splits = true};

static void parse_boundary(Boundary boundary[SIDES], const char *text)
{
    Word kinds[SIDES];
    int count = split(kinds, SIDES, *text ? text : "absorb", ':'), index;
    if (count < 0)
        usage_error("--boundary: '%s' should be KIND or LOW:HIGH", text);
    for (int side = LOW; side < SIDES; side++) {
        usage_check("boundary", name_find(&index, "kind", kinds[side % count], boundary_names));
        boundary[side] = index;
    }
}

static Stretch parse_stretch(const char *text)
{
    Word words[3];
    Quantity value[3];
    if (split(words, 3, text, ':') != 3)
        usage_error("--stretch: '%s' should be FACTOR:INNER:TRANSITION, like x=2:10um:15um", text);
    for (int n = 0; n < 3; n++)
        usage_check("stretch", quantity_parse(&value[n], words[n], n ? DISTANCE : NUMBER));
    if (value[0].value <= 1 || value[2].value <= 0)
        usage_error("--stretch: FACTOR must lie above 1, and TRANSITION above 0");
    return (Stretch){value[0].value - 1, quantity_si(value[1], wavelength.value),
                     quantity_si(value[2], wavelength.value)};
}

static Axis parse_axis(int a, const char *boundary_text, const char *stretch_text)
{
    const char *name = grid_option_axes[a];
    Word words[SIDES];
    double end[SIDES];
    if (split(words, SIDES, range[a], ':') != SIDES)
        usage_error("--%s: '%s' should be MIN:MAX, like 0:40um", name, range[a]);
    for (int side = LOW; side < SIDES; side++) {
        Quantity position;
        usage_check(name, quantity_parse(&position, words[side], DISTANCE));
        end[side] = quantity_si(position, wavelength.value);
    }
    if (end[HIGH] <= end[LOW])
        usage_error("--%s: in '%s', MAX must lie above MIN", name, range[a]);
    if (spacing[a].given == cells[a].given)
        usage_error("--%s needs either --d%s or --n%s", name, name, name);

    const Axis metre = {.spacing = 1, .stretch = *stretch_text ? parse_stretch(stretch_text) : (Stretch){0}};
    for (int side = LOW; side < SIDES; side++)
        end[side] = axis_cells(&metre, end[side]);
    double length = end[HIGH] - end[LOW];
    double step = cells[a].given ? length / cells[a].value : quantity_si(spacing[a], wavelength.value);
    if (step > 10 * length)
        usage_error("--d%s is far larger than the range of %s; check the units", name, name);
    Boundary boundary[SIDES];
    parse_boundary(boundary, boundary_text);
    if (a == OPTION_R) {
        if (end[LOW] != 0 || strchr(boundary_text, ':'))
            usage_error("r starts on the axis, so give --r as 0:MAX, and only one --boundary for it");
        boundary[LOW] = BOUNDARY_MIRROR;
    }
    if (boundary[HIGH] >= BOUNDARY_MIRROR && boundary[LOW] < BOUNDARY_MIRROR) /* a mirror must not move */
        end[LOW] = end[HIGH] - step * ceil(length / step * (1 - 1e-12));
    else if (*stretch_text && spacing[a].given) /* keep a node on zero, which the stretch is centred on */
        end[LOW] = step * floor(end[LOW] / step + 1e-9);
    double count = ceil((end[HIGH] - end[LOW]) / step * (1 - 1e-12));
    if (2 * count > MAX_AXIS_CELLS)
        usage_error("--%s would have %.3g cells; check the units", name, count);
    Axis axis = axis_make(end[LOW], step, (int)count, boundary, layer.value);
    axis.stretch = metre.stretch;
    return axis;
}

static Grid parse_grid(void)
{
    if (wavelength.reference != IN_SI)
        usage_error("--wavelength defines lambda, so it needs another unit, like 0.8um");
    Word boundary[OPTION_AXES], stretch[OPTION_AXES] = {""};
    if (stretches && !split_by_name(stretch, "stretch", stretches, grid_option_axes))
        usage_error("--stretch must name its axes, as in x=2:10um:15um");
    bool named = split_by_name(boundary, "boundary", boundaries, grid_option_axes);
    Grid grid = {.wavelength = wavelength.value};
    if (range[OPTION_R] && (range[X] || range[Y]))
        usage_error("--r makes a cylinder, which has no --x or --y");
    if (modes.given && !range[OPTION_R])
        usage_error("--modes needs a cylinder; give --r 0:MAX");
    for (int a = 0; a < OPTION_AXES; a++) {
        if (range[a])
            grid.axis[a == OPTION_R ? X : a] = parse_axis(a, boundary[a], stretch[a]);
        else if (spacing[a].given || cells[a].given || (named && *boundary[a]) || *stretch[a])
            usage_error("an option for %s is given, but not --%s MIN:MAX", grid_option_axes[a],
                        grid_option_axes[a]);
    }
    if (range[OPTION_R])
        cylinder_make(&grid, modes.value);
    if (layer.given && !grid_absorbs(&grid))
        usage_error("--layer is given, but no boundary absorbs");
    Status status = grid_check(&grid);
    if (status.error)
        usage_error("%s", status.error);
    return grid;
}

static Status make(const Command *command, Grid grid, Output *output)
{
    SCOPED(frame_free) Frame frame = {.state.grid = grid};
    TRY(state_check_size(&grid, command->comm));
    TRY(discretise(&frame.state.operators, &grid, DEFAULT_SCHEME));
    TRY(state_decompose(&frame.state, command->comm));
    TRY(state_allocate(&frame.state));
    TRY(frame_add_history(&frame, command->line));
    return frame_write(&frame, output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    Grid grid = parse_grid();
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, make(&command, grid, &output));
}
