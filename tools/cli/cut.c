#include "tools/cli/cut.h"

#include <limits.h>

void cut_options_parse(CutOptions *options)
{
    Cut *cut = &options->cut;
    cut->where = options->where;
    cut->count = options->keep ? split(options->kept, MAX_KEPT, options->keep, ',') : 0;
    if (cut->count < 0)
        usage_error("--keep takes 1 to %d names", MAX_KEPT);
    for (int n = 0; n < cut->count; n++)
        cut->name[n] = options->kept[n];

    Word words[AXES];
    cut->by_axis = split_by_axis(words, "stride", options->stride ? options->stride : "1");
    for (int a = 0; a < AXES; a++)
        usage_check("stride", integer_parse(&cut->stride[a], *words[a] ? words[a] : "1", 1, INT_MAX));
    if (options->at && !split_by_axis(words, "at", options->at))
        usage_error("--at: '%s' should name its axis, as in x=0", options->at);
    for (int a = 0; options->at && a < AXES; a++)
        if (*words[a])
            usage_check("at", quantity_parse(&options->place[a], words[a], DISTANCE));
}

Cut cut_of(const CutOptions *options, double wavelength)
{
    Cut cut = options->cut;
    for (int a = 0; a < AXES; a++)
        cut.at[a] = options->place[a].given ? quantity_si(options->place[a], wavelength) : NAN;
    return cut;
}
