/* What the numbers that a netCDF variable stores stand for, by the attribute conventions of netCDF and CF. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MAX_MARKS = 16 };

typedef struct {
    double scale, offset;
    double wrap; /* what a negative number lacks, if the type stands for an unsigned one */
    int marks;
    double mark[MAX_MARKS]; /* the numbers that stand for a missing value */
} Packing;

struct Dataset;
Packing packing_read(struct Dataset *dataset, int variable);

/* In place. A missing value becomes NaN. Returns whether all are finite. */
bool unpack(double *values, size_t count, const Packing *packing);
