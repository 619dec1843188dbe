"""Compares states with the Lorentz-boosted Coulomb field of round Gaussian charges, on Yee's points.

Each line of the input is "STATE RADIUS CHARGE...". A charge is "q,x,y,z,ux,uy,uz" at time 0, with q in fC and lengths in um;
its standard deviation is 1 um. Each line of the output is the largest error of E and c·B within RADIUS of the first charge
over the peak of the field, and the largest div B outside the PML over the peak of B per cell.
"""

import sys

import netCDF4
import numpy

C, EPSILON = 299792458, 8.8541878128e-12


def boosted(points, present, u):
    """E and c·B of a unit charge. Its potential is the integral over s of a Gaussian of covariance 1 + 2s(1 - ββ)."""
    beta = u / numpy.sqrt(1 + u @ u)
    speed = numpy.linalg.norm(beta * present)
    direction = beta * present / speed if speed else numpy.array([0, 0, 1])
    along = points @ direction
    across = points - along[:, None] * direction
    step = 0.6
    s = numpy.exp(numpy.arange(-14, 60, step))
    wide, thin = 1 + 2 * s, 1 + 2 * s * (1 - speed**2)
    weight = step * s / numpy.sqrt((2 * numpy.pi) ** present.sum() * wide ** (present.sum() - 1) * thin)
    gaussian = weight * numpy.exp(-(across**2).sum(1)[:, None] / (2 * wide) - along[:, None] ** 2 / (2 * thin))
    slope = across * (gaussian @ (1 / wide))[:, None] + direction * (along * (gaussian @ (1 / thin)))[:, None]
    electric = slope - beta * (slope @ beta)[:, None]
    return numpy.hstack([electric, numpy.cross(beta, electric)])


def outside_pml(state, axis, half):
    node = state[axis]
    return slice(node.layer_low, (len(node) - node.layer_high - half) if node.layer_high else None)


def field_error(state, radius, charges):
    present = numpy.array([axis in state.variables for axis in "xyz"])
    time = 1e6 * C * float(state["time"][...])
    centres = [(q[1:4] + time * q[4:] / numpy.sqrt(1 + q[4:] @ q[4:])) * present for q in charges]
    error = peak = 0
    for n, name in enumerate(["Ex", "Ey", "Ez", "Bx", "By", "Bz"]):
        dimensions = state[name].dimensions
        inside = tuple(outside_pml(state, d[0], d.endswith("half")) for d in dimensions)
        found = state[name][inside].ravel() * (C if n > 2 else 1)
        points = numpy.zeros((found.size, 3))
        grids = numpy.meshgrid(*(1e6 * state[d][part] for d, part in zip(dimensions, inside)), indexing="ij")
        points[:, present] = numpy.transpose([grid.ravel() for grid in grids])
        chosen = numpy.flatnonzero(numpy.linalg.norm(points - centres[0], axis=1) < radius)
        chosen = chosen[:: 1 + 2 * (chosen.size // 4000)]
        expected = sum(q[0] * boosted(points[chosen] - at, present, q[4:])[:, n] for q, at in zip(charges, centres))
        expected *= 1e-15 / EPSILON * 1e6 ** (present.sum() - 1)
        error, peak = max(error, abs(found[chosen] - expected).max()), max(peak, abs(expected).max())
    return error / peak


def divergence(state):
    axes = [axis for axis in "xyz" if axis in state.variables]
    total = 0
    for place, axis in enumerate(axes):
        band, field = state[f"diff_to_half_{axis}"], state[f"B{axis}"][...]
        rows, columns = numpy.indices(band.shape)
        matrix = numpy.zeros((band.shape[0], field.shape[place]))
        numpy.add.at(matrix, (rows, (rows + band.first_column + columns) % field.shape[place]), band[...])
        total = total + numpy.moveaxis(numpy.tensordot(matrix, field, (1, place)), 0, place)
    size = max(abs(state[f"B{axis}"][...]).max() for axis in "xyz") / state["z"].spacing
    return abs(total[tuple(outside_pml(state, axis, True) for axis in axes)]).max() / (size or 1)


for line in sys.stdin:
    path, reach, *listed = line.split()
    with netCDF4.Dataset(path) as opened:
        opened.set_auto_mask(False)
        sources = [numpy.array(charge.split(","), float) for charge in listed]
        print(f"{field_error(opened, float(reach), sources):.3g} {divergence(opened):.3g} {line.strip()}")
