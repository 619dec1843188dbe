#include "formats/netcdf/spectrum_file.h"
#include "libcore/analysis/nodes.h"
#include "libcore/analysis/particle_filter.h"
#include "tools/cli/place.h"
#include "tools/cli/run.h"
#include "tools/plot/state_plot.h"
#include "tools/plot/table_plot.h"

#include <string.h>
#include <strings.h>

static const char *range;
static TableColumns columns;
static Subject subject;
static PlaceOption place;
static Style style;
static Integer cut, format;

static const char *const cuts[] = {"xz", "yz", "xy", "x", "y", "z", NULL};
static const int cut_axes[][2] = {{X, Z}, {Y, Z}, {Y, X}, {AXES, X}, {AXES, Y}, {AXES, Z}};
static const char *const formats[] = {"png", "svg", "gif", NULL};

static const Option options[] = {
    {"field", "FORMULA", "Draw a field component, or a formula in `Ex` ... `Bz` in SI. Default: `Ex`.",
     .text = &subject.formula},
    {"of", "SPECIES", "Draw the density of a species. A `--field` is drawn over it.",
     .text = &subject.species},
    {"cut", "AXES",
     "The plane `xz`, `yz` or `xy`, or the line `x`, `y` or `z`. Default: `xz`, or the axes that the state "
     "and `--at` leave.",
     .integer = &cut, .choices = cuts},
    {"at", "AXIS=LENGTH,...",
     "Where the plane or line lies, as in `z=44um` or `z=centroid`. Default: 0 on each axis.",
     .text = &place.text},
    {"x", "COLUMN",
     "The column of a table for the horizontal axis. With `--of`, the formula for that axis of a phase "
     "space.",
     .text = &columns.x},
    {"y", "COLUMN,...", "The columns, or the formula, for the vertical axis.", .text = &columns.y},
    {"by", "COLUMN", "Draw one curve for each value in this column of a table.", .text = &columns.by},
    {"where", "FORMULA", "The particles to show in a phase space, as in `gamma>10`. Default: all.",
     .text = &subject.where},
    {"log", NULL, "Show the values on a logarithmic scale.", .flag = &style.logarithmic},
    {"range", "MIN:MAX",
     "The limits of the colour scale or the vertical axis, as in `0:2e19cm-3` or `-1TV/m:1TV/m`. A plain "
     "number is in SI or in the table's unit.",
     .text = &range},
    {"title", "TEXT", "The title. Default: the time of the state and the position of the cut.",
     .text = &style.title},
    {"format", "png|svg|gif",
     "The file format. A GIF is an animation of all frames. Default: the output's extension, or PNG.",
     .integer = &format, .choices = formats},
    {0},
};

static const Tool tool = {"pic-plot", "Draw a field, a density, a phase space, a spectrum or a table.", FILES,
                          "pic-plot --of electrons --field Ex wake/0008.nc -o bubble.png",
                          .options = options};

/* The unit of the values is not known yet, so only plain numbers can be put in order here. */
static void parse_range(void)
{
    static Word words[SIDES];
    double ends[SIDES];
    if (split(words, SIDES, range, ':') != SIDES)
        usage_error("--range: '%s' should be MIN:MAX, like -100GV/m:100GV/m", range);
    for (int side = LOW; side < SIDES; side++) {
        usage_check("range", quantity_convert(&ends[side], words[side], NULL, 1));
        style.range[side] = words[side];
    }
    if (!is_unit(words[LOW]) && !is_unit(words[HIGH]))
        usage_check("range", range_check(ends, style.logarithmic));
}

static Format choose_format(const char *path)
{
    const char *suffix = path ? strrchr(path, '.') : NULL;
    if (format.given || !suffix || strchr(suffix, '/'))
        return format.value;
    for (int n = 0; formats[n]; n++)
        if (strcasecmp(suffix + 1, formats[n]) == 0)
            return n;
    usage_error("cannot draw a '%s' file; end the name in .png, .svg or .gif", suffix);
}

/* What a slice has, if the user has not said. */
static Status choose_subject(Subject *chosen, const State *state)
{
    for (int c = 0; c < COMPONENTS && !chosen->formula && !chosen->species; c++)
        chosen->formula = state->field[c].data ? component_names[c] : NULL;
    if (!chosen->formula && !chosen->species)
        *(state->species_count ? &chosen->species : &chosen->formula) =
            state->species_count ? state->species->name : "Ex";
    if (chosen->phase[0])
        return STATUS_OK;
    Course *course = &chosen->course;
    *course = cut.given ? (Course){.across = cut_axes[cut.value][0], .along = cut_axes[cut.value][1]}
                        : course_of(state, place.given);
    REQUIRE(course->along != AXES || !place.text,
            "--at leaves only a point; tabulate that with pic-slice --table");
    course->along = course->along == AXES ? Z : course->along;
    course->mirrors = grid_mirrors(&state->grid);
    return place_course(course, &place, state, FIELD_CENTROID);
}

static Status add_picture(Gnuplot *plot, Dataset *dataset, const char *name)
{
    if (is_spectrum(dataset)) {
        REQUIRE(!subject.formula && !subject.species && !cut.given && !place.text,
                "%s is a spectrum, and --field, --of, --cut and --at are for states", name);
        return status_within(name, plot_spectrum(plot, dataset));
    }
    SCOPED(frame_free) Frame frame = {0};
    TRY(status_within(name, frame_read(&frame, dataset)));
    dataset_close(dataset);
    Subject chosen = subject;
    const State drawn = subject.phase[0] ? frame.state : state_as_cartesian(&frame.state);
    TRY(choose_subject(&chosen, &drawn));
    return plot_state(plot, &drawn, chosen);
}

static Status check_phase_space(const char *name)
{
    REQUIRE(subject.species && columns.x && columns.y,
            "%s is a state, so --x, --y and --where are for a phase space, as in --of electrons --x z --y uz",
            name);
    REQUIRE(!subject.formula && !cut.given && !place.text,
            "--field, --cut and --at cannot apply to a phase space");
    subject.phase[0] = columns.y;
    subject.phase[1] = columns.x;
    return STATUS_OK;
}

static Status draw_states(Input *input, Output *output)
{
    REQUIRE(!columns.by, "%s is a state, and --by is for tables", input->name);
    if (columns.x || columns.y || subject.where)
        TRY(check_phase_space(input->name));
    SCOPED(gnuplot_free) Gnuplot plot = {.style = &style};
    bool numbered = output_is_numbered(output), each = numbered || style.format == GIF;
    for (bool more = true; more;) {
        SCOPED(dataset_close) Dataset dataset = {0};
        const char *name = input->name;
        TRY(input_open_frame(input, &dataset));
        if (each)
            TRY(add_picture(&plot, &dataset, name));
        if (numbered)
            TRY(gnuplot_draw(&plot, output));
        TRY(input_advance(input, &more));
        if (!more && !each)
            TRY(add_picture(&plot, &dataset, name));
    }
    return numbered ? STATUS_OK : gnuplot_draw(&plot, output);
}

static Status add_table(Chart *chart, const Input *input)
{
    REQUIRE(!input_is_netcdf(input), "this is a state, and cannot be drawn together with a table");
    SCOPED(text_table_free) TextTable text_table = {0};
    TRY(text_table_read(&text_table, input->file));
    if (text_table.columns == 1)
        TRY(text_table_number_rows(&text_table));
    REQUIRE(!subject.formula && !subject.species && !cut.given && !place.text && !subject.where,
            "this is a table, and --field, --of, --cut, --at and --where are for states; use --x and --y");
    return chart_add_table(chart, &text_table, &columns, input->path_count > 1 ? input->name : NULL);
}

static Status draw_tables(Input *input, Output *output)
{
    SCOPED(chart_free) Chart chart = {0};
    for (bool more = true; more;) {
        TRY(status_within(input->name, add_table(&chart, input)));
        TRY(input_advance(input, &more));
    }
    return plot_chart(&chart, &style, output);
}

static Status draw(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    TRY(input_advance(&input, &(bool){false}));
    return input_is_netcdf(&input) ? draw_states(&input, output) : draw_tables(&input, output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (range)
        parse_range();
    place_parse(&place);
    if (subject.formula)
        usage_check("field", formula_check(subject.formula, component_names));
    if (subject.where)
        usage_check("where", formula_check(subject.where, particle_variables));
    style.format = choose_format(command.output);
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, draw(&command, &output));
}
