#include "formats/table/write.h"
#include "libcore/analysis/dispersion.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/step/timestep.h"
#include "tools/cli/run.h"

#include <unistd.h>

enum { WAVES = 100 };

static Quantity wavelength, distance, tolerance;

static const Option options[] = {
    {"wavelength", "LENGTH",
     "Tabulate only this wavelength. With `--tolerance`, it is the shortest one that must meet it.",
     .quantity = &wavelength, DISTANCE, .positive = true},
    {"distance", "LENGTH", "Add columns for the lag and the energy loss over this distance.",
     .quantity = &distance, DISTANCE, .positive = true},
    {"tolerance", "FRACTION",
     "Print the cheapest options that keep the phase and group lags, in wavelengths, and the fraction of "
     "energy lost below this value.",
     .quantity = &tolerance, SHARE, .positive = true},
    {0},
};

static const Tool tool = {
    "pic-dispersion", "Tabulate what a set-up does to light in vacuum, or find the cheapest set-up.", FILES,
    "pic-dispersion --wavelength 0.8um --distance 1cm --tolerance 0.01 box.nc", .options = options};

static Status tabulate(Frame *frame, Output *output)
{
    const State *state = &frame->state;
    TRY(state_require_whole(state));
    double lambda = state->grid.wavelength, dz = state->grid.axis[Z].spacing,
           cells = quantity_si(distance, lambda) / dz;
    double dt = state->stepping.dt > 0 ? state->stepping.dt : timestep_default(state);
    REQUIRE(!wavelength.given || quantity_si(wavelength, lambda) >= 2 * dz,
            "no wave is shorter than two cells, or %g m", 2 * dz);
    Stencil difference = scheme_difference(&state->operators.scheme, Z, true);

    const Column columns[] = {{"harmonic", "1"},    {"wavelength", "m"},        {"phase_error", "1"},
                              {"group_error", "1"}, {"amplitude_error", "1/m"}, {"lag", "m"},
                              {"energy_loss", "1"}};
    Table table;
    TRY(table_begin(&table, output, columns, LENGTH(columns) - (distance.given ? 0 : 2)));
    for (int n = 1; n <= (wavelength.given ? 1 : WAVES); n++) {
        double length = wavelength.given ? quantity_si(wavelength, lambda) : 2 * dz * WAVES / n;
        Dispersion found = dispersion_at(&difference, state->stepping.method, SPEED_OF_LIGHT * dt / dz,
                                         2 * M_PI * dz / length);
        table_row(&table,
                  (double[]){lambda / length, length, found.phase_lag, found.group_lag, found.damping / dz,
                             found.group_lag * cells * dz, -expm1(-2 * found.damping * cells)});
    }
    return output_end(output);
}

static bool has_input(const Command *command)
{
    return command->file_count || (!isatty(STDIN_FILENO) && ungetc(getc(stdin), stdin) != EOF);
}

static Status advise(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    SCOPED(frame_free) Frame frame = {0};
    bool has_state = has_input(command);
    if (has_state)
        TRY(read_last_frame(&frame, &input));
    REQUIRE(has_state || wavelength.reference == IN_SI, "without a state, --wavelength cannot be in lambda");
    double lambda = has_state ? frame.state.grid.wavelength : wavelength.value;
    Demand demand = {quantity_si(wavelength, lambda), quantity_si(distance, lambda), tolerance.value};
    Plan plan;
    TRY(dispersion_plan(&plan, demand, has_state ? &frame.state : NULL));
    TRY(output_begin(output));
    fprintf(output->file,
            "mkgrid --dz %.10gum/%g\nmkbanded --order z=%d --enhance z=%d\npic-step --propagator %s "
            "--courant %g\n",
            1e6 * demand.wavelength, plan.cells, plan.order, plan.enhance, method_names[plan.method],
            plan.courant);
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (!tolerance.given)
        return run_report(&command, TEXT, tabulate);
    if (!wavelength.given || !distance.given)
        usage_error("--tolerance needs --wavelength and --distance");
    Output output = command_output(&command, TEXT);
    return command_finish(&output, TEXT, advise(&command, &output));
}
