"""Prints FBPIC's curve for the case of run.sh.

FBPIC's error falls as the square of the cell size, so the curve is extrapolated from the two finest of three
runs. The same from the two coarsest shows how good it is. Lengths are in wavelengths.
"""

import contextlib
import sys

import fbpic
import numpy as np
from fbpic.lpa_utils.laser import add_laser_pulse
from fbpic.lpa_utils.laser.laser_profiles import LaserProfile
from fbpic.main import Simulation
from numpy.typing import NDArray
from scipy.constants import c, e, epsilon_0, m_e
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]

WAVELENGTH = 0.8e-6
OMEGA = 2 * np.pi * c / WAVELENGTH
FIELD_UNIT = m_e * c * OMEGA / e
DENSITY = 0.01 * epsilon_0 * m_e * OMEGA**2 / e**2
A0, WAIST, LENGTH, CENTER, RAMP = 2, 8, 4, -11, 5
WINDOW, RADIUS, PLASMA_RADIUS, TRAVEL = 34, 26, 18, 36
RESOLUTIONS = (16, 24, 32)
SAMPLES = np.linspace(8, 34, 209)


class Pulse(LaserProfile):
    """The pulse of loadlaser at its focus."""

    def __init__(self) -> None:
        super().__init__(propagation_direction=1)

    def E_field(self, x: Array, y: Array, z: Array, t: float) -> tuple[Array, Array]:
        along = (z - c * t) / WAVELENGTH - CENTER
        envelope = np.exp(-(x**2 + y**2) / (WAIST * WAVELENGTH) ** 2 - (along / LENGTH) ** 2)
        field = A0 * FIELD_UNIT * envelope * np.cos(2 * np.pi * along)
        return field, 0 * field


def ramp(z: Array, r: Array) -> Array:
    return np.clip(z / (RAMP * WAVELENGTH), 0, 1)


def prepare(resolution: int, modes: int) -> Simulation:
    simulation = Simulation(
        Nz=WINDOW * resolution,
        zmin=-WINDOW * WAVELENGTH,
        zmax=0,
        Nr=RADIUS * resolution // 8,
        rmax=RADIUS * WAVELENGTH,
        Nm=modes,
        dt=WAVELENGTH / resolution / c,
        boundaries={"z": "open", "r": "reflective"},
    )
    simulation.add_new_species(
        q=-e,
        m=m_e,
        n=DENSITY,
        dens_func=ramp,
        p_nz=1,
        p_nr=2,
        p_nt=4 * (modes - 1),
        p_zmin=0,
        p_rmax=PLASMA_RADIUS * WAVELENGTH,
    )
    add_laser_pulse(simulation, Pulse())
    simulation.set_moving_window(v=c)
    return simulation


def field_on_axis(simulation: Simulation) -> Array:
    # The innermost cell alone is noisy, so this is a fit in r² over the first two wavelengths.
    grid = simulation.fld.interp[0]
    radii = grid.r[grid.r < 2 * WAVELENGTH] / WAVELENGTH
    on_axis = np.polyfit(radii**2, grid.Ez[:, : len(radii)].real.T, 1, w=np.sqrt(radii))[-1]
    return CubicSpline(grid.z / WAVELENGTH, on_axis / FIELD_UNIT)(SAMPLES)


def wake_on_axis(resolution: int) -> Array:
    simulation = prepare(resolution, modes=3)
    simulation.step(TRAVEL * resolution, show_progress=False)
    return field_on_axis(simulation)


def extrapolate(wakes: dict[int, Array], coarse: int, fine: int) -> Array:
    return wakes[fine] + (wakes[fine] - wakes[coarse]) / ((fine / coarse) ** 2 - 1)


def main() -> None:
    with contextlib.redirect_stdout(sys.stderr):
        wakes = {resolution: wake_on_axis(resolution) for resolution in RESOLUTIONS}
    best = extrapolate(wakes, *RESOLUTIONS[1:])
    doubt = np.linalg.norm(best - extrapolate(wakes, *RESOLUTIONS[:2])) / np.linalg.norm(best)
    print(f"# Ez on the axis of a nonlinear 3D wake, from FBPIC {fbpic.__version__} (Lehe et al., Comput. Phys.")
    print(f"# Commun. 203, 66). The two extrapolations of reference.py differ by {doubt:.2%} in L2.")
    print("# z: lambda")
    print("# Ez, and that of each run at dz = lambda/N: m c omega / e")
    print("z", "Ez", *(f"N{resolution}" for resolution in RESOLUTIONS), sep="\t")
    for z, *fields in zip(SAMPLES, best, *wakes.values(), strict=True):
        print(f"{z:g}", *(f"{field:.7f}" for field in fields), sep="\t")


if __name__ == "__main__":
    main()
