"""Writes the bunch files of this folder with the programs that README.md names. The tests do not run it.

Usage: make.py, with openpmd-beamphysics and Wake-T installed, and elegant and its SDDS tools on the PATH.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from aptools.particle_distributions import ParticleDistribution
from aptools.particle_distributions.save import save_to_astra
from beamphysics import ParticleGroup
from scipy.constants import e, m_e
from wake_t import ParticleBunch
from wake_t.diagnostics import OpenPMDDiagnostics

HERE = Path(__file__).resolve().parent
LATTICE = """q: charge, total=12e-12
d: edrift, l=1
w: watch, filename="watch.sdds", mode=coordinates
beamline: line=(q, d, w)
"""
RUN = """&run_setup lattice=drift.lte, use_beamline=beamline, p_central_mev=2, output=out.sdds &end
&run_control n_steps=2 &end
&sdds_beam input="%s", input_type="elegant", reuse_bunch=1 &end
&track &end
"""


def run(*words, **options):
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL, **options)


def group(kind="electron"):
    """Twelve particles of 1 pC at one time. They are slow and divergent, so that a wrong drift shows."""
    random = np.random.default_rng(1)
    x, y, z = random.uniform(-3e-6, 3e-6, (3, 12))
    px, py, pz = random.uniform(-0.2e6, 0.2e6, (3, 12)) + [[0.1e6], [0], [2e6]]
    data = {"x": x, "y": y, "z": z - z.mean(), "px": px, "py": py, "pz": pz, "t": np.zeros(12)}
    return ParticleGroup(data=data | {"status": np.ones(12, int), "weight": np.full(12, 1e-12), "species": kind})


def tabulate(name, bunch):
    columns = [bunch.x, bunch.y, bunch.z, *(p / bunch.mass for p in (bunch.px, bunch.py, bunch.pz)), bunch.weight / e]
    np.savetxt(HERE / name, np.transpose(columns), "%.15g", "\t", header="x\ty\tz\tux\tuy\tuz\tw", comments="")
    return columns


bunch = group()
columns = tabulate("bunch.tsv", bunch)
bunch.write_astra(HERE / "beamphysics.astra")
save_to_astra(ParticleDistribution(*columns, q_species=-e, m_species=m_e), HERE / "aptools.astra")
bunch.write_elegant(HERE / "beamphysics.sdds")
group("proton").write_elegant(HERE / "protons.sdds")

# On the plane z = 0, with a time for each particle. A thirteenth is lost.
screen = bunch.copy()
screen.drift_to_z(0)
screen.t += 2e-9
screen.write_gpt(str(HERE / "beamphysics.gpt"))
lost = screen[0:1].copy()
lost.status[:], lost.x[:] = -15, 1
(screen + lost).write(str(HERE / "screen.h5"))
(screen + lost).write_astra(HERE / "lost.astra")

# An imitation of gdf2a -w 16 on a result of GPT with a tout and a screen.
with open(HERE / "gdf2a.txt", "w") as file:
    print("@logo            B&M-General Particle Tracer\n", file=file)
    for label, part in ("time", bunch[0:3]), ("position", screen):
        ones = np.ones(len(part))
        data = {"x": part.x, "y": part.y, "z": part.z, "rxy": part.r, "Bx": part.beta_x, "By": part.beta_y}
        data |= {"Bz": part.beta_z, "G": part.gamma} | ({"t": part.t} if label == "position" else {})
        data |= {"m": m_e * ones, "q": -e * ones, "nmacro": part.weight / e, "rmacro": 0 * ones, "ID": ones.cumsum()}
        header = f"{label:16} {0:16.9e}\n" + " ".join(f"{name:>16}" for name in data)
        np.savetxt(file, np.transpose(list(data.values())), "%16.9e", header=header, comments="")
        print(file=file)
    print(f"{'cputime':16} {1:16.9e}", file=file)

with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    diagnostics = OpenPMDDiagnostics(write_dir=scratch)
    diagnostics.write_diagnostics(0, 1e-15, [ParticleBunch(columns[6], *columns[:6], name="bunch")])
    del diagnostics
    shutil.copy(folder / "hdf5/data00000000.h5", HERE / "wake-t.h5")

    # elegant carries the bunch over 1 m, twice: each output has two pages.
    (folder / "drift.lte").write_text(LATTICE)
    (folder / "drift.ele").write_text(RUN % (HERE / "beamphysics.sdds"))
    (folder / "defns.rpn").touch()
    run("elegant", "drift.ele", "-rpnDefns=defns.rpn", cwd=folder)
    shutil.copy(folder / "watch.sdds", HERE / "elegant-binary.sdds")
    run("sddsconvert", "-ascii", folder / "out.sdds", HERE / "elegant-ascii.sdds")
    run("sddsconvert", "-binary", "-majorOrder=column", folder / "out.sdds", folder / "columns.sdds")
    run("sddsendian", folder / "columns.sdds", HERE / "elegant-big-endian.sdds")
