/* Cylindrical grids. X is the radius, whose node 0 lies on the axis. Y is the azimuth θ: a field has a value
 * for each harmonic there, and a particle has its angle in turns, as if in one periodic cell. The components
 * of a field are along r, θ and z, and those of a momentum stay Cartesian. */
#pragma once

#include "libcore/base/lagrange.h"
#include "libcore/grid/field.h"
#include "libcore/grid/harmonics.h"

/* Makes the x axis of a grid its radius. */
void cylinder_make(Grid *grid, int modes);

/* The radial axis as one mode of a quantity sees it, for which the axis is a mirror or an antimirror. */
Axis cylinder_axis_for(const Axis *radial, int mode, Stagger stagger);

/* The radius of a point as the curl takes it, in unstretched cells. The last half point counts 1/24 of a cell
 * more, which takes the second-order error out of the reflection in a curved wall. */
double cylinder_metric(const Axis *radial, int index, bool half);

/* The 3D grid whose x and y axes are diameters of a cylinder. Any other grid is returned as it is. */
Grid grid_as_cartesian(const Grid *grid);

/* x, y and z in m, of a position in cells from zero on any grid. */
void position_in_metres(double metres[AXES], const Grid *grid, const double cells[AXES]);

/* Turns x, y and z into the coordinates that axis_cells takes along each axis. Only a cylinder changes them.
 */
void position_along_axes(double metres[AXES], const Grid *grid);

/* The points of a field that its value at a radius is interpolated from, and their signs in the odd and even
 * modes, since some may lie beyond the axis. */
typedef struct {
    int count, index[MAX_INTERPOLATED];
    double weight[2][MAX_INTERPOLATED]; /* by m % 2 */
} RadialTaps;

/* For a quantity whose Yee staggering is `native`, and which now lies on the nodes or half points. */
RadialTaps radial_taps(const Axis *radial, double metres, int count, bool half, Stagger native);
