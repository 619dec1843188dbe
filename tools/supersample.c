#include "libcore/state/view.h"
#include "tools/cli/run.h"

static const Tool tool = {"supersample",
                          "Interpolate the fields onto a grid twice as fine, in single precision.", FILES,
                          "supersample wake.nc -o smooth.nc", .options = NULL};

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    return run_filter(&command, view_supersample);
}
