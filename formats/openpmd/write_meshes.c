/* The fields and densities of a state as openPMD meshes: evenly spaced, and without the absorbing layers. */
#include "formats/openpmd/write.h"

#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

#include <stdio.h>

/* A mesh has a point for each cell, so that all components have the same shape. That of a slice has its
 * nodes. */
typedef struct {
    const Grid *grid;
    Mirrors mirrors;
    const NodeRange *nodes;            /* of a slice; else NULL */
    double start[AXES], spacing[AXES]; /* m */
    int points[AXES];
} Mesh;

/* In place of a component's number. */
enum { DENSITY = -1 };

static Mesh mesh_of(const Grid *grid, Mirrors mirrors)
{
    Mesh mesh = {grid, mirrors, .points = {1, max_int(1, grid->axis[Y].harmonics), 1}};
    FOR_EACH_MESH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH);
        double start = axis_position(axis, low);
        int cells = axis_is_stretched(axis)
                        ? (int)((axis_position(axis, high) - start) / axis->spacing + 1e-3)
                        : high - low;
        mesh.spacing[a] = axis->spacing;
        mesh.start[a] = is_mirrored(mirrors, a) ? -cells * axis->spacing : start;
        mesh.points[a] = is_mirrored(mirrors, a) ? 2 * cells : cells;
    }
    return mesh;
}

/* An axis that was cut keeps its one node, and gets no mirror image. */
static Mesh mesh_of_slice(const Grid *grid, const NodeRange *nodes, Mirrors mirrors)
{
    Mesh mesh = {grid, 0, nodes, .points = {1, 1, 1}};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        double low = axis_position(axis, range_node(nodes, a, 0)),
               high = axis_position(axis, range_node(nodes, a, nodes->count[a] - 1));
        bool mirrored = is_mirrored(mirrors, a) && nodes->count[a] > 1;
        mesh.mirrors |= (Mirrors)mirrored << a;
        mesh.spacing[a] = axis->spacing * (nodes->count[a] > 1 ? nodes->stride[a] : 1);
        int steps = (int)((mirrored ? fmax(-low, high) : high - low) / mesh.spacing[a] + 1e-3);
        mesh.start[a] = mirrored ? -steps * mesh.spacing[a] : low;
        mesh.points[a] = (mirrored ? 2 * steps : steps) + 1;
    }
    return mesh;
}

/* The points of a field that one of the mesh is made of: several on a stretched axis. */
typedef struct {
    int count, index[MAX_INTERPOLATED];
    double weight[MAX_INTERPOLATED];
} Taps;

static Taps taps_in_slice(const Mesh *mesh, int component, int a, int index)
{
    double position = mesh->start[a] + index * mesh->spacing[a];
    bool reflected = is_mirrored(mesh->mirrors, a) && is_beyond_mirror(&mesh->grid->axis[a], position);
    double place = range_place(mesh->nodes, mesh->grid, a, reflected ? -position : position);
    int nodes = mesh->nodes->count[a], nearest = min_int(max_int((int)lround(place), 0), nodes - 1);
    const Interpolation along = fabs(place - nearest) < 1e-6
                                    ? (Interpolation){nearest, 1, {1}}
                                    : lagrange_around(place, MAX_INTERPOLATED, nodes);
    Taps taps = {.count = along.count};
    for (int n = 0; n < taps.count; n++) {
        taps.index[n] = along.first + n;
        taps.weight[n] = along.weight[n] *
                         (reflected && component != DENSITY ? image_sign(mesh->grid, component, 1U << a) : 1);
    }
    return taps;
}

static Taps taps_of(const Mesh *mesh, const Field *field, int component, int a, int index)
{
    const Axis *axis = &mesh->grid->axis[a];
    if (!axis->cells)
        return (Taps){1, {0}, {1}};
    if (mesh->nodes)
        return taps_in_slice(mesh, component, a, index);
    bool mirrored = is_mirrored(mesh->mirrors, a);
    double half = 0.5 * is_half(field->stagger, a);

    /* The points are counted along the whole axis, so that the interpolation reaches across a mirror. */
    double origin = mirrored ? -axis->cells : axis->origin;
    Interpolation along = {
        mirrored ? axis->cells - mesh->points[a] / 2 + index : axis_edge(axis, LOW) + index, 1, {1}};
    if (axis_is_stretched(axis))
        along =
            lagrange_around(axis_cells(axis, mesh->start[a] + (index + half) * axis->spacing) - origin - half,
                            MAX_INTERPOLATED, field->size[a] + (mirrored ? axis->cells : 0));
    Taps taps = {.count = along.count};
    for (int n = 0; n < taps.count; n++) {
        double cells = origin + along.first + n + half;
        bool reflected = mirrored && is_beyond_mirror(axis, cells);
        taps.index[n] = (int)lround((reflected ? -cells : cells) - axis->origin - half);
        taps.weight[n] = along.weight[n] *
                         (reflected && component != DENSITY ? image_sign(mesh->grid, component, 1U << a) : 1);
    }
    return taps;
}

/* The plane x = index, in SI. */
static void fill_plane(double *plane, const Mesh *mesh, const Field *field, int component, int index)
{
    const Grid *grid = mesh->grid;
    double unit = component == DENSITY ? critical_density(grid->wavelength) : component_unit(grid, component);
    int length = mesh->points[Z], first = mesh->nodes ? 0 : axis_edge(&grid->axis[Z], LOW);
    const Taps x = taps_of(mesh, field, component, X, index);
    for (int row = 0; row < mesh->points[Y]; row++, plane += length) {
        const Taps y = taps_of(mesh, field, component, Y, row);
        for (int z = 0; z < length; z++)
            plane[z] = 0;
        for (int n = 0; n < x.count * y.count; n++) {
            int i = n / y.count, j = n % y.count;
            const Real *values = field_row(field, x.index[i], y.index[j]) + first;
            for (int z = 0; z < length; z++)
                plane[z] += unit * x.weight[i] * y.weight[j] * values[z];
        }
    }
}

/* One harmonic of a cylinder, in SI. All components are taken to the middles of the cells along r, where
 * readers expect them and can combine them. A density is interpolated linearly, which keeps it positive. */
static void fill_harmonic(double *plane, const Mesh *mesh, const Field *field, int component, int harmonic)
{
    const Grid *grid = mesh->grid;
    const Axis *r = &grid->axis[X];
    bool is_density = component == DENSITY;
    double unit = is_density ? critical_density(grid->wavelength) : component_unit(grid, component);
    for (int row = 0; row < mesh->points[X]; row++, plane += mesh->points[Z]) {
        const RadialTaps taps =
            radial_taps(r, (row + 0.5) * r->spacing, is_density ? 2 : MAX_INTERPOLATED,
                        is_half(field->stagger, X), is_density ? ON_NODES : yee_stagger(component));
        for (int z = 0; z < mesh->points[Z]; z++) {
            plane[z] = 0;
            for (int n = 0; n < taps.count; n++)
                plane[z] += unit * taps.weight[harmonic_mode(harmonic) % 2][n] *
                            field_row(field, taps.index[n], harmonic)[axis_edge(&grid->axis[Z], LOW) + z];
        }
    }
}

/* The slowest axis of a dataset is x, or in a cylinder that of the harmonics. */
static hid_t add_component(Hdf *hdf, hid_t parent, const char *name, const Mesh *mesh, const Field *field,
                           int component)
{
    bool cylindrical = grid_is_cylindrical(mesh->grid);
    int slowest = cylindrical ? Y : X, rank = cylindrical, labelled = 0;
    hsize_t length[AXES] = {(hsize_t)mesh->points[slowest]};
    double position[AXES];
    FOR_EACH_MESH_AXIS(a, mesh->grid) {
        position[labelled++] = mesh->grid->axis[a].radial ? 0.5 : 0.5 * is_half(field->stagger, a);
        length[rank++] = (hsize_t)mesh->points[a];
    }
    hid_t dataset = hdf_add_dataset(hdf, parent, name, H5T_NATIVE_DOUBLE, rank, length);
    hdf_put(hdf, dataset, "position", H5T_NATIVE_DOUBLE, labelled, position);
    hdf_put_number(hdf, dataset, "unitSI", 1);

    size_t points = (size_t)mesh->points[X + Y - slowest] * (size_t)mesh->points[Z];
    OWNED double *plane = NULL;
    hdf_keep(hdf, ALLOCATE(plane, points));
    for (int x = 0; x < mesh->points[slowest] && plane; x++) {
        (cylindrical ? fill_harmonic : fill_plane)(plane, mesh, field, component, x);
        hdf_write(hdf, dataset, H5T_NATIVE_DOUBLE, (hsize_t)x, rank == 1 ? points : 1, plane);
    }
    return dataset;
}

static void describe_mesh(Hdf *hdf, hid_t record, const Mesh *mesh, const int powers[4])
{
    const char *labels[AXES];
    double spacing[AXES], offset[AXES];
    int rank = 0;
    FOR_EACH_MESH_AXIS(a, mesh->grid) {
        labels[rank] = grid_axis_name(mesh->grid, a);
        spacing[rank] = mesh->spacing[a];
        offset[rank++] = mesh->start[a];
    }
    openpmd_describe(hdf, record, powers, 0);
    hdf_put_text(hdf, record, "geometry", grid_is_cylindrical(mesh->grid) ? "thetaMode" : "cartesian");
    if (grid_is_cylindrical(mesh->grid)) {
        HdfText parameters;
        snprintf(parameters, sizeof parameters, "m=%d;imag=+", grid_modes(mesh->grid));
        hdf_put_text(hdf, record, "geometryParameters", parameters);
    }
    hdf_put_text(hdf, record, "dataOrder", "C");
    hdf_put_text(hdf, record, "fieldSmoothing", "none");
    hdf_put_texts(hdf, record, "axisLabels", rank, labels);
    hdf_put(hdf, record, "gridSpacing", H5T_NATIVE_DOUBLE, rank, spacing);
    hdf_put(hdf, record, "gridGlobalOffset", H5T_NATIVE_DOUBLE, rank, offset);
    hdf_put_number(hdf, record, "gridUnitSI", 1);
}

static void describe_method(Hdf *hdf, hid_t meshes, const State *state, Mirrors mirrors)
{
    const char *fields[AXES * SIDES], *particles[AXES * SIDES];
    int ends = 0;
    FOR_EACH_MESH_AXIS(a, &state->grid)
        for (int side = LOW; side < SIDES; side++, ends++) {
            const Axis *axis = &state->grid.axis[a];
            int wall = is_mirrored(mirrors, a) ? HIGH - axis_mirror_at_zero(axis) : side;
            bool absorbs = axis->boundary[wall] == BOUNDARY_ABSORB;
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

static void add_density(Hdf *hdf, hid_t meshes, const Mesh *mesh, const State *state, const Species *species)
{
    SCOPED(field_free) Field density = {0};
    if (mesh->nodes ? !species->density.data : !hdf_keep(hdf, number_density(&density, state, species)))
        return;
    HdfText name;
    openpmd_name(name, meshes, species->name, "_density");
    HANDLE record =
        add_component(hdf, meshes, name, mesh, mesh->nodes ? &species->density : &density, DENSITY);
    describe_mesh(hdf, record, mesh, (int[]){-3, 0, 0, 0});
}

/* A slice may have any of the components. */
static void add_vector(Hdf *hdf, hid_t meshes, const Mesh *mesh, const Field field[COMPONENTS], int first)
{
    static const int powers[2][4] = {{1, 1, -3, -1}, {0, 1, -2, -1}};
    if (!field[first + X].data && !field[first + Y].data && !field[first + Z].data)
        return;
    HANDLE record = hdf_add_group(hdf, meshes, first == BX ? "B" : "E");
    describe_mesh(hdf, record, mesh, powers[first == BX]);
    for (int c = first; c < first + AXES; c++)
        if (field[c].data)
            hdf_release(&(hid_t){
                add_component(hdf, record, grid_component_name(mesh->grid, c) + 1, mesh, &field[c], c)});
}

void openpmd_add_meshes(Hdf *hdf, hid_t iteration, const State *state, Mirrors mirrors)
{
    const Mesh mesh = state->view == VIEW_SLICED ? mesh_of_slice(&state->grid, &state->slice.nodes, mirrors)
                                                 : mesh_of(&state->grid, mirrors);
    HANDLE meshes = hdf_add_group(hdf, iteration, "fields");
    describe_method(hdf, meshes, state, mirrors);
    add_vector(hdf, meshes, &mesh, state->field, EX);
    add_vector(hdf, meshes, &mesh, state->field, BX);
    for (int s = 0; s < state->species_count; s++)
        add_density(hdf, meshes, &mesh, state, &state->species[s]);
}
