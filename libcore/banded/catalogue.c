#include "libcore/banded/catalogue.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <lapacke.h>
#include <stdio.h>
#include <string.h>

enum {
    CENTRED = CARTESIAN_KINDS,
    SECOND,
    SECOND_STAGGERED,
    STAGGER,
    INVERSE_STAGGER,
    INVERSE_DESTAGGER,
    DIV_10,
    FACTOR,
    FILTER,
    KINDS
};

enum { MAX_INVERTED = 1025 };

static const char *kind_name(int kind)
{
    static const char *const others[] = {"centred", "second",          "second_staggered",
                                         "stagger", "inverse_stagger", "inverse_destagger",
                                         "div10",   "diff_factor",     "filter"};
    return kind < CARTESIAN_KINDS ? operator_info[kind].name : others[kind - CARTESIAN_KINDS];
}

/* Along r, only those that a run uses have a meaning. */
static Status find_kind(int *kind, int *axis, const char *name, const Grid *grid)
{
    enum { MOST = (KINDS + RADIAL_KINDS) * AXES };
    char words[MOST][32];
    const char *names[MOST + 1] = {0};
    int kinds[MOST], axes[MOST], count = 0, index;
    for (int k = 0; k < max_int(KINDS, RADIAL_KINDS); k++)
        FOR_EACH_MESH_AXIS(a, grid) {
            bool radial = grid->axis[a].radial;
            if (radial ? k >= RADIAL_KINDS || (k >= FINE_FIRST && k < CARTESIAN_KINDS) : k >= KINDS)
                continue;
            snprintf(words[count], sizeof words[count], "%s_%s",
                     radial ? operator_info[k].name : kind_name(k), grid_axis_name(grid, a));
            names[count] = words[count];
            kinds[count] = k;
            axes[count++] = a;
        }
    TRY(name_find(&index, "matrix", name, names));
    *kind = kinds[index];
    *axis = axes[index];
    return STATUS_OK;
}

static Stencil other_stencil(int kind, const Scheme *scheme, int a)
{
    Stencil there = scheme_difference(scheme, a, true), back = scheme_difference(scheme, a, false);
    switch (kind) {
    case CENTRED:
    case SECOND:
        return stencil_on_nodes(scheme->order[a], kind == SECOND ? 2 : 1);
    case SECOND_STAGGERED:
        return stencil_product(&back, &there);
    case DIV_10:
        return stencil_cell_mean(10);
    case FACTOR:
        return stencil_difference_factor(&there);
    case FILTER:
        return filters_stencil(scheme->filters);
    default:
        return stencil_midpoint(scheme->order[a], kind != INVERSE_DESTAGGER);
    }
}

/* Interpolation loses the shortest wave, or a point at a wall, so this is the inverse of least squares. */
static Status invert(Banded *matrix, const Axis *axis)
{
    int rows = matrix->rows, columns = axis_points(axis, matrix->from_half), size = max_int(rows, columns),
        rank;
    REQUIRE(size <= MAX_INVERTED, "an inverse is not banded, so it is made for at most %d cells",
            MAX_INVERTED - 1);
    OWNED double *dense = NULL, *inverse = NULL, *singular = NULL;
    TRY(ALLOCATE(dense, rows * columns));
    TRY(ALLOCATE(inverse, size * rows));
    TRY(ALLOCATE(singular, size));
    for (int i = 0; i < rows; i++) {
        inverse[i * rows + i] = 1;
        for (int j = 0; j < matrix->width; j++)
            dense[i * columns + axis_image(axis, i + matrix->first + j, matrix->from_half, EVEN).index] +=
                banded_row(matrix, i)[j];
    }
    REQUIRE(LAPACKE_dgelsd(LAPACK_ROW_MAJOR, rows, columns, rows, dense, columns, inverse, rows, singular,
                           1e-12, &rank) == 0,
            "the matrix cannot be inverted");
    Banded result = {.axis = matrix->axis,
                     .from_half = matrix->to_half,
                     .to_half = matrix->from_half,
                     .modes = 1,
                     .rows = columns,
                     .first = 1 - columns,
                     .width = rows + columns - 1};
    TRY(ALLOCATE(result.entries, result.rows * result.width));
    for (int i = 0; i < columns; i++)
        memcpy(banded_row(&result, i) - result.first - i, inverse + (ptrdiff_t)i * rows,
               sizeof(double) * (size_t)rows);
    banded_free(matrix);
    *matrix = result;
    return STATUS_OK;
}

static Status copy_stored(Banded *matrix, const Banded *stored, const Grid *grid)
{
    TRY(banded_create(matrix, grid, stored->axis, stored->from_half, stored->to_half, stored->first,
                      stored->width));
    memcpy(matrix->entries, stored->entries, sizeof(double) * (size_t)banded_entries(stored));
    return STATUS_OK;
}

Status exhibit_create(Exhibit *exhibit, const char *name, const Parity *fold, const Grid *grid,
                      const Operators *operators)
{
    int kind = 0, a = Z;
    TRY(find_kind(&kind, &a, name, grid));
    bool stored = kind < CARTESIAN_KINDS || grid->axis[a].radial;
    REQUIRE(!fold || !grid->axis[a].radial, "a fold cannot apply to r, where each mode has its own");
    *exhibit = (Exhibit){.derivatives = stored                     ? operator_info[kind].per_cell
                                        : kind == CENTRED          ? 1
                                        : kind <= SECOND_STAGGERED ? 2
                                                                   : 0};
    REQUIRE(!operators->scheme.spectral ||
                (kind > DIFF_TO_NODE && kind != SECOND_STAGGERED && kind != FACTOR),
            "there is no %s: the state's derivatives are spectral", name);
    REQUIRE(!fold || !axis_is_periodic(&grid->axis[a]), "a fold cannot apply to the periodic axis %s",
            axis_names[a]);
    if (stored && !fold && operators->matrix[kind][a].entries)
        return copy_stored(&exhibit->matrix, &operators->matrix[kind][a], grid);

    Stencil stencil;
    if (stored)
        TRY(operator_stencil(&stencil, &operators->scheme, kind, a));
    else
        stencil = other_stencil(kind, &operators->scheme, a);
    TRY(banded_fold(&exhibit->matrix, grid, a, &stencil, fold ? *fold : wall_parity(stencil.from_half)));
    return kind == INVERSE_STAGGER || kind == INVERSE_DESTAGGER ? invert(&exhibit->matrix, &grid->axis[a])
                                                                : STATUS_OK;
}

void exhibit_free(Exhibit *exhibit)
{
    banded_free(&exhibit->matrix);
}
