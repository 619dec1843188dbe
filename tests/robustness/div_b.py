"""Prints the largest div B inside the layers of each state, over B per cell, with the state's own differences."""

import sys

import numpy
import xarray

for path in sys.argv[1:]:
    state = xarray.open_dataset(path)
    axes = [axis for axis in "xyz" if axis in state.coords]
    divergence = 0
    for place, axis in enumerate(axes):
        band, field = state[f"diff_to_half_{axis}"], state[f"B{axis}"].values
        matrix = numpy.zeros((band.shape[0], field.shape[place]))
        for row, column in numpy.ndindex(band.shape):
            matrix[row, (row + band.first_column + column) % field.shape[place]] += band.values[row, column]
        divergence += numpy.moveaxis(numpy.tensordot(matrix, field, (1, place)), 0, place)
    inside = tuple(slice(state[axis].layer_low, -state[axis].layer_high or None) for axis in axes)
    size = max(float(abs(state[f"B{axis}"]).max()) for axis in "xyz") / state.z.spacing
    print(abs(divergence[inside]).max() / size)
