#include "tools/plot/state_plot.h"

#include "libcore/analysis/section.h"
#include "libcore/base/memory.h"
#include "libcore/state/view.h"

/* The colours of a density end at this many times the loaded one, or a spike would leave the rest blank. */
static const double density_contrast = 4;

static const char diverging[] = "0 '#053061', 1 '#4393c3', 2 '#f7f7f7', 3 '#d6604d', 4 '#67001f'";
static const char sequential[] = "0 '#ffffff', 1 '#9ecae1', 2 '#4292c6', 3 '#08519c', 4 '#041a3d'";

typedef struct {
    Section section; /* without values if it is not drawn */
    const char *name, *unit;
    double low, high;
} Layer;

static void layer_free(Layer *layer)
{
    section_free(&layer->section);
}

static ptrdiff_t points_of(const Section *section)
{
    return (ptrdiff_t)section->rows * section->columns;
}

/* A logarithmic scale shows magnitudes. */
static void find_range(Layer *layer, bool logarithmic)
{
    for (double *value = layer->section.values; value < layer->section.values + points_of(&layer->section);
         value++) {
        *value = logarithmic ? fabs(*value) : *value;
        layer->low = fmin(layer->low, *value);
        layer->high = fmax(layer->high, *value);
    }
    if (layer->low < 0) {
        layer->high = fmax(layer->high, -layer->low);
        layer->low = -layer->high;
    }
}

/* Labels the axis of a section's rows (0) or columns (1), and returns the factor from m to its unit. */
static double set_length_axis(const Gnuplot *plot, const Section *section, int along)
{
    double half_cell = section->spacing[along] / 2, low = section->start[along] - half_cell;
    double high = low + 2 * half_cell * (along ? section->columns : section->rows);
    Scale scale = scale_for(fmax(fabs(low), fabs(high)), "m");
    gnuplot_label(plot, along ? "x" : "y", axis_names[along ? Z : section->across], scale.unit);
    fprintf(plot->script, "set format %c '%%.10g'\n", along ? 'x' : 'y');
    fprintf(plot->script, "set %crange [%.17e:%.17e]\n", along ? 'x' : 'y', scale.factor * low,
            scale.factor * high);
    return scale.factor;
}

static void write_curve(const Gnuplot *plot, const Section *section, double per_metre, double factor)
{
    for (int n = 0; n < section->columns; n++)
        fprintf(plot->script, "%.10g %.8g\n", per_metre * (section->start[1] + n * section->spacing[1]),
                factor * section->values[n]);
    fputs("e\n", plot->script);
}

static void draw_curves(const Gnuplot *plot, const Layer *base, const Layer *over)
{
    Scale scale = scale_for(base->high, base->unit), second = scale_for(over->high, over->unit);
    double per_metre = set_length_axis(plot, &base->section, 1);
    gnuplot_values(plot, "y", base->name, scale, 1.05 * base->low, 1.05 * base->high);
    if (over->section.values) {
        gnuplot_label(plot, "y2", over->name, second.unit);
        fputs("set y2tics textcolor linetype 2\nset ytics textcolor linetype 1\n", plot->script);
    }
    fprintf(plot->script, "plot '-' with lines%s\n",
            over->section.values ? ", '-' axes x1y2 with lines linewidth 1" : "");
    write_curve(plot, &base->section, per_metre, scale.factor);
    if (over->section.values)
        write_curve(plot, &over->section, per_metre, second.factor);
}

static void announce_image(const Gnuplot *plot, const Section *section, const double per_metre[2])
{
    fprintf(plot->script,
            "'-' binary array=(%d,%d) format='%%float64' dx=%.17e dy=%.17e origin=(%.17e,%.17e)",
            section->columns, section->rows, per_metre[1] * section->spacing[1],
            per_metre[0] * section->spacing[0], per_metre[1] * section->start[1],
            per_metre[0] * section->start[0]);
}

static void write_image(const Gnuplot *plot, const Section *section, double factor)
{
    /* gnuplot would drop a zero from a logarithmic map. */
    double least = plot->style->logarithmic ? 1e-300 : -INFINITY;
    for (ptrdiff_t n = 0; n < points_of(section); n++)
        fwrite(&(double){fmax(factor * section->values[n], least)}, sizeof(double), 1, plot->script);
}

static Status draw_map(const Gnuplot *plot, const Layer *base, const Layer *over)
{
    const double per_metre[2] = {set_length_axis(plot, &base->section, 0),
                                 set_length_axis(plot, &base->section, 1)};
    Scale scale = scale_for(base->high, base->unit);
    gnuplot_values(plot, "cb", base->name, scale, base->low, base->high);
    fprintf(plot->script, "set palette defined (%s)\nset cblabel offset 2\nset rmargin at screen 0.82\nplot ",
            base->low < 0 ? diverging : sequential);
    announce_image(plot, &base->section, per_metre);
    fputs(" with image", plot->script);
    if (over->high > 0) {
        OWNED char *legend = NULL;
        TRY(text_print(&legend, "|%s| up to %s", over->name, shown(over->high, over->unit).text));
        fputs(", ", plot->script);
        announce_image(plot, &over->section, per_metre);
        fputs(" using (230):(60):(10):(255*abs($1)) with rgbalpha, NaN with boxes fill solid linecolor "
              "'#e63c0a' title ",
              plot->script);
        gnuplot_text(plot, legend);
    }
    fputc('\n', plot->script);
    write_image(plot, &base->section, scale.factor);
    if (over->high > 0)
        write_image(plot, &over->section, 1 / over->high);
    return STATUS_OK;
}

Status plot_state(State *state, Subject subject, const Style *style, Output *output)
{
    SCOPED(layer_free) Layer density = {.unit = "m^-3"}, field = {.name = subject.formula, .unit = ""};
    OWNED char *label = NULL, *title = NULL;
    if (subject.species) {
        const Species *species;
        TRY(state_find_species(&species, state, subject.species));
        TRY(section_of_density(&density.section, state, subject.across, species));
        TRY(text_print(&label, "density of %s", species->name));
        density.name = label;
        find_range(&density, false);
        if (subject.across != Z && !style->logarithmic && species->peak_density > 0)
            density.high = fmin(density.high, density_contrast * species->peak_density);
    }
    if (subject.formula) {
        TRY(view_destagger(state));
        TRY(section_of_formula(&field.section, state, subject.across, subject.formula));
        field.unit = formula_unit(subject.formula);
        find_range(&field, style->logarithmic);
    }

    const Layer *base = subject.species ? &density : &field, *over = subject.species ? &field : &density;
    SCOPED(gnuplot_free) Gnuplot plot = {0};
    TRY(text_print(&title, "t = %s", shown(state->time, "s").text));
    TRY(gnuplot_begin(&plot, style, title));
    if (subject.across == Z)
        draw_curves(&plot, base, over);
    else
        TRY(draw_map(&plot, base, over));
    return gnuplot_draw(&plot, output);
}
