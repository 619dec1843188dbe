#include "libcore/banded/product.h"

#include "tests/check.h"

#include <sys/mman.h>

static double plain_product(const Banded *matrix, const Field *in, const int at[AXES])
{
    int a = matrix->axis, from[AXES] = {at[X], at[Y], at[Z]};
    double sum = 0;
    for (int j = 0; j < matrix->width; j++) {
        from[a] = ((at[a] + matrix->first + j) % in->size[a] + in->size[a]) % in->size[a];
        sum += banded_row(matrix, at[a])[j] * *field_at(in, from);
    }
    return sum;
}

static void compare_with_plain(Grid grid, int axis, bool edited)
{
    Stencil stencil = stencil_difference(24, true);
    SCOPED(banded_free) Banded folded = {0}, matrix = {0};
    SCOPED(field_free) Field in = {0}, out = {0};
    assert_ok(banded_from_stencil(&folded, &grid, axis, &stencil, ODD));
    assert_ok(banded_create(&matrix, &grid, axis, false, true, folded.first, folded.width));
    for (int n = 0; n < matrix.rows * matrix.width; n++)
        matrix.entries[n] = folded.entries[n] * (edited ? noise() : 1);
    assert_ok(banded_prepare(&matrix, &grid));
    assert_ok(field_create(&in, &grid, ON_NODES));
    assert_ok(field_create(&out, &grid, ON_NODES));
    fill_with_noise(&in);
    FOR_EACH_LEVEL(level)
    {
        field_clear(&out);
        Field result = banded_apply(&out, &matrix, &in, &grid);
        FOR_EACH_POINT(at, result.size)
            assert_near(*field_at(&result, at), plain_product(&matrix, &in, at), 20 * REAL_EPSILON);
    }
}

TEST(kernels_match_the_plain_product)
{
    const int lengths[] = {1, 5, 37, 150, 1100};
    for (int n = 0; n < LENGTH(lengths); n++)
        for (int axis = 0; axis < AXES; axis++)
            for (int edited = 0; edited <= 1; edited++) {
                compare_with_plain(unit_grid(3, 29, lengths[n], BOUNDARY_PERIODIC), axis, edited);
                compare_with_plain(unit_grid(27, 4, lengths[n], BOUNDARY_CONDUCTOR), axis, edited);
            }
}

TEST(a_standing_wave_is_differentiated_right_up_to_the_walls)
{
    Grid grid = unit_grid(0, 0, 40, BOUNDARY_CONDUCTOR);
    Stencil stencil = stencil_difference(24, true);
    SCOPED(banded_free) Banded matrix = {0};
    SCOPED(field_free) Field wave = {0}, out = {0};
    assert_ok(banded_from_stencil(&matrix, &grid, Z, &stencil, ODD));
    assert_ok(field_create(&wave, &grid, ON_NODES));
    assert_ok(field_create(&out, &grid, ON_NODES));
    const double k = 3 * M_PI / 40;
    for (int z = 0; z <= 40; z++)
        wave.data[z] = (Real)sin(k * z);
    Field slope = banded_apply(&out, &matrix, &wave, &grid);
    for (int z = 0; z < 40; z++)
        assert_near(slope.data[z], k * cos(k * (z + 0.5)), 20 * REAL_EPSILON);
}

/* Only the pages that are touched take memory. */
TEST(a_product_is_right_beyond_2_to_the_32_values)
{
    enum { SHEETS = 12, LENGTH_Z = 16 };
    Grid grid = unit_grid(SHEETS, 0, LENGTH_Z, BOUNDARY_PERIODIC);
    const ptrdiff_t apart = (ptrdiff_t)1 << 29;
    size_t bytes = SHEETS * (size_t)apart * sizeof(Real);
    Real *memory =
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        skip();
    const Field in = {memory + 1024, {SHEETS, 1, LENGTH_Z}, .stride = {apart, apart, 1}};
    const Field out = {memory + 4096, {SHEETS, 1, LENGTH_Z}, .stride = {apart, apart, 1}};
    fill_with_noise(&in);
    Stencil stencil = stencil_difference(8, true);
    FOR_EACH_AXIS(a, &grid) {
        SCOPED(banded_free) Banded matrix = {0};
        assert_ok(banded_from_stencil(&matrix, &grid, a, &stencil, ODD));
        Field result = banded_apply(&out, &matrix, &in, &grid);
        FOR_EACH_POINT(at, result.size)
            assert_near(*field_at(&result, at), plain_product(&matrix, &in, at), 20 * REAL_EPSILON);
    }
    munmap(memory, bytes);
}

RUN_TESTS(cmocka_unit_test(a_product_is_right_beyond_2_to_the_32_values),
          cmocka_unit_test(kernels_match_the_plain_product),
          cmocka_unit_test(a_standing_wave_is_differentiated_right_up_to_the_walls))
