#include "libcore/state/gauss.h"
#include "tools/cli/run.h"

static Quantity tolerance = {.value = 1e-12};

static bool grounded;

static const Option options[] = {
    {"tolerance", "NUMBER",
     "The largest residual to leave, over the largest charge density of one species (1e-12).",
     .quantity = &tolerance, NUMBER, .positive = true},
    {"grounded", NULL, "Ground the walls behind the absorbing layers, in place of open space.",
     .flag = &grounded},
    {0},
};

static const Tool tool = {"poisson",
                          "Add the electrostatic field that makes Gauss's law hold.",
                          FILES,
                          "loadplasma --density 1e18cm-3 --bare box.nc | poisson -o charged.nc",
                          .options = options,
                          .splits = true};

static Status solve(State *state)
{
    TRY(state_require_whole(state));
    return gauss_enforce(state, tolerance.value, grounded);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    return run_filter(&command, solve);
}
