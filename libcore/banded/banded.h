/* A banded matrix that acts along one axis, with the walls folded into its first and last rows. */
#pragma once

#include "libcore/banded/stencil.h"
#include "libcore/grid/field.h"

/* The farthest that a band may reach from the diagonal. */
enum { MAX_REACH = 224 };

/* out[i] = Σ entries[i·width + j] · in[i + first + j]. On a periodic axis the columns wrap. Along r,
 * each azimuthal mode has its own entries. */
typedef struct Banded {
    int axis;
    bool from_half, to_half;
    bool azimuthal; /* it takes the other harmonic of each mode, with the sign that ∂/∂θ does */
    int modes, rows, first, width;
    double *entries;

    /* What banded_prepare derives for the kernels. */
    int *column;                  /* across rows: where in[first + n] lies */
    Real *weights;                /* across rows: the entries */
    int repeat_begin, repeat_end; /* the rows between these are all the same */
    Real *repeated;               /* along rows: one of them */
    bool wraps;                   /* along rows: the axis is periodic */
    Real *edges;                  /* along rows: the other rows, diagonal by diagonal */
    int edge_rows;
    Real *on_gpu; /* the entries, diagonal by diagonal; the back end owns them */
} Banded;

/* A matrix of zeros, for the caller to fill and then prepare. */
Status banded_create(Banded *matrix, const Grid *grid, int axis, bool from_half, bool to_half, int first,
                     int width);

/* Checks the entries and arranges them for the kernels. */
Status banded_prepare(Banded *matrix, const Grid *grid);

/* The matrix of a stencil, for an input of this parity at the walls. */
Status banded_fold(Banded *matrix, const Grid *grid, int axis, const Stencil *stencil, Parity parity);

/* The same along r, for a quantity that goes on across the axis as one of the staggering `native` does. */
Status banded_fold_radial(Banded *matrix, const Grid *grid, const Stencil *stencil, Stagger native);

/* Drops the outer diagonals that hold nothing but rounding. Call it before banded_prepare. */
void banded_trim(Banded *matrix);

/* The same as banded_fold, prepared. */
Status banded_from_stencil(Banded *matrix, const Grid *grid, int axis, const Stencil *stencil, Parity parity);

void banded_free(Banded *matrix);

static inline double *banded_row(const Banded *matrix, int row)
{
    return matrix->entries + (ptrdiff_t)row * matrix->width;
}

static inline double *banded_mode_row(const Banded *matrix, int mode, int row)
{
    return banded_row(matrix, mode * matrix->rows + row);
}

static inline ptrdiff_t banded_entries(const Banded *matrix)
{
    return (ptrdiff_t)matrix->modes * matrix->rows * matrix->width;
}

static inline int banded_reach(const Banded *matrix)
{
    return max_int(-matrix->first, matrix->first + matrix->width - 1);
}

/* The largest sum of magnitudes in a row. For a staggered difference it is the largest eigenvalue too. */
double banded_norm(const Banded *matrix);

/* The largest difference between two entries; infinite if the bands differ. */
double banded_distance(const Banded *a, const Banded *b);
