#include "formats/spectrum_file.h"
#include "libcore/analysis/sieve.h"
#include "tools/cli/run.h"
#include "tools/plot/state_plot.h"
#include "tools/plot/table_plot.h"

#include <string.h>
#include <strings.h>

static const char *x_column, *y_columns, *range;
static Subject subject;
static Style style;
static Integer cut, format;

static const char *const cuts[] = {"xz", "yz", "xy", "x", "y", "z", NULL};
static const Course courses[] = {{X, Z}, {Y, Z}, {Y, X}, {AXES, X}, {AXES, Y}, {AXES, Z}};
static const char *const formats[] = {"png", "svg", "gif", NULL};

static const Option options[] = {
    {"field", "FORMULA", "Draw a component, or a formula in `Ex` ... `Bz` in SI (`Ex`).",
     .text = &subject.formula},
    {"of", "SPECIES", "Draw the density of a species, with any `--field` over it.", .text = &subject.species},
    {"cut", "AXES",
     "The plane `xz`, `yz` or `xy`, or the line `x`, `y` or `z`, through zero on the other axes (`xz`, or "
     "what the state has).",
     .integer = &cut, .choices = cuts},
    {"x", "COLUMN",
     "The column of a table to draw along (the first beside `step`). With `--of`, a formula for a phase "
     "space.",
     .text = &x_column},
    {"y", "COLUMN,...", "The columns to draw against it (the next one), or the other formula.",
     .text = &y_columns},
    {"where", "FORMULA", "The particles that a phase space shows, as in `gamma>10` (all).",
     .text = &subject.where},
    {"log", NULL, "Show the values on a logarithmic scale.", .flag = &style.logarithmic},
    {"range", "MIN:MAX", "The ends of that scale, as plain numbers in SI or in the table's unit.",
     .text = &range},
    {"title", "TEXT", "The title (the time of the state).", .text = &style.title},
    {"format", "png|svg|gif",
     "The kind of picture (by the name of the output, or else PNG). A GIF is an animation of all frames.",
     .integer = &format, .choices = formats},
    {0},
};

static const Tool tool = {"pic-plot", "Draw a field, a density, a phase space, a spectrum or a table.", FILES,
                          "pic-plot --of electrons --field Ex wake/0008.nc -o bubble.png",
                          .options = options};

static void parse_range(void)
{
    Word words[SIDES];
    if (split(words, SIDES, range, ':') != SIDES)
        usage_error("--range: '%s' should be MIN:MAX, like -1e11:1e11", range);
    for (int side = LOW; side < SIDES; side++) {
        Quantity end;
        usage_check("range", quantity_parse(&end, words[side], NUMBER));
        style.range[side] = end.value;
    }
    if (style.range[HIGH] <= style.range[LOW] || (style.logarithmic && style.range[LOW] <= 0))
        usage_error("--range: MAX must lie above MIN, and with --log, MIN above 0");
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
static void choose_subject(Subject *chosen, const State *state)
{
    for (int c = 0; c < COMPONENTS && !chosen->formula && !chosen->species; c++)
        chosen->formula = state->field[c].data ? component_names[c] : NULL;
    if (!chosen->formula && !chosen->species)
        *(state->species_count ? &chosen->species : &chosen->formula) =
            state->species_count ? state->species->name : "Ex";
    chosen->course = cut.given ? courses[cut.value] : course_of(state);
}

static Status add_picture(Gnuplot *plot, Dataset *dataset, const char *name)
{
    if (is_spectrum(dataset)) {
        REQUIRE(!subject.formula && !subject.species && !cut.given,
                "%s is a spectrum, and --field, --of and --cut are for states", name);
        return status_within(name, plot_spectrum(plot, dataset));
    }
    SCOPED(frame_free) Frame frame = {0};
    TRY(status_within(name, frame_read(&frame, dataset)));
    dataset_close(dataset);
    Subject chosen = subject;
    choose_subject(&chosen, &frame.state);
    return plot_state(plot, &frame.state, chosen);
}

static Status check_phase_space(const char *name)
{
    REQUIRE(subject.species && x_column && y_columns,
            "%s is a state, so --x, --y and --where are for a phase space, as in --of electrons --x z --y uz",
            name);
    REQUIRE(!subject.formula && !cut.given, "--field and --cut cannot apply to a phase space");
    subject.phase[0] = y_columns;
    subject.phase[1] = x_column;
    return STATUS_OK;
}

static Status draw_states(Input *input, Output *output)
{
    if (x_column || y_columns || subject.where)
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

static Status draw_table(const Input *input, Output *output)
{
    SCOPED(sheet_free) Sheet sheet = {0};
    TRY(sheet_read(&sheet, input->file));
    REQUIRE(!subject.formula && !subject.species && !cut.given && !subject.where,
            "this is a table, and --field, --of, --cut and --where are for states; use --x and --y");
    REQUIRE(input->path_count <= 1, "this is a table, and only one can be drawn; join several with cat");
    return plot_table(&sheet, x_column, y_columns, &style, output);
}

static Status draw(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    TRY(input_advance(&input, &(bool){false}));
    return input_is_netcdf(&input) ? draw_states(&input, output)
                                   : status_within(input.name, draw_table(&input, output));
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (range)
        parse_range();
    if (subject.formula)
        usage_check("field", formula_check(subject.formula, component_names));
    if (subject.where)
        usage_check("where", formula_check(subject.where, particle_variables));
    style.format = choose_format(command.output);
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, draw(&command, &output));
}
