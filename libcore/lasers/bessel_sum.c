#include "libcore/lasers/bessel_sum.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/grid/harmonics.h"

#include <stdlib.h>

/* Shell s has the waves whose numbers along x and y have squares that add up to s. */
Status bessel_table_create(BesselTable *table, const WaveSum *sum)
{
    double shells = square(sum->waves->axis[X].modes / 2.0) + 1;
    *table =
        (BesselTable){sum, .orders = grid_modes(sum->grid) + 1, .radii = 2 * sum->grid->axis[X].cells + 1};
    TRY(ALLOCATE(table->values, shells));
    table->shells = (int)shells;
    return STATUS_OK;
}

void bessel_table_free(BesselTable *table)
{
    for (int shell = 0; shell < table->shells; shell++)
        free(table->values[shell]);
    free(table->values);
}

static Status tabulate(const BesselTable *table, int shell)
{
    if (table->values[shell])
        return STATUS_OK;
    TRY(ALLOCATE(table->values[shell], table->orders * table->radii));
    double k = 2 * M_PI * sqrt(shell) / table->sum->waves->axis[X].period;
    for (int n = 0; n < table->orders * table->radii; n++)
        table->values[shell][n] =
            jn(n / table->radii, k * axis_position(&table->sum->grid->axis[X], 0.5 * (n % table->radii)));
    return STATUS_OK;
}

/* Of a vector, Ex + i·Ey and Ex - i·Ey. */
enum { PLUS, MINUS, CIRCULAR };

/* The factors on Jn(kr)·exp(i·n·θ) in the circular components, for the shells of one kz. */
typedef struct {
    int count, highest, vectors; /* n goes from -highest to highest */
    int *place, *shell;          /* a shell's place in the list counted from 1, and the reverse */
    double complex *factor;      /* [place][vector][circular][n] */
} Shells;

static void shells_free(Shells *shells)
{
    free(shells->place);
    free(shells->shell);
    free(shells->factor);
}

static double complex *factors_of(const Shells *shells, int place, int vector, int circular)
{
    return shells->factor +
           (((ptrdiff_t)place * shells->vectors + vector) * CIRCULAR + circular) * (2 * shells->highest + 1) +
           shells->highest;
}

static int signed_number(const WaveAxis *axis, int mode)
{
    return 2 * mode < axis->modes ? mode : mode - axis->modes;
}

/* Returns -1 in the corners of the lattice, which the radial grid cannot resolve. */
static int shell_of(const BesselTable *table, const struct Wave *wave)
{
    const WaveAxis *axis = table->sum->waves->axis;
    double shell =
        square(signed_number(&axis[X], wave->mode[X])) + square(signed_number(&axis[Y], wave->mode[Y]));
    return shell < table->shells ? (int)shell : -1;
}

static void add_wave(const Shells *shells, const WaveAxis *axis, const struct Wave *wave, int shell)
{
    /* i·exp(∓iφ), whose powers go with n > 0 and n < 0. The one wave along the axis has only J0. */
    double x = signed_number(&axis[X], wave->mode[X]), y = signed_number(&axis[Y], wave->mode[Y]);
    double scale = shell ? 1 / sqrt(shell) : 0;
    const double complex up = scale * (y + I * x), down = scale * (-y + I * x);
    for (int vector = 0; vector < shells->vectors; vector++)
        for (int circular = PLUS; circular < CIRCULAR; circular++) {
            const double complex *value = wave->component + AXES * vector;
            double complex *factor = factors_of(shells, shells->place[shell] - 1, vector, circular);
            double complex above = value[X] + (circular == PLUS ? I : -I) * value[Y], below = above;
            factor[0] += above;
            for (int n = 1; n <= shells->highest; n++) {
                factor[n] += above *= up;
                factor[-n] += below *= down;
            }
        }
}

static Status shells_create(Shells *shells, const BesselTable *table, const WaveList *list)
{
    *shells = (Shells){.highest = table->orders - 1, .vectors = table->sum->vectors};
    TRY(ALLOCATE(shells->place, table->shells));
    TRY(ALLOCATE(shells->shell, list->count));
    for (int n = 0; n < list->count; n++) {
        int shell = shell_of(table, &list->wave[n]);
        if (shell >= 0 && !shells->place[shell]) {
            shells->shell[shells->count++] = shell;
            shells->place[shell] = shells->count;
        }
    }
    TRY(ALLOCATE(shells->factor,
                 (ptrdiff_t)shells->count * shells->vectors * CIRCULAR * (2 * shells->highest + 1)));
    for (int n = 0; n < list->count; n++)
        if (shell_of(table, &list->wave[n]) >= 0)
            add_wave(shells, table->sum->waves->axis, &list->wave[n], shell_of(table, &list->wave[n]));
    Status status = STATUS_OK;
#pragma omp critical(bessel_table)
    for (int n = 0; n < shells->count && !status.error; n++)
        status = tabulate(table, shells->shell[n]);
    return status;
}

/* One component on the points of one plane. */
typedef struct {
    const Field *field;
    double complex *values;
    ptrdiff_t stride;
} Plane;

static double complex *plane_at(Plane plane, int ring, int harmonic)
{
    return plane.values + ((ptrdiff_t)ring * plane.field->size[Y] + harmonic) * plane.stride;
}

/* Er = (E₋·exp(iθ) + E₊·exp(-iθ))/2 and Eθ = i·(E₋·exp(iθ) - E₊·exp(-iθ))/2. Mode m thus has the orders m - 1
 * and m + 1, from its two signs. */
static void add_transverse(Plane plane, const Shells *shells, const BesselTable *table, int c)
{
    const double complex of_minus = c % AXES == X ? 0.5 : 0.5 * I, of_plus = conj(of_minus);
    for (int place = 0; place < shells->count; place++) {
        const double complex *plus = factors_of(shells, place, c / AXES, PLUS),
                             *minus = factors_of(shells, place, c / AXES, MINUS);
        for (int h = 0; h < plane.field->size[Y]; h++) {
            int m = harmonic_mode(h);
            double complex positive = harmonic_is_sine(h) ? I : 1, negative = m ? conj(positive) : 0;
            double complex lower = positive * of_minus * minus[m - 1] + negative * of_plus * plus[1 - m];
            double complex upper = positive * of_plus * plus[m + 1] + negative * of_minus * minus[-m - 1];
            const double *bessel = table->values[shells->shell[place]] + is_half(plane.field->stagger, X);
            const double *below = bessel + (ptrdiff_t)abs(m - 1) * table->radii,
                         *above = bessel + (ptrdiff_t)(m + 1) * table->radii;
            for (int i = 0; i < plane.field->size[X]; i++)
                *plane_at(plane, i, h) += lower * below[2 * i] + upper * above[2 * i];
        }
    }
    if (!is_half(plane.field->stagger, X)) /* on the wall */
        for (int h = 0; h < plane.field->size[Y]; h++)
            *plane_at(plane, plane.field->size[X] - 1, h) = 0;
}

/* to += factor · matrix · from */
static void add_product(Plane to, double complex factor, const Banded *matrix, Plane from)
{
    for (int h = 0; h < to.field->size[Y]; h++)
        for (int i = 0; i < matrix->rows; i++) {
            const double *row = banded_mode_row(matrix, harmonic_mode(h), i);
            double complex sum = 0;
            for (int j = 0, column = i + matrix->first; j < matrix->width; j++, column++)
                if (column >= 0 && column < from.field->size[X])
                    sum += row[j] * *plane_at(from, column, matrix->azimuthal ? harmonic_partner(h) : h);
            *plane_at(to, i, h) += factor * sum * (matrix->azimuthal ? harmonic_sign(h) : 1);
        }
}

Status bessel_sum(double complex *const rows[MAX_WAVE_COMPONENTS], int index, int stride,
                  const BesselTable *table, const WaveList *list)
{
    const WaveSum *sum = table->sum;
    const WaveAxis *along = &sum->waves->axis[Z];
    if (!list->count)
        return STATUS_OK;
    SCOPED(shells_free) Shells shells = {0};
    TRY(shells_create(&shells, table, list));
    int mode = list->wave->mode[Z];
    Plane plane[MAX_WAVE_COMPONENTS] = {0};
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        if (!sum->field[c])
            continue;
        plane[c] = (Plane){sum->field[c], rows[c] + index, stride};
        if (c % AXES != Z)
            add_transverse(plane[c], &shells, table, c);
        for (int a = X; a < Z && c % AXES == Z && along->seen[mode] != 0 && plane[c - Z + a].field; a++)
            add_product(plane[c], I / (along->seen[mode] * sum->grid->axis[X].spacing),
                        operators_difference(sum->operators, a, plane[c - Z + a].field->stagger),
                        plane[c - Z + a]);
    }
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        if (!sum->field[c])
            continue;
        double complex factor = cexp(I * along->k[mode] * lattice_start(sum->field[c], sum->waves->grid, Z)) /
                                unit_field(sum->grid->wavelength);
        for (int n = 0; n < sum->field[c]->size[X] * sum->field[c]->size[Y]; n++)
            *plane_at(plane[c], 0, n) *= factor;
    }
    return STATUS_OK;
}
