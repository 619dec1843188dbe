/* The kernels around the push, against plain versions. */
#include "libcore/particles/patch.h"

#include "libcore/maxwell/components.h"
#include "libcore/particles/tile.h"
#include "tests/check.h"
#include "tests/libcore/particles/buffer.h"

/* The point of the grid under a node of the patch, if there is one, and if it lies `rim` nodes inside. */
static bool point_under(int point[AXES], const Patch *patch, const TilePlace *place, const Field *field,
                        const int node[AXES], int rim)
{
    bool inside = true;
    for (int a = 0; a < AXES; a++) {
        bool present = has_axis(patch->geometry, a);
        point[a] = present ? place->corner[a] - shape_margin(patch->shape) + node[a] : 0;
        inside &= !present || (point[a] >= 0 && point[a] < field->size[a] && node[a] >= rim &&
                               node[a] < patch_nodes(patch->geometry, patch->shape, 1, a) - rim);
    }
    return inside;
}

static void transfer_tile(const Grid *grid, int shape, int tile)
{
    const Tiling tiling = tiling_of(grid);
    const TilePlace place = tiling_place(&tiling, tile % tiling.total);
    SCOPED(patch_free) Patch patch = {0};
    SCOPED(components_free) Field field[COMPONENTS] = {0}, current[COMPONENTS] = {0};
    assert_ok(patch_create(&patch, tiling.geometry, 1, shape, 1));
    assert_ok(components_create(field, grid, false));
    assert_ok(components_create(current, grid, false));
    for (int c = 0; c < COMPONENTS; c++)
        fill_with_noise(&field[c]);
    int nodes[AXES], total = 1, point[AXES], n = 0;
    for (int a = 0; a < AXES; a++)
        total *= nodes[a] = patch_nodes(tiling.geometry, shape, 1, a);
    OWNED double *added = NULL;
    assert_ok(ALLOCATE(added, AXES * total));
    FOR_EACH_POINT(node, nodes) {
        for (int a = 0; a < AXES; a++) {
            for (int lane = 0; lane < QUAD; lane++)
                patch_current(&patch, node, a)[lane] = (Real)noise();
            added[n++] = buffered_current(&patch, node, a);
        }
    }
    n = 0;

    SELECT_KERNEL(patch_load)(&patch, &place, field);
    SELECT_KERNEL(patch_unload)(&patch, &place, current);
    FOR_EACH_POINT(node, nodes) {
        for (int c = 0; c < COMPONENTS && point_under(point, &patch, &place, field, node, 1); c++)
            assert_near(*patch_field(&patch, n, c), *field_at(&field[c], point), 0);
        for (int a = 0; a < AXES && point_under(point, &patch, &place, field, node, 0); a++)
            assert_near(*field_at(&current[a], point), added[AXES * n + a], 8 * REAL_EPSILON);
        for (int slot = 0; slot < AXES * QUAD; slot++)
            assert_near(patch_current(&patch, node, slot / QUAD)[slot % QUAD], 0, 0);
        n++;
    }
}

TEST(a_patch_takes_the_fields_and_gives_back_the_current)
{
    const Grid grids[] = {unit_grid(0, 0, 150, BOUNDARY_PERIODIC), unit_grid(21, 0, 75, BOUNDARY_CONDUCTOR),
                          unit_grid(11, 9, 37, BOUNDARY_PERIODIC)};
    FOR_EACH_LEVEL(level)
    for (int n = 0; n < LENGTH(grids); n++)
        for (int shape = 0; shape <= MAX_SHAPE; shape++)
            for (int tile = 0; tile < 12; tile++)
                transfer_tile(&grids[n], shape, tile);
}

TEST(the_scan_finds_the_last_particle_outside)
{
    enum { PARTICLES = 300 };
    const Real range[AXES][SIDES] = {{0, 8}, {0, 8}, {0, 16}}, outside[] = {-1e-9, 16, NAN};
    FOR_EACH_LEVEL(level)
    for (int dimensions = 1; dimensions <= AXES; dimensions++) {
        SCOPED(tile_free) Tile tile = {0};
        int last = -1;
        for (int p = 0; p < PARTICLES; p++) {
            assert_ok(tile_append(&tile, dimensions, &(TilePlace){0}, &(Particle){{0, 7.5, 4}, p}));
            int axis = p / 3 % AXES;
            if (p % 41 == 40 && has_axis(dimensions, axis)) {
                tile.column[POSITION + axis][p] = outside[p % LENGTH(outside)];
                last = p;
            }
            assert_int_equal(SELECT_KERNEL(tile_last_outside)(&tile, p + 1, range), last);
        }
        assert_true(last > 0);
    }
}

RUN_TESTS(cmocka_unit_test(a_patch_takes_the_fields_and_gives_back_the_current),
          cmocka_unit_test(the_scan_finds_the_last_particle_outside))
