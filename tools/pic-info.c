#include "formats/table/write.h"
#include "libcore/analysis/moments.h"
#include "libcore/analysis/spectrum.h"
#include "libcore/base/constants.h"
#include "libcore/ionisation/elements.h"
#include "libcore/state/gauss.h"
#include "tools/cli/prefix.h"
#include "tools/cli/run.h"

#include <string.h>

static const Tool tool = {"pic-info", "Say what each frame holds and how it was made.", FILES,
                          "pic-info wake/0008.nc", .options = NULL};

#define HEADING "%-12s "

static void describe_grid(FILE *file, const State *state)
{
    const Grid *grid = &state->grid;
    if (grid_is_cylindrical(grid))
        fprintf(file, HEADING "cylindrical, with %d azimuthal mode(s)", "grid", grid_modes(grid));
    else
        fprintf(file, HEADING "%dD", "grid", grid_dimensions(grid));
    fprintf(file, "; lambda = %s, nc = %s\n", shown(grid->wavelength, "m").text,
            shown(critical_density(grid->wavelength), "m^-3").text);
    FOR_EACH_MESH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH);
        fprintf(file, "  %-10s %s to %s, %d cells of %s; order %d; %s:%s", grid_axis_name(grid, a),
                shown(axis_position(axis, low), "m").text, shown(axis_position(axis, high), "m").text,
                high - low, shown(axis->spacing, "m").text, state->operators.scheme.order[a],
                axis->radial ? "axis" : boundary_names[axis->boundary[LOW]],
                boundary_names[axis->boundary[HIGH]]);
        int layer = max_int(axis->layer[LOW], axis->layer[HIGH]);
        fprintf(file, layer ? ", with layers of %d cells\n" : "\n", layer);
        if (axis_is_stretched(axis))
            fprintf(file, "  %-10s stretched %.4g times beyond %s, over %s\n", "", 1 + axis->stretch.excess,
                    shown(axis->stretch.inner, "m").text, shown(axis->stretch.transition, "m").text);
        if (state->operators.scheme.enhance[a])
            fprintf(file, "  %-10s enhanced by %d\n", "", state->operators.scheme.enhance[a]);
    }
}

static void describe_method(FILE *file, const State *state)
{
    const Scheme *scheme = &state->operators.scheme;
    const Stepping *stepping = &state->stepping;
    bool partly = scheme->compensated && scheme->compensated != ALL_AXES;
    fprintf(file, HEADING "shape %d, %scompensated%s%s; filter %s; continuity %s%s%s\n", "method",
            scheme->shape, scheme->compensated ? "" : "not ", partly ? " along " : "",
            partly ? compensated_names[scheme->compensated] : "", filters_name(scheme->filters).text,
            continuity_names[scheme->continuity], scheme->spectral ? "; spectral" : "",
            scheme->supersample ? "; supersampled" : "");
    if (stepping->dt > 0)
        fprintf(file, HEADING "%s (courant %.4g); %s, %s source; %s, %d substep(s)\n", "time step",
                shown(stepping->dt, "s").text, SPEED_OF_LIGHT * stepping->dt / state->grid.axis[Z].spacing,
                method_names[stepping->method], source_names[stepping->source],
                pusher_names[stepping->pusher], stepping_substeps(stepping));
    if (stepping->window_speed > 0)
        fprintf(file, HEADING "moves at %.9g c\n", "window", stepping->window_speed);
}

static void describe_pulse(FILE *file, const State *state, int n)
{
    double fact[PULSE_FACTS];
    for (int f = 0; f < PULSE_FACTS; f++)
        fact[f] = state->pulse[f][n];
    double wavelength = fact[PULSE_WAVELENGTH], waist = fact[PULSE_WAIST];
    fprintf(file, HEADING "as loaded: %s, %s at %s", "pulse",
            shown(fact[PULSE_JOULES], PER_GRID("J", grid_dimensions(&state->grid))).text,
            shown(fact[PULSE_DURATION], "s").text, shown(wavelength, "m").text);
    if (fact[PULSE_A0] > 0)
        fprintf(file, "; a0 = %.4g, or %.4g W/cm²", fact[PULSE_A0],
                0.5e-4 * VACUUM_PERMITTIVITY * SPEED_OF_LIGHT *
                    square(fact[PULSE_A0] * unit_field(wavelength)));
    fputc('\n', file);
    if (waist > 0)
        fprintf(file, "  %-10s %s at z = %s; zR = %s\n", "waist", shown(waist, "m").text,
                shown(fact[PULSE_FOCUS], "m").text, shown(M_PI * square(waist) / wavelength, "m").text);
}

static void describe_light(FILE *file, const State *state)
{
    const Axis *z = &state->grid.axis[Z];
    if (state->laser_wavelength > 0)
        fprintf(file, HEADING "wavelength %s, or %.4g cells\n", "laser",
                shown(state->laser_wavelength, "m").text, state->laser_wavelength / z->spacing);
    for (int n = 0; n < state->pulse_count; n++)
        describe_pulse(file, state, n);
    for (const Antenna *antenna = state->antennas;
         state->antennas && antenna < state->antennas + state->antenna_count; antenna++)
        fprintf(file, HEADING "at z = %s, %s wide; has sent half of its pulse at %s, and 99.99%% at %s\n",
                "antenna", shown(axis_position(z, (double)(antenna->node - z->shift)), "m").text,
                shown(2 * antenna->reach * z->spacing, "m").text, shown(antenna->middle, "s").text,
                shown(antenna->tail, "s").text);
}

/* A run has enough modes if the last one holds next to nothing. */
static void describe_modes(FILE *file, const State *state)
{
    for (int m = 0; m < grid_modes(&state->grid); m++)
        fprintf(file, "  m = %-6d energy %s\n", m,
                shown(mode_energy(state->field, &state->grid, m), "J").text);
}

static void describe_fields(FILE *file, const State *state)
{
    const Grid *grid = &state->grid;
    fprintf(file, HEADING "%s; energy %s\n", "fields",
            state->view == VIEW_NONE ? "staggered" : view_names[state->view],
            shown(state_centroid(state).energy, PER_GRID("J", grid_dimensions(grid))).text);
    if (grid_mirrors(grid))
        fprintf(file,
                "  %-10s this energy and the species' counts and charges are those of the simulated %s\n",
                "mirrored", image_count(grid_mirrors(grid)) == 2 ? "half" : "quarter");
    FOR_EACH_AXIS(a, grid) {
        const NodeRange *nodes = &state->slice.nodes;
        if (state->view == VIEW_SLICED)
            fprintf(
                file, "  %-10s %d node(s), %s to %s\n", axis_names[a], nodes->count[a],
                shown(axis_position(&grid->axis[a], nodes->first[a]), "m").text,
                shown(axis_position(&grid->axis[a], range_node(nodes, a, nodes->count[a] - 1)), "m").text);
    }
    for (int c = 0; c < COMPONENTS; c++)
        if (state->field[c].data)
            fprintf(file, "  %-10s up to %s\n", grid_component_name(grid, c),
                    shown(field_peak(&state->field[c]) * component_unit(grid, c), c < BX ? "V/m" : "T").text);
    if (grid_is_cylindrical(grid))
        describe_modes(file, state);
    for (int c = 0; c < COMPONENTS; c++)
        if (state->external[c])
            fprintf(file, HEADING "%s = %s\n", "external", component_names[c], state->external[c]);
}

static void describe_species(FILE *file, const Species *species, const Grid *grid)
{
    const Recipe *recipe = &species->recipe;
    SpeciesMoments moments = species_moments(species, grid, 0);
    double density = species->peak_density > 0 ? species->peak_density : recipe->density;
    double frequency =
        plasma_frequency(density * (species->element ? species_stiffness(species, true)
                                                     : square(species->charge) / species->mass));
    fprintf(file, HEADING "%s: charge %.6g e, mass %.6g me%s%s\n", "species", species->name, species->charge,
            species->mass,
            species->immobile    ? ", immobile"
            : species->test      ? ", test"
            : species->ballistic ? ", ballistic"
                                 : "",
            recipe->bare ? ", bare" : "");
    if (species->element)
        fprintf(file, "  %-10s %s, with a mean charge of %.4g e\n", "ionisable",
                element_of(species->element)->symbol,
                moments.number > 0 ? moments.charge / (moments.number * ELEMENTARY_CHARGE) : species->charge);
    if (!species->unlisted)
        fprintf(file, "  %-10s %lld; charge %s\n", "particles", (long long)species_count(species),
                shown(moments.charge, PER_GRID("C", grid_dimensions(grid))).text);
    if (recipe->density > 0)
        fprintf(file, "  %-10s %s (%.4g nc); ωp = %.5g rad/s, λp = %s\n  %-10s %d per cell %s; kT = %s\n",
                "density", shown(density, "m^-3").text, density / critical_density(grid->wavelength),
                frequency, shown(2 * M_PI * SPEED_OF_LIGHT / frequency, "m").text, "loaded",
                recipe->per_cell[X] * recipe->per_cell[Y] * recipe->per_cell[Z],
                recipe->random ? "at random" : "on a lattice",
                shown(recipe->temperature / ELEMENTARY_CHARGE, "eV").text);
    if (moments.number > 0)
        fprintf(file, "  %-10s %s on average, up to %s\n", "energy",
                shown(moments.mean_energy / ELEMENTARY_CHARGE, "eV").text,
                shown(highest_energy(species, grid) / ELEMENTARY_CHARGE, "eV").text);
}

static void describe_history(FILE *file, const char *history)
{
    fputs("history\n", file);
    for (const char *line = history; line && *line;) {
        int length = (int)strcspn(line, "\n");
        fprintf(file, "  %.*s\n", length, line);
        line += length + (line[length] != '\0');
    }
}

/* The fields and the clock of such a state are not the laboratory's, so they are left out. */
static Status describe_boosted(FILE *file, const Frame *frame)
{
    const State *state = &frame->state;
    double error = 0;
    TRY(gauss_error(&error, state));
    fprintf(file, HEADING "gamma = %.6g; step %lld; Gauss's law holds to %.2g\n", "boosted",
            state->grid.axis[Z].boost.gamma, (long long)state->step, error);
    fprintf(file, HEADING "none is written yet from %s of light on; %d half collected\n", "frames",
            shown(SPEED_OF_LIGHT * frame_time(state, frame->collection.next), "m").text,
            frame->collection.count);
    describe_grid(file, state);
    FOR_EACH_SPECIES(species, state)
        fprintf(file, HEADING "%s: %lld particles, and %d yet to enter\n", "species", species->name,
                (long long)species_count(species), species->waiting_count);
    return STATUS_OK;
}

static void describe_state(FILE *file, const State *state)
{
    fprintf(file, HEADING "%s, or %s of light; step %lld\n", "time", shown(state->time, "s").text,
            shown(SPEED_OF_LIGHT * state->time, "m").text, (long long)state->step);
    describe_grid(file, state);
    describe_method(file, state);
    describe_light(file, state);
    describe_fields(file, state);
    for (int s = 0; s < state->species_count; s++)
        describe_species(file, &state->species[s], &state->grid);
}

static Status describe(Frame *frame, Output *output)
{
    bool follows_another = output->file != NULL;
    TRY(output_begin(output));
    FILE *file = output->file;
    fputs(follows_another ? "\n" : "", file);
    if (grid_is_boosted(&frame->state.grid))
        TRY(describe_boosted(file, frame));
    else
        describe_state(file, &frame->state);
    describe_history(file, frame->history);
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    command.takes_boosted = true;
    return run_report(&command, TEXT, describe);
}
