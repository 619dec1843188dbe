#include "libcore/base/formula.h"
#include "libcore/sources/fields.h"
#include "tools/cli/run.h"

static const char *formula[COMPONENTS];
static bool external;

static const Option options[] = {
    {"Ex", "FORMULA", "The field to add, in V/m, from x, y, z and t in SI.", .text = &formula[EX]},
    {"Ey", "FORMULA", "Likewise.", .text = &formula[EY]},
    {"Ez", "FORMULA", "Likewise.", .text = &formula[EZ]},
    {"Bx", "FORMULA", "The field to add, in T.", .text = &formula[BX]},
    {"By", "FORMULA", "Likewise.", .text = &formula[BY]},
    {"Bz", "FORMULA", "Likewise.", .text = &formula[BZ]},
    {"external", NULL, "Let them act on the particles at all times, and do not evolve them.",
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
