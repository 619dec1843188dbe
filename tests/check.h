/* What the unit tests share. */
#pragma once

#include "libcore/base/cpu.h"
#include "libcore/base/memory.h"
#include "libcore/grid/field.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))

#define RUN_TESTS(...)                                                   \
    int main(void)                                                       \
    {                                                                    \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                 \
        return cmocka_run_group_tests_name(__FILE__, tests, NULL, NULL); \
    }

#define assert_near(found, expected, tolerance) check_near(found, expected, tolerance, #found, __LINE__)

static inline void check_near(double found, double expected, double tolerance, const char *what, int line)
{
    if (!(fabs(found - expected) <= tolerance))
        fail_msg("line %d: %s is %.17g, and should be within %g of %.17g", line, what, found, tolerance,
                 expected);
}

static inline void assert_ok(Status status)
{
    if (status.error)
        fail_msg("%s", status.error);
}

static inline void assert_fails_with(Status status, const char *words)
{
    if (!status.error || !strstr(status.error, words))
        fail_msg("expected an error with '%s', and got '%s'", words, status.error ? status.error : "none");
    status_free(&status);
}

/* The programs named *-wide differ from the others only at the level avx2, where they have 64-byte vectors.
 */
static inline bool is_wide(void)
{
    return strstr(program_invocation_short_name, "-wide");
}

/* Repeats a block at each vector level that this processor has. */
#define FOR_EACH_LEVEL(level)                                                                         \
    for (int level = is_wide() ? VECTOR_AVX2 : VECTOR_BASELINE;                                       \
         (level) <= (is_wide() ? VECTOR_AVX2 : VECTOR_AVX512) &&                                      \
         setenv("EXPIC_VECTOR", vector_level_names[level], 1) == 0 && (int)vector_level() == (level); \
         (level)++)

/* Cells of one unit of the solver's length. An axis of no cells is absent. */
static inline Grid unit_grid(int nx, int ny, int nz, Boundary boundary)
{
    Grid grid = {.wavelength = 2 * M_PI};
    const int cells[AXES] = {nx, ny, nz};
    for (int a = 0; a < AXES; a++)
        if (cells[a])
            grid.axis[a] = axis_make(0, 1, cells[a], (Boundary[]){boundary, boundary}, 16);
    return grid;
}

/* Between -1 and 1, and the same in every run. */
static inline double noise(void)
{
    static unsigned short seed[3] = {1, 2, 3};
    return 2 * erand48(seed) - 1;
}

static inline void fill_with_noise(const Field *field)
{
    FOR_EACH_POINT(at, field->size)
        *field_at(field, at) = (Real)noise();
}
