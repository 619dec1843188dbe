#include "tools/plot/state_plot.h"

#include "formats/netcdf/spectrum_file.h"
#include "formats/table/write.h"
#include "libcore/analysis/phase_space.h"
#include "libcore/base/memory.h"
#include "tools/cli/place.h"

/* The colours of a density end at this many times the loaded one, or a spike would leave the rest blank. */
static const double density_contrast = 4;

/* m⁻³: the top of the scale for a species that has never had a density. */
static const double least_density = 1e6;

static const char sequential[] = "0 '#ffffff', 1 '#9ecae1', 2 '#4292c6', 3 '#08519c', 4 '#041a3d'";
/* A few particles must show beside many. */
static const char sparse[] = "0 '#ffffff', 1e-9 '#b3d4ec', 2 '#4292c6', 3 '#08519c', 4 '#041a3d'";

typedef struct {
    Section section; /* without values if it is not drawn */
    const char *name, *unit;
    double low, high;
    const char *palette; /* NULL to go by the signs on the scale */
} Layer;

static void layer_free(Layer *layer)
{
    section_free(&layer->section);
}

/* A logarithmic scale shows magnitudes. */
static void find_range(Layer *layer, bool logarithmic)
{
    for (double *value = layer->section.values;
         value < layer->section.values + section_points(&layer->section); value++) {
        *value = logarithmic ? fabs(*value) : *value;
        layer->low = fmin(layer->low, *value);
        layer->high = fmax(layer->high, *value);
    }
    if (layer->low < 0) {
        layer->high = fmax(layer->high, -layer->low);
        layer->low = -layer->high;
    }
}

/* Zero is white, wherever it lies on the scale. */
static void set_palette(const Gnuplot *plot, const char *palette, double low, double high)
{
    fputs("set palette defined (", plot->script);
    if (low >= 0 || plot->style->logarithmic) {
        fputs(palette ? palette : sequential, plot->script);
    } else {
        double zero = high > 0 ? low / (low - high) : 1;
        fprintf(plot->script, "0 '#053061', %.9e '#4393c3', %.9e '%s'", zero / 2, zero,
                palette ? "#ffffff" : "#f7f7f7");
        if (high > 0)
            fprintf(plot->script, ", %.9e '#d6604d', 1 '#67001f'", (1 + zero) / 2);
    }
    fputs(")\n", plot->script);
}

/* Labels the axis of a section's rows (0) or columns (1), and returns the factor from SI to its unit. */
static double set_axis(const Gnuplot *plot, const Section *section, int along)
{
    double half_cell = section->spacing[along] / 2, low = section->start[along] - half_cell;
    double high = low + 2 * half_cell * (along ? section->columns : section->rows);
    Scale scale = scale_for(fmax(fabs(low), fabs(high)), section->unit[along]);
    gnuplot_label(plot, along ? "x" : "y", section->name[along], scale.unit);
    fprintf(plot->script, "set format %c '%%.10g'\n", along ? 'x' : 'y');
    fprintf(plot->script, "set %crange [%.17e:%.17e]\n", along ? 'x' : 'y', scale.factor * low,
            scale.factor * high);
    return scale.factor;
}

static void write_curve(const Gnuplot *plot, const Section *section, double per_unit, double factor)
{
    for (int n = 0; n < section->columns; n++)
        fprintf(plot->script, "%.10g %.8g\n", per_unit * (section->start[1] + n * section->spacing[1]),
                factor * section->values[n]);
    fputs("e\n", plot->script);
}

static void draw_curves(const Gnuplot *plot, const Layer *base, const Layer *over)
{
    Scale scale = scale_for(base->high, base->unit), second = scale_for(over->high, over->unit);
    double per_unit = set_axis(plot, &base->section, 1);
    gnuplot_values(plot, "y", base->name, scale, 1.05 * base->low, 1.05 * base->high);
    if (over->section.values) {
        gnuplot_label(plot, "y2", over->name, second.unit);
        fputs("set y2tics textcolor linetype 2\nset ytics textcolor linetype 1\n", plot->script);
    }
    fprintf(plot->script, "plot '-' with lines%s\n",
            over->section.values ? ", '-' axes x1y2 with lines linewidth 1" : "");
    write_curve(plot, &base->section, per_unit, scale.factor);
    if (over->section.values)
        write_curve(plot, &over->section, per_unit, second.factor);
}

static void announce_image(const Gnuplot *plot, const Section *section, const double per_unit[2])
{
    fprintf(
        plot->script, "'-' binary array=(%d,%d) format='%%float64' dx=%.17e dy=%.17e origin=(%.17e,%.17e)",
        section->columns, section->rows, per_unit[1] * section->spacing[1], per_unit[0] * section->spacing[0],
        per_unit[1] * section->start[1], per_unit[0] * section->start[0]);
}

static void write_image(const Gnuplot *plot, const Section *section, double factor)
{
    /* gnuplot would drop a zero from a logarithmic map. */
    double least = plot->style->logarithmic ? 1e-300 : -INFINITY;
    for (ptrdiff_t n = 0; n < section_points(section); n++)
        fwrite(&(double){fmax(factor * section->values[n], least)}, sizeof(double), 1, plot->script);
}

static Status draw_map(const Gnuplot *plot, const Layer *base, const Layer *over)
{
    const double per_unit[2] = {set_axis(plot, &base->section, 0), set_axis(plot, &base->section, 1)};
    Scale scale = scale_for(base->high, base->unit);
    /* With nothing to show, the scale must still start at zero. */
    double high = isnormal(base->high) ? base->high : 1 / scale.factor;
    const double *chosen = plot->range;
    bool is_chosen = chosen[LOW] < chosen[HIGH];
    gnuplot_values(plot, "cb", base->name, scale, base->low, high);
    set_palette(plot, base->palette, is_chosen ? chosen[LOW] : base->low, is_chosen ? chosen[HIGH] : high);
    fputs("set cblabel offset 2\nset rmargin at screen 0.8\nplot ", plot->script);
    announce_image(plot, &base->section, per_unit);
    fputs(" with image", plot->script);
    if (over->high > 0) {
        OWNED char *legend = NULL;
        TRY(text_print(&legend, "|%s| up to %s", over->name, shown(over->high, over->unit).text));
        fputs(", ", plot->script);
        announce_image(plot, &over->section, per_unit);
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

/* Without a course, the title has only the time. */
static Status draw(Gnuplot *plot, const Layer *base, const Layer *over, double time, const Course *course,
                   const Grid *grid)
{
    OWNED char *title = NULL;
    TRY(text_print(&title, "t = %s", shown(time, "s").text));
    if (course)
        TRY(append_place(&title, course, grid));
    TRY(gnuplot_set_range(plot, base->unit, grid ? grid->wavelength : 0));
    TRY(gnuplot_begin(plot, title));
    if (base->section.name[0])
        return draw_map(plot, base, over);
    draw_curves(plot, base, over);
    return STATUS_OK;
}

static Status plot_phase_space(Gnuplot *plot, const State *state, Subject subject)
{
    const Species *species = NULL;
    SCOPED(layer_free)
    Layer counts = {
        .name = "particles per bin", .unit = PER_GRID("1", grid_dimensions(&state->grid)), .palette = sparse};
    TRY(state_find_particles(&species, state, subject.species));
    TRY(phase_space(&counts.section, state, species, subject.phase, subject.where));
    find_range(&counts, false);
    counts.low = plot->style->logarithmic ? counts.high : 0;
    for (ptrdiff_t n = 0; n < section_points(&counts.section); n++)
        if (counts.section.values[n] > 0)
            counts.low = fmin(counts.low, counts.section.values[n] / 2);
    return draw(plot, &counts, &(Layer){0}, state->time, NULL, NULL);
}

Status plot_state(Gnuplot *plot, const State *state, Subject subject)
{
    if (subject.phase[0])
        return plot_phase_space(plot, state, subject);
    bool logarithmic = plot->style->logarithmic;
    SCOPED(layer_free)
    Layer density = {.unit = "m^-3", .palette = sequential}, field = {.name = subject.formula, .unit = ""};
    OWNED char *label = NULL;
    if (subject.species) {
        const Species *species;
        TRY(state_find_species(&species, state, subject.species));
        TRY(section_of_density(&density.section, state, subject.course, species));
        TRY(text_print(&label, "density of %s", species->name));
        density.name = label;
        find_range(&density, false);
        density.low = 0;
        if (density.high == 0) /* a vacuum gets the scale of the plasma that was or will be there */
            density.high = fmax(fmax(species->peak_density, species->recipe.density), least_density);
        if (subject.course.across != AXES && !logarithmic && species->peak_density > 0)
            density.high = fmin(density.high, density_contrast * species->peak_density);
    }
    if (subject.formula) {
        TRY(section_of_formula(&field.section, state, subject.course, subject.formula));
        field.unit = formula_unit(subject.formula);
        find_range(&field, logarithmic);
    }
    return draw(plot, subject.species ? &density : &field, subject.species ? &field : &density, state->time,
                &subject.course, &state->grid);
}

Status plot_spectrum(Gnuplot *plot, Dataset *dataset)
{
    SCOPED(layer_free) Layer intensity = {.name = "intensity"};
    OWNED char *unit = NULL;
    double time = 0;
    TRY(spectrum_read(&intensity.section, &unit, &time, dataset));
    intensity.unit = unit ? unit : "";
    find_range(&intensity, plot->style->logarithmic);
    return draw(plot, &intensity, &(Layer){0}, time, NULL, NULL);
}
