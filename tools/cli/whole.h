/* The option --whole of the tools that write tables, and the comment that says what a table counts. */
#pragma once

#include "formats/table/write.h"
#include "libcore/analysis/mirror.h"

#define WHOLE_OPTION(whole)                                                                               \
    {                                                                                                     \
        "whole", NULL,                                                                                    \
            "In a run with a mirror at x = 0 or y = 0, include the mirror image. Default: the simulated " \
            "side only.",                                                                                 \
            .flag = &(whole)                                                                              \
    }

/* The mirrors whose images a table includes. */
static inline Mirrors counted_mirrors(const Grid *grid, bool whole)
{
    return whole ? grid_mirrors(grid) : 0;
}

/* As table_begin. The table of a mirrored run says whether it holds the whole box. */
Status table_begin_counting(Table *table, Output *output, const Column *column, int count, const Grid *grid,
                            bool whole);
