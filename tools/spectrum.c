#include "formats/netcdf/spectrum_file.h"
#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/formula/formula.h"
#include "tools/cli/place.h"
#include "tools/cli/run.h"
#include "tools/cli/whole.h"

static const char *formula, *species_name, *command_line;
static bool plane, as_table, whole;
static PlaceOption place;
static Integer bins = {.value = 200};
static Quantity min_energy, max_energy;

static const Option options[] = {
    {"field", "FORMULA",
     "The field to transform: a formula in `Ex` ... `Bz` in SI, such as `Ex-c*By`. Default: `Ex`.",
     .text = &formula},
    {"plane", NULL, "Transform the x-z plane instead of a line, and write netCDF.", .flag = &plane},
    {"at", "AXIS=LENGTH,...",
     "Where the line or plane lies, as in `x=2um` or `x=centroid`. Default: 0 on each axis.",
     .text = &place.text},
    {"table", NULL, "With `--plane`, write a table instead of netCDF.", .flag = &as_table},
    {"of", "SPECIES", "Give the kinetic energy spectrum of this species instead.", .text = &species_name},
    {"bins", "N", "The number of energy bins. Default: 200.", .integer = &bins, 1, 1000000},
    {"min-energy", "ENERGY", "The lower edge of the first bin. Default: 0.", .quantity = &min_energy, ENERGY},
    {"max-energy", "ENERGY", "The upper edge of the last bin. Default: the highest energy of a particle.",
     .quantity = &max_energy, ENERGY, .positive = true},
    WHOLE_OPTION(whole),
    {0},
};

static const Tool tool = {"spectrum", "Tabulate the spectrum of a field along z, or of a species' energy.",
                          FILES, "spectrum --of electrons --min-energy 2MeV wake/0008.nc",
                          .options = options};

static Status list_plane(const Section *spectrum, const char *unit, const State *state, Output *output)
{
    const Column columns[] = {{"step", "1"}, {"harmonic_x", "1"}, {"harmonic_z", "1"}, {"intensity", unit}};
    Table table;
    TRY(is_mirrored(grid_mirrors(&state->grid), X)
            ? table_begin_counting(&table, output, columns, LENGTH(columns), &state->grid, whole)
            : table_begin(&table, output, columns, LENGTH(columns)));
    const double *intensity = spectrum->values;
    for (int m = 0; m < spectrum->rows; m++)
        for (int n = 0; n < spectrum->columns; n++)
            table_row(&table, (double[]){(double)state->step, spectrum->start[0] + m * spectrum->spacing[0],
                                         spectrum->start[1] + n * spectrum->spacing[1], *intensity++});
    return output_end(output);
}

static Status report_waves(Frame *frame, Output *output)
{
    const State cartesian = state_as_cartesian(&frame->state), *state = &cartesian;
    SCOPED(section_free) Section section = {0}, spectrum = {0};
    const char *field = formula ? formula : "Ex";
    /* A line may lie in an image, but a plane reaches into one only on request. */
    Mirrors mirrors = grid_mirrors(&state->grid), left_out = plane && !whole ? mirrors & 1U << X : 0;
    Course course = {plane ? X : AXES, Z, .mirrors = mirrors & ~left_out};
    TRY(place_course(&course, &place, state, NEAREST_EDGE));
    TRY(section_of_formula(&section, state, course, field));
    if (left_out)
        warn("this is the spectrum of the simulated half of the plane; use --whole to include its mirror "
             "image");
    TRY(wave_spectrum(&spectrum, &section, state->grid.wavelength));

    OWNED char *unit = NULL;
    TRY(text_print(&unit, "(%s)^2", formula_unit(field)));
    if (plane && as_table)
        return list_plane(&spectrum, unit, state, output);
    if (plane) {
        TRY(frame_add_history(frame, command_line));
        return spectrum_write(&spectrum, unit, frame, output);
    }
    const Column columns[] = {{"step", "1"}, {"harmonic", "1"}, {"intensity", unit}};
    Table table;
    TRY(table_begin(&table, output, columns, LENGTH(columns)));
    for (int n = 0; n < spectrum.columns; n++)
        table_row(&table, (double[]){(double)state->step, n * spectrum.spacing[1], spectrum.values[n]});
    return output_end(output);
}

static Status report_energies(Frame *frame, Output *output)
{
    const State *state = &frame->state;
    const Species *species;
    TRY(state_find_particles(&species, state, species_name));
    double low = min_energy.value,
           high = max_energy.given ? max_energy.value : highest_energy(species, &state->grid);
    if (high <= low) /* nothing has reached the first bin */
        high = fmax(2 * low, ELEMENTARY_CHARGE);
    OWNED double *per_energy = NULL;
    TRY(ALLOCATE(per_energy, bins.value));
    energy_spectrum(per_energy, bins.value, low, high, species, &state->grid);

    const Column columns[] = {
        {"step", "1"}, {"energy", "J"}, {"dN_dE", PER_GRID("1/J", grid_dimensions(&state->grid))}};
    Table table;
    TRY(table_begin_counting(&table, output, columns, LENGTH(columns), &state->grid, whole));
    int copies = image_count(counted_mirrors(&state->grid, whole));
    for (int n = 0; n < bins.value; n++)
        table_row(&table, (double[]){(double)state->step, low + (n + 0.5) * (high - low) / bins.value,
                                     copies * per_energy[n]});
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    command_line = command.line;
    if (species_name && (formula || plane))
        usage_error("--field and --plane cannot apply with --of");
    if (species_name && place.text)
        usage_error("--at cannot apply with --of; select particles with pic-slice --where");
    if (whole && !species_name && !plane)
        usage_error("--whole needs --of or --plane; the spectrum of a line is the same without it");
    place_parse(&place);
    if (!species_name && (bins.given || min_energy.given || max_energy.given))
        usage_error("--bins, --min-energy and --max-energy need --of SPECIES");
    if (min_energy.value < 0 || (max_energy.given && max_energy.value <= min_energy.value))
        usage_error("--min-energy must be from 0 to below --max-energy");
    if (formula)
        usage_check("field", formula_check(formula, component_names));
    return run_report(&command, plane && !as_table ? BINARY : TEXT,
                      species_name ? report_energies : report_waves);
}
