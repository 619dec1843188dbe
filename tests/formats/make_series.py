"""Writes small openPMD series with the openPMD API, and two files with h5py that imitate Bmad's layout.

Each has two protons, at z = 1 um and at the iteration's number in um, with uz = 3.
"""

import h5py
import numpy as np
import openpmd_api as io
from scipy.constants import c, e, m_p


def store(series, component, values):
    component.reset_dataset(io.Dataset(np.dtype("float64"), [1 if np.isscalar(values) else len(values)]))
    if np.isscalar(values):
        component.make_constant(float(values))
    else:
        component.store_chunk(np.array(values, dtype=np.float64))
    series.flush()


def write(name, steps, encoding=None, without=(), weight_power=-2, offsets=(0, 0), last_species="beam"):
    series = io.Series(name, io.Access.create)
    if encoding:
        series.iteration_encoding = encoding
    for step in steps:
        iteration = series.write_iterations()[step]
        iteration.time_unit_SI = 1e-15
        species = iteration.particles[last_species if step == steps[-1] else "beam"]
        store(series, species["position"]["z"], [1e-6, step * 1e-6])
        store(series, species["momentum"]["z"], 3 * m_p * c)
        species["position"].time_offset, species["momentum"].time_offset = offsets
        for record, value in ("weighting", [1e3, 3e3]), ("charge", e), ("mass", m_p):
            if record not in without:
                store(series, species[record], value)
        if "weighting" not in without:
            species["weighting"].unit_dimension = {io.Unit_Dimension.L: weight_power}
        iteration.close()
    series.close()


write("files/data_%06T.h5", [9, 10, 2])
write("groups.h5", [9, 10], io.Iteration_Encoding.group_based)
write("variable.h5", [10], io.Iteration_Encoding.variable_based)
write("earlier.h5", [9, 10, 11], last_species="other")
write("unweighted.h5", [10], without=["weighting"])
write("anonymous.h5", [10], without=["charge", "mass"])
write("density.h5", [10], weight_power=-3)
write("offsets.h5", [10], offsets=(0.25, 0.125))
write("far.h5", [10], offsets=(0, -100))

for name, kind in ("bmad.h5", "Proton"), ("ions.h5", "#12C"):
    with h5py.File(name, "w") as file:
        file.attrs.update(openPMD="2.0.0", basePath="/data/%T/", particlesPath="particles/")
        bunch = file.create_group("data/00001/particles")
        bunch.attrs["speciesType"] = kind
        records = {"position/z": [0, 9e-6], "positionOffset/z": [1e-6, 1e-6], "weight": [1e3 * e, 3e3 * e]}
        records |= {"momentum/z": [m_p * c] * 2, "momentumOffset/z": [2 * m_p * c] * 2}
        records |= {"time": [0, 1e-14], "timeOffset": [1e-14, 0]}
        for record, values in records.items():
            bunch.create_dataset(record, data=np.array(values, float)).attrs["unitSI"] = 1.0
