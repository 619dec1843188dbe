/* A script for gnuplot, with its data in line, and running it. */
#pragma once

#include "formats/output.h"
#include "tools/cli/prefix.h"

typedef enum { PNG, SVG, GIF } Format;

/* What the user has chosen about a picture. */
typedef struct {
    Format format;
    const char *title; /* NULL for the default */
    bool logarithmic;
    double range[2]; /* of the values, in SI; both 0 for the default */
} Style;

/* It starts with only its style. */
typedef struct {
    const Style *style;
    FILE *script;
} Gnuplot;

/* Starts a picture: the script's first, or the next of an animation. */
Status gnuplot_begin(Gnuplot *plot, const char *default_title);

/* Writes a string such that gnuplot shows it as it is, and runs nothing in it. */
void gnuplot_text(const Gnuplot *plot, const char *text);

/* Labels the axis "x", "y", "y2" or "cb" as "name (unit)". */
void gnuplot_label(const Gnuplot *plot, const char *axis, const char *name, const char *unit);

/* Sets the axis that shows the values, as the style asks or else from `low` to `high` (SI). */
void gnuplot_values(const Gnuplot *plot, const char *axis, const char *name, Scale scale, double low,
                    double high);

/* Runs the script, and sends the picture to the output as one frame. A new script can then begin. */
Status gnuplot_draw(Gnuplot *plot, Output *output);

void gnuplot_free(Gnuplot *plot);
