/* Sorting the rows of a table into curves: one for each frame, run, particle or node. */
#pragma once

#include "formats/table/read.h"

/* The columns that say which frame, particle, node or bin a row belongs to. */
typedef struct {
    const TextTable *text_table;
    int step, time, id;        /* -1 if absent */
    int coordinates, end;      /* those from `coordinates` up to `end` place a row in its frame */
    bool frames_have_rows;     /* some step has more than one */
    double *values[MAX_CELLS]; /* of these columns */
} Layout;

Layout layout_of(const TextTable *text_table);
void layout_free(Layout *layout);

/* The columns to draw if the user names none. */
int layout_default_x(const Layout *layout);
int layout_default_y(const Layout *layout, int x);

typedef struct {
    int first, count; /* in the order of the rows */
    char *label;      /* what sets it apart from the others; may be empty */
} Curve;

typedef struct {
    int *order; /* the rows, curve after curve */
    Curve *curve;
    int count;
    bool scattered; /* the rows are different particles, which no line may join */
} Curves;

/* For a picture along the column `x`. Unless `by` is -1, each of its values gets curves of its own. */
Status curves_find(Curves *curves, Layout *layout, int x, int by);
void curves_free(Curves *curves);
