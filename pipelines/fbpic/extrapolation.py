"""Takes three runs of FBPIC, at dz = lambda/N, to the limit of small cells."""

import argparse
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import fbpic
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Result:
    version: str
    resolution: int
    seconds: int
    table: Array


def print_result(resolution: int, columns: Sequence[str], rows: Iterable[Sequence[float]]) -> None:
    print(f"# version: {fbpic.__version__}")
    print(f"# resolution: {resolution}")
    print(f"# seconds: {time.process_time():.0f}")
    print(*columns, sep="\t")
    for row in rows:
        print(*(f"{value:.4f}" for value in row), sep="\t")


def read_result(path: Path) -> Result:
    lines = path.read_text().splitlines()
    notes = dict(line.removeprefix("# ").split(": ") for line in lines if line.startswith("#"))
    table = np.loadtxt(lines[len(notes) + 1 :], ndmin=2)
    return Result(notes["version"], int(notes["resolution"]), int(notes["seconds"]), table)


def extrapolate(coarse: Result, fine: Result, order: float = 2) -> Array:
    """Returns the table for cells of no size, if the errors fall as this power of the size."""
    return fine.table + (fine.table - coarse.table) / ((fine.resolution / coarse.resolution) ** order - 1)


def observed_order(results: list[Result], column: int) -> float | None:
    """Returns the power of the cell size that fits a column's last row, or None if it does not converge."""
    first, second = np.diff([result.table[-1, column] for result in results])
    orders = np.arange(0.1, 8, 0.01)
    errors = np.array([result.resolution**-orders for result in results])
    misfit = first * (errors[2] - errors[1]) - second * (errors[1] - errors[0])
    roots = orders[1:][misfit[1:] * misfit[:-1] < 0]
    return float(roots[0]) if len(roots) else None


def print_limits(results: list[Result], subject: str, place: str, quantities: Sequence[str]) -> None:
    """Prints, as comments, the limit of the last row in each column after the first."""
    best, rough = extrapolate(results[1], results[2]), extrapolate(results[0], results[1])
    names = [f"N{result.resolution}" for result in results]
    print(f"# {subject}, from FBPIC {results[0].version} (Lehe et al., Comput. Phys. Commun. 203, 66).")
    print("# Each run has dz = lambda/N. The extrapolation is of the second order, from the two finest.")
    print("# Its doubt is the largest of its distances from the finest run, from the extrapolation of the")
    print("# two coarsest, and from that with the observed order.")
    print("#")
    print(f"# {place:<20}", *(f"{name:>9}" for name in (*names, "limit", "doubt", "order")))
    for column, quantity in enumerate(quantities, start=1):
        order, limit = observed_order(results, column), best[-1, column]
        rivals = (results[2].table, rough, extrapolate(results[1], results[2], order or 2))
        doubt = max(abs(table[-1, column] - limit) for table in rivals)
        cells = (f"{value:9.3f}" for value in (*(result.table[-1, column] for result in results), limit, doubt))
        print(f"# {quantity:<20}", *cells, f"{order:9.1f}" if order else f"{'none':>9}")
    print(f"# {'CPU time, s':<20}", *(f"{result.seconds:9d}" for result in results))
    print("#")
    print("# The spread is the rms of the energy, and the emittances are normalised.")


def main(description: str, run: Callable[[int], None], combine: Callable[[list[Result]], None]) -> None:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("run").add_argument("resolution", type=int)
    commands.add_parser("combine").add_argument("tables", type=Path, nargs=3)
    arguments = parser.parse_args()
    if arguments.command == "run":
        run(arguments.resolution)
    else:
        combine(sorted(map(read_result, arguments.tables), key=lambda result: result.resolution))
