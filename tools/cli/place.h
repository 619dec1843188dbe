/* The option --at of the tools that take a line or a plane through a state. */
#pragma once

#include "libcore/analysis/section.h"
#include "tools/cli/options.h"

typedef struct {
    const char *text;

    /* From place_parse. */
    bool given[AXES], at_centroid[AXES];
    Quantity position[AXES];
} PlaceOption;

/* Stops the tool on wrong usage. */
void place_parse(PlaceOption *place);

/* What stands in for zero on an axis that the user has not named, if the box does not hold it. */
typedef enum { NEAREST_EDGE, FIELD_CENTROID } Fallback;

/* Sets where a course cuts the axes that it does not span. It warns when it takes the fallback. */
Status place_course(Course *course, const PlaceOption *place, const State *state, Fallback fallback);

/* Appends the cuts to a text, as in ", y = 0, z = 44 µm". */
Status append_place(char **text, const Course *course, const Grid *grid);
