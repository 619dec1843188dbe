"""Fails unless openPMD-viewer sums the modes in a folder to what pic-slice's table holds for the plane x = 0.

Usage: compare_modes.py FOLDER NODES TOLERANCE
"""

import sys

import numpy as np
from openpmd_viewer import OpenPMDTimeSeries
from scipy.interpolate import RegularGridInterpolator

with open(sys.argv[2]) as lines:
    nodes = np.genfromtxt((line for line in lines if not line.startswith("#")), names=True)
for backend in "h5py", "openpmd-api":
    series = OpenPMDTimeSeries(sys.argv[1], backend=backend)
    for name in "Ex", "Ey", "Ez", "Bx", "By", "Bz", "electrons_density":
        field, info = series.get_field(
            *(name if len(name) == 2 else [name]), iteration=series.iterations[-1], theta=np.pi / 2
        )
        between = RegularGridInterpolator((info.r, info.z), field, bounds_error=False, method="cubic")
        error = between(np.column_stack([nodes["y"], nodes["z"]])) - nodes[name]
        assert np.isfinite(error).mean() > 0.5
        assert np.nanmax(np.abs(error)) <= float(sys.argv[3]) * np.abs(nodes[name]).max(), name
