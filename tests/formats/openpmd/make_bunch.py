"""Writes bunch.h5 with the openPMD API, in ways that expic does not: floats, offsets, units and weighted momenta."""

import numpy as np
import openpmd_api as io
from scipy.constants import c, e, m_p

series = io.Series("bunch.h5", io.Access.create)
weights = np.array([1e3, 3e3], dtype=np.float32)


def store(component, values, unit):
    component.reset_dataset(io.Dataset(np.dtype("float32"), [2]))
    if np.isscalar(values):
        component.make_constant(np.float32(values))
    else:
        component.store_chunk(np.array(values, dtype=np.float32))
    component.unit_SI = unit
    series.flush()


for step in 9, 10:
    species = series.iterations[step].particles["alphas"]
    store(species["position"]["z"], [0.25, 0.5], 1e-6)
    store(species["positionOffset"]["z"], step, 2e-6)
    store(species["momentum"]["z"], weights * [2, 5], 4 * m_p * c)
    species["momentum"].set_attribute("macroWeighted", np.uint32(1))
    species["momentum"].set_attribute("weightingPower", 1.0)
    store(species["weighting"], weights, 1)
    store(species["charge"], 2, e)
    store(species["mass"], 4, m_p)
series.close()
