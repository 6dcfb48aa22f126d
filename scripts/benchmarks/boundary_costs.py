"""Times `boundaries` against the maps that it reads, and checks the count of attractors.

Usage, in scripts/: python3 -m benchmarks.boundary_costs [PART ...]

The parts are rosenzweig-macarthur, hastings-powell and budworm. Each runs on one core, and it exits
with 1 if one misses its target. The last needs 1 GB of temporary space.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

from .entrants import PROGRAM, timed

# The axes, the points along each, the repeats, and the most that `boundaries` may take in maps.
MAPS = {
    "rosenzweig-macarthur": ({"K": (0.2, 6), "m": (0.1, 0.9)}, 256, 5, 1),
    "hastings-powell": ({"b1": (2, 6), "d2": (0.005, 0.02)}, 128, 1, 2),
}
STARTS = 32
LEAST_MATCH = 0.999
MOST_GROWTH = 1.1  # of the memory, for ten times the instances


def save(
    folder: Path, sweep: dict[str, object], axes: dict[str, tuple[float, float]], side: int
) -> list[str]:
    """Saves the sweep, compiles its kernel, and gives the words that run it."""
    ranges = {name: {"from": low, "to": high, "points": side} for name, (low, high) in axes.items()}
    source = folder / "sweep.yaml"
    source.write_text(json.dumps(sweep | {"parameters": ranges}))
    subprocess.run([PROGRAM, "check", source], check=True, stdout=subprocess.DEVNULL)
    return [str(PROGRAM), "run", str(source), "-o", str(folder / "map.h5"), "--overwrite", "-q"]


def time_boundaries(model: str, folder: Path) -> bool:
    axes, side, repeats, most = MAPS[model]
    run = save(folder, {"model": model}, axes, side)
    locate = [str(PROGRAM), "boundaries", str(folder / "map.h5"), "-q"]
    rounds = [
        [timed(words, 1, {"OMP_NUM_THREADS": "1"}) for words in (run, locate)]
        for _ in range(repeats)
    ]
    mapped, located = np.median([[seconds for seconds, _ in pair] for pair in rounds], axis=0)
    rows = rounds[0][1][1].count("\n") - 1
    print(
        f"{model}, {side} x {side}: map {mapped:.2f} s, {rows:,} places in {located:.2f} s, "
        f"ratio {located / mapped:.2f} (at most {most})"
    )
    return bool(located <= most * mapped)


def run_budworm(folder: Path, instances: float) -> float:
    """The peak memory in MB, by GNU time."""
    sweep: dict[str, object] = {
        "equations": {"N": "r*N*(1 - N/K) - N^2/(1 + N^2)"},
        "initial": {"N": {"from": 0.01, "to": 30, "scale": "log"}},
        "sample": {"points": STARTS},
        "output": {"variables": ["outcome", "attractor", "attractors"]},
    }
    run = save(folder, sweep, {"r": (0.05, 0.8), "K": (2, 20)}, round((instances / STARTS) ** 0.5))
    report = folder / "memory.txt"
    timed(["/usr/bin/time", "-f", "%M", "-o", str(report), *run], 1, {"OMP_NUM_THREADS": "1"})
    return float(report.read_text()) / 1000


def check_counts(path: Path) -> bool:
    """The equilibria are the roots of r (1 - N/K)(1 + N^2) = N; of three, the middle one repels."""
    with h5py.File(path) as file:
        counts, starts = file["attractors"][()], file["initial_N"][()]
        r, capacity = np.meshgrid(file["r"][()], file["K"][()], indexing="ij")
    companion = np.zeros((*r.shape, 3, 3))
    companion[..., 0, :] = np.stack([capacity, -1 - capacity / r, capacity], axis=-1)
    companion[..., 1, 0] = companion[..., 2, 1] = 1
    roots = np.linalg.eigvals(companion)
    has_two = (roots.imag == 0).all(axis=-1)
    threshold = np.median(roots.real, axis=-1)
    is_seen = has_two & (starts.min() < threshold) & (threshold < starts.max())
    share, too_high = np.mean(counts[is_seen] == 2), np.sum(counts > 1 + has_two)
    print(
        f"budworm, {counts.size:,} points: two attractors at {share:.3%} of the {is_seen.sum():,} "
        f"whose starts straddle the threshold; too many at {too_high}"
    )
    return bool(share >= LEAST_MATCH and too_high == 0)


def check_budworm(folder: Path) -> bool:
    small, large = (run_budworm(folder, instances) for instances in (1e6, 1e7))
    print(f"budworm: {small:.0f} MB for 1e6 instances, {large:.0f} MB for 1e7")
    return check_counts(folder / "map.h5") and large <= MOST_GROWTH * small


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        passed = [
            time_boundaries(part, Path(name)) if part in MAPS else check_budworm(Path(name))
            for part in [*MAPS, "budworm"]
            if any(wanted in part for wanted in sys.argv[1:] or [""])
        ]
    sys.exit(not passed or not all(passed))


if __name__ == "__main__":
    main()
