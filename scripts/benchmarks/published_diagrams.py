"""Holds `ecosweep boundaries` against AUTO-07p and closed forms, on published diagrams.

Usage, in scripts/: python3 -m benchmarks.published_diagrams [NAME ...]

On every edge of the grid that has a row, or whose ends differ, AUTO follows both ends' attractors
across. A row is right if one of them ends there in that way. A `basin` is right if neither does,
and SciPy's paths from the start part within 1e-4 of it. $ECOSWEEP names another build.
"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
import yaml

from .peers.with_auto import Auto, Ending
from .problems import PROJECT

PROGRAM = os.environ.get("ECOSWEEP", str(PROJECT / "build/release/ecosweep"))
POINTS = 20
OF_EQUILIBRIA = {"branch", "fold", "hopf", "invasion"}
EXTINCT, EQUILIBRIUM, CYCLE, UNDECIDED = 1, 2, 3, 8
# A branch that runs into its parent also turns, or branches, so these names come first.
PARENTS = ["invasion", "hopf", "doubling", "torus", "branch"]
OFFSPRING = ["fold", "global", "cycle_fold"]
OVERSHOOT = 1 / 16  # of a cell, by which a label beside a boundary may fall on its wrong side


@dataclass(frozen=True)
class Diagram:
    source: str
    equations: dict[str, str]
    initial: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    # Where AUTO cannot go: from the axis that is followed and both values, the endings along it.
    closed_form: Callable[[int, list[float]], list[Ending]] | None = None


def threshold_switches(axis: int, values: list[float]) -> list[Ending]:
    """The stock rests on the threshold while that lies between 1 - h and 1."""
    places = [1 - values[1], 1] if axis == 0 else [1 - values[0]]
    return [Ending("switch", place) for place in places]


SEASONAL_CATCH = "4*pi*x*y/(b0*(1 + eps*cos(2*pi*t)) + x)"
DIAGRAMS = {
    "budworm": Diagram(
        "Ludwig, Jones and Holling 1978",
        {"x": "r*x*(1 - x/k) - x^2/(1 + x^2)"},
        {"x": 2.5},
        {"r": (0.2, 0.7), "k": (4, 20)},
    ),
    "toggle": Diagram(
        "Gardner, Cantor and Collins 2000",
        {"u": "a/(1 + v^n) - u", "v": "a/(1 + u^n) - v"},
        {"u": 2, "v": 1},
        {"a": (1, 5), "n": (1.3, 4)},
    ),
    "threshold": Diagram(
        "Meza, Bhaya, Kaszkurewicz and Costa 2005",
        {"x": "x*(1 - x) - if(x > level, h*x, 0)"},
        {"x": 0.05},
        {"level": (0.11, 1.3), "h": (0.1, 0.8)},
        threshold_switches,
    ),
    "bazykin": Diagram(
        "Bazykin 1998; Kuznetsov 2004",
        {"x": "x - x*y/(1 + a*x) - 0.01*x^2", "y": "x*y/(1 + a*x) - y - d*y^2"},
        {"x": 3, "y": 2},
        {"a": (0.05, 1.05), "d": (0.05, 0.35)},
    ),
    "allee": Diagram(
        "van Voorn, Hemerik, Boer and Kooi 2007",
        {"x": "x*(x - a)*(1 - x) - x*y", "y": "y*(x - m)"},
        {"x": 0.9, "y": 0.01},
        {"a": (0.1, 0.6), "m": (0.4, 1.1)},
    ),
    "chain": Diagram(
        "Hastings and Powell 1991; Kuznetsov and Rinaldi 1996",
        {
            "x": "x*(1 - x) - 5*x*y/(1 + b*x)",
            "y": "5*x*y/(1 + b*x) - 0.1*y*z/(1 + 2*y) - 0.4*y",
            "z": "0.1*y*z/(1 + 2*y) - d*z",
        },
        {"x": 0.75, "y": 0.17, "z": 10},
        {"b": (1.5, 2.24), "d": (0.008, 0.016)},
    ),
    "seasons": Diagram(
        "Rinaldi, Muratori and Kuznetsov 1993",
        {"x": f"2*pi*x*(1 - x) - {SEASONAL_CATCH}", "y": f"{SEASONAL_CATCH} - 2*pi*y"},
        {"x": 0.3, "y": 0.3},
        {"b0": (0.325, 0.5), "eps": (0.02, 0.38)},
    ),
}


class Comparison:
    def __init__(self, diagram: Diagram, folder: Path) -> None:
        self.diagram, self.folder = diagram, folder
        self.names = list(diagram.ranges)
        axes = {n: {"from": a, "to": b, "points": POINTS} for n, (a, b) in diagram.ranges.items()}
        sweep = {"equations": diagram.equations, "initial": diagram.initial, "parameters": axes}
        (folder / "map.yaml").write_text(yaml.safe_dump(sweep, sort_keys=False))
        for words in ("run map.yaml -o map.h5 -q", "boundaries map.h5 -o map.csv -q"):
            subprocess.run([PROGRAM, *words.split()], cwd=folder, check=True)
        self.map = xr.load_dataset(folder / "map.h5", engine="h5netcdf").transpose(*axes, ...)
        self.rows = pd.read_csv(folder / "map.csv", float_precision="round_trip")
        self.auto = None if diagram.closed_form else Auto(diagram.equations, self.names, folder)
        self.kinds: Counter[str] = Counter()
        self.faults: list[str] = []
        self.errors: dict[bool, float] = {}
        self.missing = 0

    def _values(self, point: xr.Dataset) -> list[float]:
        return [float(point[name]) for name in self.names]

    def _point_at(self, values: list[float]) -> xr.Dataset:
        settings = [
            f"--set={name}={value!r}" for name, value in zip(self.names, values, strict=True)
        ]
        words = [PROGRAM, "run", "map.yaml", "-o", "point.h5", "--overwrite", "-q", *settings]
        subprocess.run(words, cwd=self.folder, check=True)
        point = xr.load_dataset(self.folder / "point.h5", engine="h5netcdf")
        return point.assign(dict(zip(self.names, values, strict=True)))

    def _endings(self, ends: list[xr.Dataset], axis: int, places: list[float]) -> list[Ending]:
        """Between two rows lies a third attractor, which AUTO follows both ways."""
        if self.diagram.closed_form:
            return self.diagram.closed_form(axis, self._values(ends[0]))
        low, high = (self._values(end)[axis] for end in ends)
        low, high = low - OVERSHOOT * (high - low), high + OVERSHOOT * (high - low)
        courses = [(ends[0], high), (ends[1], low)]
        starts = [(first + second) / 2 for first, second in pairwise(sorted(places))]
        # AUTO does not see what it crosses in its first step.
        for limit in (low, high):
            if any(abs(place - limit) < OVERSHOOT * (high - low) for place in places):
                starts.append(limit)
        for start in starts:
            values = self._values(ends[0])
            values[axis] = start
            point = self._point_at(values)
            courses += [(point, limit) for limit in (low, high) if limit != start]
        endings: list[Ending] = []
        for own, to in courses:
            if self.auto and own.outcome in (EXTINCT, EQUILIBRIUM, CYCLE):
                attractor = (
                    (own.state * own.survives).values,
                    float(own.decision_time),
                    float(own.period),
                )
                endings += filter(None, [self.auto.follow(*attractor, self._values(own), axis, to)])
        return sorted(endings, key=lambda ending: (PARENTS + OFFSPRING).index(ending.kind))

    def _paths_part(self, ends: list[xr.Dataset], axis: int, place: float) -> bool:
        start = np.array(list(self.diagram.initial.values()), float)
        horizon = 10 * max(*(float(end.decision_time) for end in ends), 10)
        ranges = []
        for side in (-1, 1):
            values = self._values(ends[0])
            values[axis] = place * (1 + side * 1e-4)
            if self.auto:
                path = self.auto.path(start, 0, values, np.linspace(0, horizon, 9000))
                late = path[-2000:, : len(start)]
                ranges.append(np.array([late.min(axis=0), late.max(axis=0)]))
        sizes = np.abs(ranges).max(axis=(0, 1))
        return bool((np.abs(ranges[0] - ranges[1]) > 0.01 * sizes + 1e-9).any())

    def _judge(self, row: pd.Series, ends: list[xr.Dataset], endings: list[Ending]) -> None:
        place, axis = row[row.along], self.names.index(row.along)
        near = [ending for ending in endings if abs(ending.place / place - 1) < 1e-4]
        self.kinds[row.kind] += 1
        if near and near[0].kind == row.kind:
            at_rest = row.kind in OF_EQUILIBRIA and all(
                "cycle" not in row[s] for s in ("from", "to")
            )
            at_rest |= row.kind in ("hopf", "fold")
            error = abs(near[0].place / place - 1)
            self.errors[at_rest] = max(error, self.errors.get(at_rest, 0))
        elif near or row.kind != "basin" or not self._paths_part(ends, axis, place):
            values = ", ".join(f"{name}={row[name]:.8g}" for name in self.names)
            self.faults.append(f"{row.kind} at {values} along {row.along}, not {endings}")

    def compare_edge(self, ends: list[xr.Dataset], axis: int) -> None:
        along, across = self.names[axis], self.names[1 - axis]
        low, high = (float(end[along]) for end in ends)
        rows = self.rows[self.rows[across] == float(ends[0][across])]
        slack = OVERSHOOT * (high - low)
        has_row = rows[along].between(low - slack, high + slack).any()
        rows = rows[rows[along].between(low, high)]
        differ = ends[0].outcome != ends[1].outcome or (ends[0].survives != ends[1].survives).any()
        period_jumps = abs(np.log(ends[0].period / ends[1].period)) > np.log(1.3)
        if not (len(rows) or differ or period_jumps or self.diagram.closed_form):
            return
        endings = self._endings(ends, axis, list(rows[along]))
        differ = differ or any(low < ending.place < high for ending in endings)
        if differ and not has_row and max(end.outcome for end in ends) < UNDECIDED:
            self.missing += 1
            self.faults.append(f"missing from {self._values(ends[0])} along {along}: {endings}")
        for _, row in rows[rows.along == along].iterrows():
            self._judge(row, ends, endings)

    def run(self) -> str:
        for axis, along in enumerate(self.names):
            for line, cell in np.ndindex(POINTS, POINTS - 1):
                place = {self.names[1 - axis]: line}
                self.compare_edge([self.map.isel(place | {along: cell + k}) for k in (0, 1)], axis)
        kinds = ", ".join(f"{count} {kind}" for kind, count in self.kinds.most_common())
        errors = [f"{self.errors[key]:.0e}" if key in self.errors else "" for key in (True, False)]
        right = self.kinds.total() - len(self.faults) + self.missing
        cells = [self.diagram.source, kinds, f"{right} of {self.kinds.total()}", self.missing]
        return "| " + " | ".join(map(str, [*cells, *errors])) + " |"


def main() -> None:
    print("| Diagram | Rows | Right | Missing | Worst error, equilibria | Others |")
    print("|---|---|---|---|---|---|")
    for name in sys.argv[1:] or DIAGRAMS:
        with tempfile.TemporaryDirectory() as folder:
            comparison = Comparison(DIAGRAMS[name], Path(folder))
            print(comparison.run(), flush=True)
            for fault in comparison.faults:
                print(f"{name}: {fault}", file=sys.stderr)


if __name__ == "__main__":
    main()
