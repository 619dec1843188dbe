#include "libcore/formula/formula.h"
#include "libcore/loading/fields.h"
#include "tools/cli/advice.h"
#include "tools/cli/run.h"

static const char *formula[COMPONENTS];
static bool external;

static const Option options[] = {
    {"Ex", "FORMULA", "The electric field to add along x, in V/m, as a formula in x, y, z and t in SI.",
     .text = &formula[EX]},
    {"Ey", "FORMULA", "The same along y.", .text = &formula[EY]},
    {"Ez", "FORMULA", "The same along z.", .text = &formula[EZ]},
    {"Bx", "FORMULA", "The magnetic field to add along x, in T.", .text = &formula[BX]},
    {"By", "FORMULA", "The same along y.", .text = &formula[BY]},
    {"Bz", "FORMULA", "The same along z.", .text = &formula[BZ]},
    {"external", NULL, "Apply the fields to the particles at every step, instead of adding them to the grid.",
     .flag = &external},
    {0},
};

static const Tool tool = {"loadfield",
                          "Add fields from formulas.",
                          FILES,
                          "loadfield --external --Bz 10 start.nc -o magnetised.nc",
                          .options = options,
                          .splits = true};

static Status load(State *state)
{
    TRY(state_require_whole(state));
    if (grid_is_cylindrical(&state->grid) && !external) {
        ModeContent content;
        TRY(fields_add_in_modes(state, &content, formula));
        advise_on_modes(mode_content_share(content), "the fields' energy", &state->grid);
        return STATUS_OK;
    }
    for (int c = 0; c < COMPONENTS; c++)
        if (formula[c])
            TRY(external ? fields_add_external(state, c, formula[c]) : fields_add(state, c, formula[c]));
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    bool any = false;
    for (int c = 0; c < COMPONENTS; c++)
        if (formula[c]) {
            usage_check(component_names[c], formula_check(formula[c], NULL));
            any = true;
        }
    if (!any)
        usage_error("give one or more of --Ex, --Ey, --Ez, --Bx, --By and --Bz");
    return run_filter(&command, load);
}
