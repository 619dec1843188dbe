"""Fails unless openPMD-viewer finds in a folder what pic-slice's tables hold.

Usage: compare_openpmd.py FOLDER NODES PARTICLES TOLERANCE
"""

import sys

import numpy as np
from openpmd_viewer import OpenPMDTimeSeries
from scipy.interpolate import RegularGridInterpolator


def table(path):
    with open(path) as lines:
        return np.genfromtxt((line for line in lines if not line.startswith("#")), names=True)


folder, nodes, particles, tolerance = sys.argv[1], table(sys.argv[2]), table(sys.argv[3]), float(sys.argv[4])
step = int(nodes["step"][0])
for backend in "h5py", "openpmd-api":
    series = OpenPMDTimeSeries(folder, backend=backend)
    assert series.iterations[-1] == step and series.t[-1] == nodes["time"][0]
    for name in "Ex", "Ez", "By", "electrons_density":
        field, info = series.get_field(*(name if len(name) == 2 else [name]), iteration=step)
        axes = [info.axes[n] for n in range(field.ndim)]
        grid = [getattr(info, axis) for axis in axes]
        between = RegularGridInterpolator(grid, field, bounds_error=False)
        error = between(np.column_stack([nodes[axis] for axis in axes])) - nodes[name]
        assert np.isfinite(error).mean() > 0.5
        assert np.nanmax(np.abs(error)) <= tolerance * np.abs(nodes[name]).max(), name

    names = [name for name in ("id", "x", "y", "z", "ux", "uy", "uz", "w") if name in particles.dtype.names]
    columns = series.get_particle(names, "electrons", iteration=step)
    for name, column in zip(names, columns, strict=True):
        np.testing.assert_allclose(column[np.argsort(columns[0])], particles[name], rtol=1e-8, err_msg=name)
