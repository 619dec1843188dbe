/* A script for gnuplot, with its data in line, and running it. */
#pragma once

#include "formats/netcdf/output.h"
#include "tools/cli/prefix.h"

typedef enum { PNG, SVG, GIF } Format;

/* What the user has chosen about a picture. */
typedef struct {
    Format format;
    const char *title; /* NULL for the default */
    bool logarithmic;
    const char *range[2]; /* of the values, as the user has written them; NULL for the default */
} Style;

/* It starts with only its style. */
typedef struct {
    const Style *style;
    FILE *script;
    double range[2]; /* the style's, in the unit of the values; both 0 for the default */
} Gnuplot;

/* Starts a picture: the script's first, or the next of an animation. */
Status gnuplot_begin(Gnuplot *plot, const char *default_title);

/* Writes a string such that gnuplot shows it as it is, and runs nothing in it. */
void gnuplot_text(const Gnuplot *plot, const char *text);

/* Labels the axis "x", "y", "y2" or "cb" as "name (unit)". */
void gnuplot_label(const Gnuplot *plot, const char *axis, const char *name, const char *unit);

/* Converts the style's range to the unit of the values. `wavelength` is 0 if there is no grid. */
Status gnuplot_set_range(Gnuplot *plot, const char *unit, double wavelength);
Status range_check(const double range[2], bool logarithmic);

/* Sets the axis that shows the values, as the style asks or else from `low` to `high` (SI). */
void gnuplot_values(const Gnuplot *plot, const char *axis, const char *name, Scale scale, double low,
                    double high);

/* Runs the script, and sends the picture to the output as one frame. A new script can then begin. */
Status gnuplot_draw(Gnuplot *plot, Output *output);

void gnuplot_free(Gnuplot *plot);
