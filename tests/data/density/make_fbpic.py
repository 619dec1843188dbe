"""Writes fbpic.h5 with FBPIC 0.27.1: electrons at 1e24 m^-3 (1 + x/40um + y/80um) (1 + z/40um), on cells of 1 um."""

import shutil

from fbpic.main import Simulation
from fbpic.openpmd_diag import ParticleChargeDensityDiagnostic
from scipy.constants import c, e, m_e


def profile(x, y, z):
    return (1 + x / 40e-6 + y / 80e-6) * (1 + z / 40e-6)


sim = Simulation(16, 18e-6, 8, 8e-6, 2, 1e-6 / c, zmin=2e-6, verbose_level=0)
sim.fld.filter_spect = lambda _: None
electrons = sim.add_new_species(-e, m_e, 1e24, profile, p_nz=2, p_nr=2, p_nt=8)
ParticleChargeDensityDiagnostic(1, sim, {"electrons": electrons}).write(0)
shutil.move("diags/hdf5/data00000000.h5", "fbpic.h5")
shutil.rmtree("diags")
