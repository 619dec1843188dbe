"""Writes the pulses of lasy.bats with lasy itself, each as NAME_00000.h5. Usage: make_lasy.py [NAME...]"""

import sys

from lasy.laser import Laser
from lasy.optical_elements import ParabolicMirror, PolynomialSpectralPhase
from lasy.profiles import CombinedLongitudinalTransverseProfile
from lasy.profiles.longitudinal import GaussianLongitudinalProfile
from lasy.profiles.transverse import GaussianTransverseProfile, LaguerreGaussianTransverseProfile

wavelength, waist, tau = 0.8e-6, 4e-6, 3e-6 / 299792458


def profile(across=None, jones=(1, 0)):
    along = GaussianLongitudinalProfile(wavelength, tau, 0)
    across = across or GaussianTransverseProfile(waist)
    return CombinedLongitudinalTransverseProfile(wavelength, jones, along, across, laser_energy=0.01)


def cartesian(pulse):
    return Laser("xyt", (-24e-6, -20e-6, -4 * tau), (22e-6, 20e-6, 5 * tau), (93, 81, 61), pulse)


def cylinder(pulse):
    return Laser("rt", (0, -4 * tau), (24e-6, 5 * tau), (100, 61), pulse, n_azimuthal_modes=2)


def wide_cylinder(pulse):
    return Laser("rt", (0, -4 * tau), (54e-6, 4 * tau), (240, 25), pulse, n_azimuthal_modes=1)


def write(name, laser, distance=0, optics=None, **options):
    if sys.argv[1:] and name not in sys.argv[1:]:
        return
    if optics:
        laser.apply_optics(optics)
    if distance:
        laser.propagate(distance)
    laser.write_to_file(name, "h5", write_dir=".", **options)


write("cartesian", cartesian(profile()))
write("cylinder", cylinder(profile()))
write("potential", cylinder(profile()), save_as_vector_potential=True)
write("circular", cylinder(profile(jones=(1, 1j))))
write("twisted", cylinder(profile(LaguerreGaussianTransverseProfile(waist, 0, 1, wavelength))))
write("early", cartesian(profile()), distance=-40e-6)
write("far", wide_cylinder(profile()), distance=-200e-6)
write("late", wide_cylinder(profile()), distance=100e-6)
write("mirror", wide_cylinder(profile(GaussianTransverseProfile(12e-6))), optics=ParabolicMirror(400e-6))
write("aside", cartesian(profile(GaussianTransverseProfile(waist).set_offset(2.3e-6, 3.4e-6))))
write(
    "chirped",
    Laser("rt", (0, -10 * tau), (20e-6, 10 * tau), (100, 61), profile(), n_azimuthal_modes=1),
    optics=PolynomialSpectralPhase(profile().omega0, gdd=100e-30),
)
