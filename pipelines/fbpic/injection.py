"""Prints FBPIC's figures for the bunch of ionisation injection in pipelines/injection/run.sh.

    injection.py run N >N.tsv                     one run, at dz = lambda/N
    injection.py combine A.tsv B.tsv C.tsv        three runs and their extrapolation

The radial cell and the time step shrink with dz, and the particles per cell stay the same, so that every error of
the discretisation falls together. Units are SI.
"""

import contextlib
import sys

import numpy as np
from extrapolation import Array, Result, extrapolate, main, print_limits, print_result
from fbpic.fields.smoothing import BinomialSmoother
from fbpic.lpa_utils.laser import GaussianLaser, add_laser_pulse
from fbpic.main import Simulation
from fbpic.particles import Particles
from scipy.constants import c, e, m_e

UM, PC = 1e-6, 1e-12
REST_MEV = m_e * c**2 / e / 1e6
WAVELENGTH = 0.8 * UM
A0, WAIST, DURATION, CENTER = 2.8, 7 * UM, 10e-15, -7 * UM
DENSITY, RAMP, PLASMA_RADIUS = 8e24, 6 * UM, 12 * UM
DOPANT, DOPED_Z, DOPED_RADIUS = 8e22, np.array([8, 10, 16, 18]) * UM, 6 * UM
WINDOW, RADIUS, TRAVEL = 23.2 * UM, 18 * UM, 60 * UM
LEAST_MEV = 5
COLUMNS = ("ct", "charge", "energy", "spread", "emittance_x", "emittance_y")


def host(z: Array, r: Array) -> Array:
    return np.clip(z / RAMP, 0, 1)


def dopant(z: Array, r: Array) -> Array:
    return np.interp(z, DOPED_Z, (0, 1, 1, 0))


def prepare(resolution: int) -> tuple[Simulation, Particles]:
    np.random.seed(0)
    dz = WAVELENGTH / resolution
    simulation = Simulation(
        Nz=round(WINDOW / dz),
        zmin=-WINDOW,
        zmax=0,
        Nr=round(RADIUS / (7.5 * dz)),
        rmax=RADIUS,
        Nm=2,
        dt=dz / c,
        boundaries={"z": "open", "r": "reflective"},
        n_guard=32,
        n_damp={"z": 32, "r": 0},
        smoother=BinomialSmoother(n_passes=1, compensator=True),
    )
    lattice = {"p_nz": 1, "p_nr": 2, "p_nt": 4, "p_zmin": 0}
    simulation.add_new_species(q=-e, m=m_e, n=DENSITY, dens_func=host, p_rmax=PLASMA_RADIUS, **lattice)
    ions = simulation.add_new_species(q=5 * e, m=1e12 * m_e, n=DOPANT, dens_func=dopant, p_rmax=DOPED_RADIUS, **lattice)
    bunch = simulation.add_new_species(q=-e, m=m_e)
    ions.make_ionizable("N", target_species=bunch, level_start=5)
    add_laser_pulse(simulation, GaussianLaser(A0, WAIST, DURATION / np.sqrt(2 * np.log(2)), CENTER, CENTER, WAVELENGTH))
    simulation.set_moving_window(v=c)
    return simulation, bunch


def summarise(bunch: Particles) -> tuple[float, ...]:
    """Returns COLUMNS, after ct, for the electrons above LEAST_MEV."""
    energy = (1 / bunch.inv_gamma - 1) * REST_MEV
    fast = energy > LEAST_MEV
    weights = bunch.w[fast]

    def emittance(position: Array, momentum: Array) -> float:
        return float(np.sqrt(np.linalg.det(np.cov(position[fast], momentum[fast], aweights=weights, bias=True)))) / UM

    mean = np.average(energy[fast], weights=weights)
    spread = np.sqrt(np.average((energy[fast] - mean) ** 2, weights=weights))
    return e * weights.sum() / PC, mean, spread, emittance(bunch.x, bunch.ux), emittance(bunch.y, bunch.uy)


def run(resolution: int) -> None:
    with contextlib.redirect_stdout(sys.stderr):
        simulation, bunch = prepare(resolution)
        simulation.step(round(TRAVEL / (c * simulation.dt)), show_progress=False)
    print_result(resolution, COLUMNS, [(TRAVEL / UM, *summarise(bunch))])


def combine(results: list[Result]) -> None:
    units = ("pC", "MeV", "MeV", "um", "um")
    quantities = [f"{name}, {unit}" for name, unit in zip(COLUMNS[1:], units, strict=True)]
    print_limits(results, "The bunch of ionisation injection", "At 60 um", quantities)
    print(*COLUMNS[1:], sep="\t")
    print(*(f"{value:.4f}" for value in extrapolate(results[1], results[2])[-1, 1:]), sep="\t")


if __name__ == "__main__":
    main(__doc__, run, combine)
