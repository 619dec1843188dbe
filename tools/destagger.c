#include "libcore/state/view.h"
#include "tools/cli/run.h"

static const Tool tool = {"destagger", "Interpolate all six field components onto the nodes, for analysis.",
                          FILES, "destagger wake.nc -o nodes.nc", .options = NULL};

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    return run_filter(&command, view_destagger);
}
