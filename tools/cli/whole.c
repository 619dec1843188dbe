#include "tools/cli/whole.h"

#include "libcore/base/memory.h"
#include "tools/cli/message.h"

static Status describe_part(char **note, const Grid *grid, Mirrors mirrors)
{
    TRY(text_print(note, "This table counts only the simulated %s of a mirrored run",
                   image_count(mirrors) == 2 ? "half" : "quarter"));
    const char *joint = " (";
    for (int a = 0; a < AXES; a++)
        if (is_mirrored(mirrors, a)) {
            TRY(text_print(note, "%s%s%s%s0", *note, joint, axis_names[a],
                           axis_mirror_at_zero(&grid->axis[a]) == LOW ? ">=" : "<="));
            joint = " and ";
        }
    return text_print(note, "%s). Use --whole to count the whole box.", *note);
}

Status table_begin_counting(Table *table, Output *output, const Column *column, int count, const Grid *grid,
                            bool whole)
{
    static Mirrors in_header;
    Mirrors mirrors = grid_mirrors(grid);
    if (!output->file)
        in_header = mirrors;
    if (mirrors != in_header && !whole)
        warn("the frames have different mirrors, so the rows count different parts of the box; use --whole");
    OWNED char *note = NULL;
    if (mirrors)
        TRY(whole ? text_print(&note, "This table counts the whole box, with the mirror image.")
                  : describe_part(&note, grid, mirrors));
    return table_begin_noted(table, output, column, count, note);
}
