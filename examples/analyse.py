#!/usr/bin/env python3
"""Prints the strongest accelerating field on the axis of a wake, and its fastest electron. Usage: analyse.py STATE"""

import sys

import xarray

state = xarray.open_dataset(sys.argv[1])
on_axis = state.Ez.sel({axis: 0 for axis in "xy" if axis in state.Ez.dims}, method="nearest")
gamma = (1 + state.electrons_ux**2 + state.electrons_uy**2 + state.electrons_uz**2) ** 0.5
print(f"Ez: {float(on_axis.min()):.6g} V/m at z = {float(on_axis.idxmin()):.6g} m")
print(f"gamma: {float(gamma.max()):.6g}")
