"""Prints the CPU seconds of FBPIC's time loop for the case of run.sh with two modes, and its error behind the pulse.

Usage: timed.py CELLS_PER_WAVELENGTH
"""

import contextlib
import sys
import time
from pathlib import Path

import numpy as np
from reference import SAMPLES, TRAVEL, field_on_axis, prepare

resolution = int(sys.argv[1])
with contextlib.redirect_stdout(sys.stderr):
    prepare(8, modes=2).step(60, show_progress=False)  # numba compiles here, and not in the timed run
    simulation = prepare(resolution, modes=2)
    start = time.process_time()
    simulation.step(TRAVEL * resolution, show_progress=False)
    seconds = time.process_time() - start

rows = [line for line in Path(__file__).with_name("reference.tsv").read_text().splitlines() if line[0].isdigit()]
expected = np.loadtxt(rows, usecols=1)
behind = SAMPLES <= 20
print(seconds, np.linalg.norm((field_on_axis(simulation) - expected)[behind]) / np.linalg.norm(expected[behind]))
