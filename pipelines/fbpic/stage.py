"""Prints FBPIC's figures for the witness bunch of the 20 mm stage.

    stage.py run N >N.tsv                     one run, at dz = lambda/N
    stage.py combine A.tsv B.tsv C.tsv        three runs and their extrapolation

The radial cell and the time step shrink with dz, and the particles per cell stay the same, so that every error of
the discretisation falls together. Units are SI, and those of the laboratory unless a name says otherwise.
"""

import contextlib
import sys
from dataclasses import dataclass

import numpy as np
from extrapolation import Array, Result, extrapolate, main, print_limits, print_result
from fbpic.fields.smoothing import BinomialSmoother
from fbpic.lpa_utils.bunch import add_particle_bunch_from_arrays
from fbpic.lpa_utils.laser import GaussianLaser, add_laser_pulse
from fbpic.main import Simulation
from fbpic.particles import Particles
from scipy.constants import c, e, m_e
from scipy.stats import norm, qmc

UM, MM, PC = 1e-6, 1e-3, 1e-12
REST_MEV = m_e * c**2 / e / 1e6
WAVELENGTH = 0.8 * UM
A0, WAIST, DURATION, PULSE_CENTER, PULSE_FOCUS = 1.5, 30 * UM, 35e-15, -26 * UM, 1 * MM
DENSITY, RAMP_Z, RAMP_FACTOR = 5e23, (0, 1 * MM, 19 * MM, 20 * MM), (0, 1, 1, 0)
CHARGE, ENERGY_MEV, SIGMA, EMITTANCE, BUNCH_CENTER, BUNCH_FOCUS = 10 * PC, 200, 1 * UM, 1 * UM, -56 * UM, 0.5 * MM
RADIUS = 120 * UM
# Nothing behind the bunch can reach it, so the window ends there.
WINDOW = 64 * UM
BUNCH_COUNT = 2**14
SAMPLES = np.append(np.linspace(0, 20, 41), 20.2) * MM
COLUMNS = ("ct", "energy", "spread", "emittance_x", "emittance_y", "charge")


@dataclass(frozen=True)
class Numerics:
    """The choices of a run. Changed one at a time at N = 8 and a radius of 90 um, they move the final energy by:

    radius 120 um                                       +0.1 MeV
    3 modes                                             -0.2 MeV
    4 rings per cell                                    +0.1 MeV
    half the time step                                  -3.6 MeV
    with that step, dr from 2 to 1 um, and on to 0.5    -2.5 MeV, and a further -1.4
    boost 12                                            -5.4 MeV; -2.2 at N = 12 and 96 um

    The bunch is about as thin as a radial cell, so its own wake converges more slowly than dr squared.
    """

    resolution: int
    boost: float = 20
    dr_over_dz: float = 20
    dt_over_dz: float = 0.5
    radius: float = 96 * UM
    modes: int = 2
    rings_per_cell: int = 2
    shape: str = "linear"

    @property
    def dz(self) -> float:
        return WAVELENGTH / self.resolution

    @property
    def dr(self) -> float:
        return self.dr_over_dz * self.dz


def density(z: Array, r: Array) -> Array:
    return np.interp(z, RAMP_Z, RAMP_FACTOR) * (1 + 0.25 * (r / WAIST) ** 2)


def make_grid(numerics: Numerics) -> Simulation:
    return Simulation(
        Nz=round(WINDOW / numerics.dz),
        zmin=-WINDOW,
        zmax=0,
        Nr=round(numerics.radius / numerics.dr),
        rmax=numerics.radius,
        Nm=numerics.modes,
        dt=numerics.dt_over_dz * numerics.dz / c,
        gamma_boost=numerics.boost,
        v_comoving=-c * np.sqrt(1 - numerics.boost**-2),
        boundaries={"z": "open", "r": "reflective"},
        n_guard=32,
        n_damp={"z": 32, "r": 0},
        particle_shape=numerics.shape,
        smoother=BinomialSmoother(n_passes=1, compensator=True),
    )


def add_plasma(simulation: Simulation, numerics: Numerics) -> None:
    # The ions are loadplasma's fixed background. They are too heavy to move, so a ring of them stays round with as
    # many particles as there are modes.
    for charge, mass, per_ring in ((-e, m_e, 4 * (numerics.modes - 1)), (e, 1e12 * m_e, numerics.modes)):
        simulation.add_new_species(
            q=charge,
            m=mass,
            n=DENSITY,
            dens_func=density,
            boost_positions_in_dens_func=True,
            p_nz=1,
            p_nr=numerics.rings_per_cell,
            p_nt=per_ring,
            p_zmin=0,
        )


def add_pulse(simulation: Simulation, numerics: Numerics) -> None:
    pulse = GaussianLaser(A0, WAIST, DURATION / np.sqrt(2 * np.log(2)), PULSE_CENTER, PULSE_FOCUS, WAVELENGTH)
    # The antenna moves with the grid. On the last node before the plasma, its current is not spread over two.
    node = -0.5 * simulation.comm.dz * numerics.boost
    add_laser_pulse(simulation, pulse, gamma_boost=numerics.boost, method="antenna", z0_antenna=node)


def add_bunch(simulation: Simulation) -> Particles:
    """Adds the bunch of loadbeam, from a Sobol sequence and its image through the axis, which have little noise."""
    half = norm.ppf(qmc.Sobol(5, seed=0).random(BUNCH_COUNT // 2))
    along, x, y, ux, uy = np.concatenate([half, half * (1, -1, -1, -1, -1)]).T
    z = BUNCH_CENTER + SIGMA * along
    ux, uy = ux * EMITTANCE / SIGMA, uy * EMITTANCE / SIGMA
    uz = np.sqrt((1 + ENERGY_MEV / REST_MEV) ** 2 - 1 - ux**2 - uy**2)
    x, y = SIGMA * x + (z - BUNCH_FOCUS) * ux / uz, SIGMA * y + (z - BUNCH_FOCUS) * uy / uz
    weights = np.full(BUNCH_COUNT, CHARGE / e / BUNCH_COUNT)
    bunch = add_particle_bunch_from_arrays(
        simulation, -e, m_e, x, y, z, ux, uy, uz, weights, boost=simulation.boost, z_injection_plane=0
    )
    bunch.track(simulation.comm)
    return bunch


class Witness:
    """A diagnostic that keeps each particle of the bunch as it passes the laboratory's times SAMPLES."""

    def __init__(self, simulation: Simulation, bunch: Particles) -> None:
        self.simulation, self.bunch = simulation, bunch
        self.previous = self.in_laboratory()
        self.frames = np.full((len(SAMPLES), *self.previous.shape), np.nan)

    def in_laboratory(self) -> Array:
        """Returns the rows ct, gamma, x, y, ux and uy, with a column for each id. A lost particle has NaN."""
        bunch, boost = self.bunch, self.simulation.boost
        # The momenta are half a step older than the positions.
        lag = 0.5 * c * self.simulation.dt
        momentum = np.array([bunch.ux, bunch.uy, bunch.uz])
        x, y, z = np.array([bunch.x, bunch.y, bunch.z]) - lag * momentum * bunch.inv_gamma
        ct = boost.gamma0 * (c * self.simulation.time - lag + boost.beta0 * z)
        gamma = boost.gamma0 * (1 / bunch.inv_gamma + boost.beta0 * bunch.uz)
        state = np.full((6, BUNCH_COUNT), np.nan)
        state[:, bunch.tracker.id] = ct, gamma, x, y, bunch.ux, bunch.uy
        return state

    def write(self, iteration: int) -> None:
        before, after = self.previous, self.in_laboratory()
        for frame, ct in zip(self.frames, SAMPLES, strict=True):
            passing = (before[0] < ct) & (ct <= after[0])
            start, end = before[:, passing], after[:, passing]
            frame[:, passing] = start + (end - start) * (ct - start[0]) / (end[0] - start[0])
        self.previous = after


def emittance(position: Array, momentum: Array) -> float:
    return float(np.sqrt(np.linalg.det(np.cov(position, momentum, bias=True))))


def summarise(frame: Array) -> tuple[float, ...]:
    """Returns COLUMNS, after ct, for the particles that are inside expic's box."""
    _, gamma, x, y, ux, uy = frame[:, np.hypot(frame[2], frame[3]) < RADIUS]
    energy = (gamma - 1) * REST_MEV
    charge = CHARGE * len(energy) / BUNCH_COUNT
    return energy.mean(), energy.std(), emittance(x, ux) / UM, emittance(y, uy) / UM, charge / PC


def prepare(numerics: Numerics) -> tuple[Simulation, Witness]:
    np.random.seed(0)  # FBPIC turns each ring of plasma by a random angle.
    simulation = make_grid(numerics)
    add_plasma(simulation, numerics)
    witness = Witness(simulation, add_bunch(simulation))
    simulation.diags.append(witness)
    add_pulse(simulation, numerics)
    simulation.set_moving_window(v=c)
    return simulation, witness


def count_steps(simulation: Simulation) -> int:
    """Counts the steps until the rear of the bunch has passed the last sample."""
    boost, rear = simulation.boost, SAMPLES[-1] + BUNCH_CENTER - 5 * SIGMA
    return int(boost.gamma0 * (SAMPLES[-1] - boost.beta0 * rear) / (c * simulation.dt)) + 3


def run(resolution: int) -> None:
    with contextlib.redirect_stdout(sys.stderr):
        simulation, witness = prepare(Numerics(resolution))
        simulation.step(count_steps(simulation), show_progress=False)
    rows = [(ct / MM, *summarise(frame)) for ct, frame in zip(SAMPLES, witness.frames, strict=True)]
    print_result(resolution, COLUMNS, rows)


def combine(results: list[Result]) -> None:
    units = ("MeV", "MeV", "um", "um", "pC")
    quantities = [f"{name}, {unit}" for name, unit in zip(COLUMNS[1:], units, strict=True)]
    print_limits(results, "The witness bunch of the 20 mm stage", "At 20.2 mm", quantities)
    print("# ct: mm")
    print("# energy (mean, kinetic), and that of each run: MeV")
    print("ct", "energy", *(f"N{result.resolution}" for result in results), sep="\t")
    best = extrapolate(results[1], results[2])
    for ct, *energies in zip(best[:, 0], best[:, 1], *(result.table[:, 1] for result in results), strict=True):
        print(f"{ct:g}", *(f"{energy:.2f}" for energy in energies), sep="\t")


if __name__ == "__main__":
    main(__doc__, run, combine)
