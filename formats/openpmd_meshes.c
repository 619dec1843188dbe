/* The fields and densities of a state as openPMD meshes: evenly spaced, and without the absorbing layers. */
#include "formats/openpmd.h"

#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"

static double mesh_start(const Axis *axis)
{
    return axis_position(axis, axis_edge(axis, LOW));
}

/* One for each cell, so that all components have the same shape. */
static int mesh_points(const Axis *axis)
{
    return axis->cells
               ? (int)((axis_position(axis, axis_edge(axis, HIGH)) - mesh_start(axis)) / axis->spacing + 1e-3)
               : 1;
}

/* The points of a field that one of the mesh is made of: several on a stretched axis. */
static Interpolation source_of(const Field *field, const Axis *axis, int a, int index)
{
    if (!axis_is_stretched(axis))
        return (Interpolation){axis_edge(axis, LOW) + index, 1, {1}};
    double half = 0.5 * is_half(field->stagger, a);
    double place = axis_cells(axis, mesh_start(axis) + (index + half) * axis->spacing) - axis->origin - half;
    return lagrange_around(place, MAX_INTERPOLATED, field->size[a]);
}

/* The plane x = index, in SI. */
static void fill_plane(double *plane, const Field *field, double unit, const Grid *grid, int index)
{
    int rows = mesh_points(&grid->axis[Y]), length = mesh_points(&grid->axis[Z]);
    const Interpolation x = source_of(field, &grid->axis[X], X, index);
    for (int row = 0; row < rows; row++, plane += length) {
        const Interpolation y = source_of(field, &grid->axis[Y], Y, row);
        for (int z = 0; z < length; z++)
            plane[z] = 0;
        for (int n = 0; n < x.count * y.count; n++) {
            int i = n / y.count, j = n % y.count;
            const Real *values = field_row(field, x.first + i, y.first + j) + axis_edge(&grid->axis[Z], LOW);
            for (int z = 0; z < length; z++)
                plane[z] += unit * x.weight[i] * y.weight[j] * values[z];
        }
    }
}

static hid_t add_component(Hdf *hdf, hid_t parent, const char *name, const Field *field, double unit,
                           const Grid *grid)
{
    hsize_t length[AXES];
    double position[AXES];
    int rank = 0, planes = mesh_points(&grid->axis[X]);
    FOR_EACH_AXIS(a, grid) {
        position[rank] = 0.5 * is_half(field->stagger, a);
        length[rank++] = (hsize_t)mesh_points(&grid->axis[a]);
    }
    hid_t dataset = hdf_add_dataset(hdf, parent, name, H5T_NATIVE_DOUBLE, rank, length);
    hdf_put(hdf, dataset, "position", H5T_NATIVE_DOUBLE, rank, position);
    hdf_put_number(hdf, dataset, "unitSI", 1);

    size_t points = (size_t)mesh_points(&grid->axis[Y]) * (size_t)mesh_points(&grid->axis[Z]);
    OWNED double *plane = NULL;
    hdf_keep(hdf, ALLOCATE(plane, points));
    for (int x = 0; x < planes && plane; x++) {
        fill_plane(plane, field, unit, grid, x);
        hdf_write(hdf, dataset, H5T_NATIVE_DOUBLE, (hsize_t)x, rank == 1 ? points : 1, plane);
    }
    return dataset;
}

static void describe_mesh(Hdf *hdf, hid_t mesh, const Grid *grid, const int powers[4])
{
    const char *labels[AXES];
    double spacing[AXES], offset[AXES];
    int rank = 0;
    FOR_EACH_AXIS(a, grid) {
        labels[rank] = axis_names[a];
        spacing[rank] = grid->axis[a].spacing;
        offset[rank++] = mesh_start(&grid->axis[a]);
    }
    openpmd_describe(hdf, mesh, powers, 0);
    hdf_put_text(hdf, mesh, "geometry", "cartesian");
    hdf_put_text(hdf, mesh, "dataOrder", "C");
    hdf_put_text(hdf, mesh, "fieldSmoothing", "none");
    hdf_put_texts(hdf, mesh, "axisLabels", rank, labels);
    hdf_put(hdf, mesh, "gridSpacing", H5T_NATIVE_DOUBLE, rank, spacing);
    hdf_put(hdf, mesh, "gridGlobalOffset", H5T_NATIVE_DOUBLE, rank, offset);
    hdf_put_number(hdf, mesh, "gridUnitSI", 1);
}

static void describe_method(Hdf *hdf, hid_t meshes, const State *state)
{
    const char *fields[AXES * SIDES], *particles[AXES * SIDES];
    int ends = 0;
    FOR_EACH_AXIS(a, &state->grid)
        for (int side = LOW; side < SIDES; side++, ends++) {
            const Axis *axis = &state->grid.axis[a];
            bool absorbs = axis->boundary[side] == BOUNDARY_ABSORB;
            const char *closed = axis_is_periodic(axis) ? "periodic" : "reflecting";
            fields[ends] = absorbs ? "open" : closed;
            particles[ends] = absorbs ? "absorbing" : closed;
        }
    hdf_put_texts(hdf, meshes, "fieldBoundary", ends, fields);
    hdf_put_texts(hdf, meshes, "particleBoundary", ends, particles);
    hdf_put_text(hdf, meshes, "fieldSolver", "other");
    hdf_put_text(hdf, meshes, "fieldSolverParameters", method_names[state->stepping.method]);
    hdf_put_text(hdf, meshes, "currentSmoothing", "other");
    hdf_put_text(hdf, meshes, "currentSmoothingParameters",
                 "as set by mkbanded; see the comment of the file");
    hdf_put_text(hdf, meshes, "chargeCorrection", "none");
}

static void add_density(Hdf *hdf, hid_t meshes, const State *state, const Species *species)
{
    SCOPED(field_free) Field density = {0};
    if (!hdf_keep(hdf, number_density(&density, state, species)))
        return;
    HdfText name;
    openpmd_name(name, meshes, species->name, "_density");
    HANDLE mesh =
        add_component(hdf, meshes, name, &density, critical_density(state->grid.wavelength), &state->grid);
    describe_mesh(hdf, mesh, &state->grid, (int[]){-3, 0, 0, 0});
}

void openpmd_add_meshes(Hdf *hdf, hid_t iteration, const State *state)
{
    static const int powers[2][4] = {{1, 1, -3, -1}, {0, 1, -2, -1}};
    const Grid *grid = &state->grid;
    HANDLE meshes = hdf_add_group(hdf, iteration, "fields");
    describe_method(hdf, meshes, state);
    for (int magnetic = 0; magnetic <= 1; magnetic++) {
        HANDLE mesh = hdf_add_group(hdf, meshes, magnetic ? "B" : "E");
        describe_mesh(hdf, mesh, grid, powers[magnetic]);
        for (int a = 0, c = magnetic ? BX : EX; a < AXES; a++, c++)
            hdf_release(&(hid_t){
                add_component(hdf, mesh, axis_names[a], &state->field[c], component_unit(grid, c), grid)});
    }
    for (int s = 0; s < state->species_count; s++)
        add_density(hdf, meshes, state, &state->species[s]);
}
