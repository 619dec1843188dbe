"""Writes a pulse with lasy itself, as NAME_00000.h5. Usage: make_lasy.py NAME xyt|rt [OPTION...]"""

import sys

from lasy.laser import Laser
from lasy.profiles import CombinedLongitudinalTransverseProfile
from lasy.profiles.longitudinal import GaussianLongitudinalProfile
from lasy.profiles.transverse import GaussianTransverseProfile, LaguerreGaussianTransverseProfile

name, geometry, *options = sys.argv[1:]
wavelength, waist, tau = 0.8e-6, 4e-6, 3e-6 / 299792458
across = GaussianTransverseProfile(waist)
if "twisted" in options:
    across = LaguerreGaussianTransverseProfile(waist, 0, 1, wavelength)
jones = (1, 1j) if "circular" in options else (1, 0)
profile = CombinedLongitudinalTransverseProfile(
    wavelength, jones, GaussianLongitudinalProfile(wavelength, tau, 0), across, laser_energy=0.01
)
if geometry == "xyt":
    laser = Laser("xyt", (-24e-6, -20e-6, -4 * tau), (22e-6, 20e-6, 5 * tau), (93, 81, 61), profile)
else:
    laser = Laser("rt", (0, -4 * tau), (24e-6, 5 * tau), (100, 61), profile, n_azimuthal_modes=2)
if "early" in options:
    laser.propagate(-40e-6)
laser.write_to_file(name, "h5", write_dir=".", save_as_vector_potential="potential" in options)
