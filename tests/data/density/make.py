"""Writes the tables and meshes in this folder with the programs that people use.

Made with NumPy 2.4.6, pandas 3.1.2 and openPMD-api 0.17.1.
The density is 1e24 m^-3 (1 + x/10um) (2 - y/10um) (1 + z/20um), or with (1 + r/10um) in place of x and y, so that
linear interpolation is exact.
"""

import numpy
import openpmd_api as io
import pandas

E = 1.602176634e-19
x, y, r, z = numpy.array([-5.0, 5]), numpy.array([-5.0, 0, 5]), numpy.array([0.0, 4, 8]), numpy.arange(4) * 10.0
along = 1e24 * (1 + z / 20)

bunch = pandas.DataFrame(
    {"x": [1e-6, -2e-6], "y": [1e-6, 0], "z": [3e-6, 5e-6], "ux": [0, 0.5], "uy": [0, 0], "uz": [100, 50], "w": [2, 3]}
)
bunch.to_csv("bunch-pandas.csv")
bunch.set_axis(range(7), axis=1).to_csv("bunch-pandas-unnamed.csv", index=False)
bunch[["w", "uz", "uy", "ux", "z", "y", "x"]].to_string("bunch-pandas.txt")
numpy.savetxt(
    "bunch-numpy.txt",
    bunch[["z", "x", "y", "uz", "ux", "uy", "w"]],
    "%g",
    header="z,x,y,uz,ux,uy,weight",
    comments="% ",
)

pandas.DataFrame({"Position (mm)": z / 1000, "ne_cm3": along / 1e6}).to_csv("ramp-pandas.csv", sep=";", decimal=",")
pandas.DataFrame({("z", "um"): z, ("n", "1e18 cm^-3"): along / 1e24}).to_csv("ramp-pandas-units.csv")
pandas.DataFrame(numpy.c_[z * 1e-6, along / 1e24]).to_csv("factor-pandas.csv", index=False)
numpy.savetxt("ramp-numpy.txt", numpy.c_[along / 1e24, z], "%g", ",", header="n (×10¹⁸ cm⁻³)  z/µm", encoding="utf-8")

round_map = numpy.outer(1 + r / 10, along)
index = pandas.MultiIndex.from_product([r, z], names=["r [um]", "z [um]"])
pandas.Series(round_map.ravel(), index, name="n [m^-3]").sample(frac=1, random_state=1).to_csv("round-pandas.csv")


def write(path, meshes, geometry, labels, spacing, offset, position=None, dimension=None, unit=1.0, order="C"):
    series = io.Series(path, io.Access.create)
    for name, values in meshes.items():
        mesh = series.iterations[100].meshes[name]
        mesh.geometry, mesh.axis_labels, mesh.data_order = geometry, list(labels), order
        mesh.grid_spacing, mesh.grid_global_offset, mesh.grid_unit_SI = spacing, offset, 1e-6
        if dimension:
            mesh.unit_dimension = dimension
        component = mesh[io.Mesh_Record_Component.SCALAR]
        if position:
            component.position = position
        component.unit_SI = unit
        values = numpy.ascontiguousarray(values / unit)
        component.reset_dataset(io.Dataset(values.dtype, values.shape))
        component.store_chunk(values)
        series.flush()
    series.close()


number = {io.Unit_Dimension.L: -3}
charge = {io.Unit_Dimension.L: -3, io.Unit_Dimension.T: 1, io.Unit_Dimension.I: 1}
cube = numpy.einsum("i,j,k", 1 + x / 10, 2 - y / 10, along)
cartesian, modes = io.Geometry.cartesian, io.Geometry.thetaMode
write("cube.h5", {"density": cube}, cartesian, "xyz", [10.0, 5, 10], [-5.0, -5, 0])
write(
    "cube-fortran.h5",
    {"electrons": cube.T},
    cartesian,
    "xyz",
    [10.0, 5, 10],
    [-10.0, -5, -5],
    [0.5, 0, 0.5],
    number,
    1e6,
    "F",
)
# The mean, and the amplitudes of cos and sin of θ and 2θ.
rho = -E * numpy.einsum("mi,k->mik", numpy.array([1 + r / 10, r / 40, -r / 50, 0 * r, r / 80]), along)
write(
    "modes.h5",
    {"rho_electrons": rho, "rho_helium": -rho, "rho": rho - rho.mean(axis=2, keepdims=True)},
    modes,
    "rz",
    [4.0, 10],
    [0.0, 0],
    [0.0, 0],
    charge,
)
