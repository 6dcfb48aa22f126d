#!/usr/bin/env python3
"""Measures how memory and time grow with the grid, and how evenly two ranks finish.

Exits with 1 if a figure misses its target. Run it on an otherwise idle machine with two cores and
2 GB of free disk in the temporary folder.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
MOST_MEGABYTES = 150
MOST_MEMORY_GROWTH = 1.1
MOST_TIME_GROWTH = 1.05  # for an instance, with room for noise
MOST_PERCENT_APART = 5

# mpirun starts each rank through this, which then says how much memory the rank took.
MEASURE_MEMORY = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
print("peak", resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)
"""


@dataclass
class Measurement:
    seconds: float
    megabytes: float
    errors: str


def measure(program: Path, *arguments: str | Path, ranks: int = 2) -> Measurement:
    words = ["mpirun", "-n", str(ranks), sys.executable, "-c", MEASURE_MEMORY, str(program)]
    environment = {
        **os.environ,
        "OMP_NUM_THREADS": "1",
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_MCA_oob_tcp_if_include": "lo",
    }
    start = time.perf_counter()
    done = subprocess.run(
        [*words, *map(str, arguments)], env=environment, capture_output=True, text=True, check=False
    )
    seconds = time.perf_counter() - start
    if done.returncode not in (0, os.EX_TEMPFAIL):
        sys.exit(done.stderr)
    peak = max(map(int, re.findall(r"peak (\d+)", done.stderr)))
    return Measurement(seconds, peak * 1024 / 1e6, done.stderr)


def report(name: str, figure: str, is_met: bool) -> bool:
    print(f"{name:<34} {figure:<44} {'ok' if is_met else 'MISSED'}", flush=True)
    return is_met


def measure_size(program: Path, folder: Path, rows: int) -> dict[str, Measurement]:
    """Instances of a single step, so that any growth in the driver or the file shows plainly."""
    sweep, result = folder / "map.yaml", folder / "map.h5"
    cheapest = {
        "equations": {"x": "-a*x", "y": "-b*y"},
        "parameters": {
            "a": {"from": 1, "to": 2, "points": rows},
            "b": {"from": 1, "to": 2, "points": 1000},
        },
        "initial": {"x": 1, "y": 1},
        "solver": {"step": 0.01, "end_time": 0.01},
    }
    sweep.write_text(json.dumps(cheapest))
    run = ("run", sweep, "-o", result)
    measure(program, *run, "--max-time", "0.25")
    figures = {"resume": measure(program, *run, "--resume")}
    result.unlink()
    figures["run"] = measure(program, *run)
    figures["summary"] = measure(program, "summary", result, ranks=1)
    result.unlink()
    return figures


def check_growth(program: Path, folder: Path) -> bool:
    small, large = (measure_size(program, folder, rows) for rows in (1000, 10_000))
    verdicts = []
    for name in ("run", "resume", "summary"):
        low, high = sorted((small[name].megabytes, large[name].megabytes))
        figure = f"{small[name].megabytes:.1f} MB at 1e6, {large[name].megabytes:.1f} MB at 1e7"
        is_flat = high < MOST_MEGABYTES and high <= MOST_MEMORY_GROWTH * low
        verdicts.append(report(f"peak memory of a rank, {name}", figure, is_flat))
    short, long = small["run"].seconds, large["run"].seconds
    figure = f"{short:.2f} s at 1e6, {long:.2f} s at 1e7 ({long / short:.1f} times)"
    verdicts.append(report("time on two ranks", figure, long <= 10 * MOST_TIME_GROWTH * short))
    return all(verdicts)


def check_balance(program: Path, folder: Path, corner: str, nearness: str) -> bool:
    """An oscillator takes steps in proportion to w, which is large in 1% of the grid."""
    axis = {"from": 0, "to": 1, "points": 800}
    sweep = {
        "equations": {"x": "w*y", "y": "-w*x"},
        "parameters": {"a": axis, "b": axis, "w": f"1 + min(800, 1e9*max(0, {nearness} - 0.9))"},
        "initial": {"x": 1, "y": 0},
        "solver": {"end_time": 1, "max_steps": 10**9},
    }
    path = folder / f"{corner}.yaml"
    path.write_text(json.dumps(sweep))
    done = measure(program, "run", path, "-o", path.with_suffix(".h5"))
    (apart,) = map(float, re.findall(r"within ([\d.]+)%", done.errors))
    figure = f"ranks finish {apart:.1f}% apart in {done.seconds:.1f} s"
    return report(f"costly points in the {corner} corner", figure, apart <= MOST_PERCENT_APART)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=PROJECT / "build/release/ecosweep")
    program = parser.parse_args().program
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        verdicts = [
            check_growth(program, folder),
            check_balance(program, folder, "first", "min(1 - a, 1 - b)"),
            check_balance(program, folder, "last", "min(a, b)"),
        ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
