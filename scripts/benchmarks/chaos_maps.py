#!/usr/bin/env python3
"""Times two maps that are rich in chaos, and checks their labels against much longer runs.

Exits with 1 if a map misses a target. Run it on an otherwise idle machine.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

PROJECT = Path(__file__).resolve().parents[2]
MAPS = {
    "hastings-powell": {"b1": (2, 6), "d2": (0.005, 0.02)},
    "seasonal-prey-predator": {"b0": (0.1, 0.5), "eps": (0, 1)},
}
DEFAULT_MAX_STEPS = 2_000_000
LONGER = 20
MOST_SECONDS = 120
MOST_UNDECIDED = 0.02
MOST_CHANGED = 0.01


@dataclass
class Runner:
    program: Path
    folder: Path
    threads: int

    def call(self, *arguments: str | Path) -> None:
        environment = {**os.environ, "OMP_NUM_THREADS": str(self.threads)}
        subprocess.run(
            [self.program, *arguments], env=environment, stdout=subprocess.DEVNULL, check=True
        )

    def run(self, name: str, sweep: dict[str, object]) -> tuple[xr.Dataset, float]:
        """The sweep's result and its wall time, which leaves out compiling the kernel."""
        source, output = self.folder / f"{name}.yaml", self.folder / f"{name}.h5"
        source.write_text(json.dumps(sweep), encoding="utf-8")
        self.call("check", source)
        start = time.perf_counter()
        self.call("run", source, "-o", output, "--overwrite", "--quiet")
        seconds = time.perf_counter() - start
        return xr.load_dataset(output), seconds


def labels(result: xr.Dataset) -> list[str]:
    """For each instance, its outcome and the species that it loses."""
    names = result["outcome"].attrs["flag_meanings"].split()
    species = result["species"].values
    outcomes = (names[number] for number in result["outcome"].values.ravel())
    losses = (species[row == 0] for row in result["survives"].values.reshape(-1, species.size))
    return [
        f"{outcome} without {' '.join(lost)}" if lost.size and outcome != "undecided" else outcome
        for outcome, lost in zip(outcomes, losses, strict=True)
    ]


def changed_share(runner: Runner, model: str, result: xr.Dataset, count: int, seed: int) -> float:
    """Reruns random points of the map for longer, and prints those whose decided label changes."""
    axes, found = list(MAPS[model]), labels(result)
    chosen = np.random.default_rng(seed).choice(len(found), min(count, len(found)), replace=False)
    places = np.unravel_index(chosen, result["outcome"].shape)
    rows = np.column_stack([result[axis].values[at] for axis, at in zip(axes, places, strict=True)])
    table = runner.folder / f"{model}-points.csv"
    np.savetxt(table, rows, fmt="%.17g", delimiter=",", header=",".join(axes), comments="")
    solver = {"patience": LONGER, "max_steps": LONGER * DEFAULT_MAX_STEPS}
    sweep: dict[str, object] = {"model": model, "sample": {"table": table.name}, "solver": solver}
    longer, _ = runner.run(f"{model}-longer", sweep)

    decided = changed = 0
    for index, row, later in zip(chosen, rows, labels(longer), strict=True):
        if found[index] == "undecided":
            continue
        decided += 1
        if later != found[index]:
            changed += 1
            place = " ".join(f"{axis}={value:.17g}" for axis, value in zip(axes, row, strict=True))
            print(f"  {place}: {found[index]}, then {later}")
    return changed / max(decided, 1)


def measure(runner: Runner, model: str, options: argparse.Namespace) -> bool:
    """Prints one map's figures, and says whether they all meet their targets."""
    grid = {
        axis: {"from": low, "to": high, "points": options.points}
        for axis, (low, high) in MAPS[model].items()
    }
    result, seconds = runner.run(model, {"model": model, "parameters": grid})
    counts = Counter(labels(result))
    print(f"{model}, {options.points} x {options.points}, {runner.threads} threads")
    print("  " + ", ".join(f"{count} {label}" for label, count in counts.most_common()))
    undecided = counts["undecided"] / counts.total()
    changed = changed_share(runner, model, result, options.sample, options.seed)
    figures = [
        ("seconds", seconds, MOST_SECONDS),
        ("% undecided", 100 * undecided, 100 * MOST_UNDECIDED),
        (
            f"% of decided labels change in {LONGER} times as long",
            100 * changed,
            100 * MOST_CHANGED,
        ),
    ]
    for name, value, limit in figures:
        print(f"  {value:7.2f} {name} (at most {limit:g}){'  MISSED' if value > limit else ''}")
    return all(value <= limit for _, value, limit in figures)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    program = os.environ.get("ECOSWEEP", PROJECT / "build/release/ecosweep")
    parser.add_argument("--program", type=Path, default=program, help="the ecosweep to measure")
    parser.add_argument("--model", choices=MAPS, help="measure only this map")
    parser.add_argument("--points", type=int, default=128, help="points along each axis")
    parser.add_argument("--sample", type=int, default=300, help="points to run for longer")
    parser.add_argument("--seed", type=int, default=1, help="seed for choosing those points")
    parser.add_argument("--threads", type=int, default=2, help="OpenMP threads")
    parser.add_argument("--keep", type=Path, help="folder in which to keep sweeps and results")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(options.program, options.keep or Path(scratch), options.threads)
        runner.folder.mkdir(parents=True, exist_ok=True)
        models = [options.model] if options.model else list(MAPS)
        met = [measure(runner, model, options) for model in models]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
