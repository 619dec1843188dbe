#include "libcore/base/formula.h"
#include "tools/cli/run.h"
#include "tools/plot/state_plot.h"
#include "tools/plot/table_plot.h"

#include <string.h>
#include <strings.h>

static const char *x_column, *y_columns, *range;
static Subject subject;
static Style style;
static Integer cut, format;

static const char *const cuts[] = {"xz", "yz", "z", NULL}, *const formats[] = {"png", "svg", NULL};

static const Option options[] = {
    {"field", "FORMULA", "Draw a component, or a formula in `Ex` ... `Bz` in SI (`Ex`).",
     .text = &subject.formula},
    {"of", "SPECIES", "Draw the density of a species, with any `--field` over it.", .text = &subject.species},
    {"cut", "xz|yz|z", "The plane, or the line along z, through zero on the other axes (`xz`; `z` in 1D).",
     .integer = &cut, .choices = cuts},
    {"x", "COLUMN", "The column of a table to draw along (the first beside `step`).", .text = &x_column},
    {"y", "COLUMN,...", "The columns to draw against it (the next one).", .text = &y_columns},
    {"log", NULL, "Show the values on a logarithmic scale.", .flag = &style.logarithmic},
    {"range", "MIN:MAX", "The ends of that scale, as plain numbers in SI or in the table's unit.",
     .text = &range},
    {"title", "TEXT", "The title (the time of the state).", .text = &style.title},
    {"format", "png|svg", "The kind of picture (by the name of the output, or else PNG).", .integer = &format,
     .choices = formats},
    {0},
};

static const Tool tool = {"pic-plot", "Draw a field, a density or a table, as PNG or SVG.", FILES,
                          "pic-plot --of electrons --field Ex wake/0008.nc -o bubble.png", options};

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
    usage_error("cannot draw a '%s' file; end the name in .png or .svg", suffix);
}

static Status draw_frame(Frame *frame, Output *output)
{
    subject.across = cut.given ? cut.value : grid_dimensions(&frame->state.grid) > 1 ? X : Z;
    return plot_state(&frame->state, subject, &style, output);
}

static Status draw_states(Input *input, Output *output)
{
    REQUIRE(!x_column && !y_columns, "%s is a state, and --x and --y are for tables; use --field or --of",
            input->name);
    if (!subject.formula && !subject.species)
        subject.formula = "Ex";
    for (bool more = true; more;) {
        SCOPED(frame_free) Frame frame = {0};
        {
            SCOPED(dataset_close) Dataset dataset = {0};
            TRY(input_open_frame(input, &dataset));
            TRY(status_within(input->name, frame_read(&frame, &dataset)));
        }
        if (output_is_numbered(output))
            TRY(draw_frame(&frame, output));
        TRY(input_advance(input, &more));
        if (!more && !output_is_numbered(output))
            TRY(draw_frame(&frame, output));
    }
    return STATUS_OK;
}

static Status draw_table(const Input *input, Output *output)
{
    SCOPED(sheet_free) Sheet sheet = {0};
    TRY(sheet_read(&sheet, input->file));
    REQUIRE(!subject.formula && !subject.species && !cut.given,
            "this is a table, and --field, --of and --cut are for states; use --x and --y");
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
    style.format = choose_format(command.output);
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, draw(&command, &output));
}
