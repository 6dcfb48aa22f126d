#!/usr/bin/env python3
"""Time and peak memory of `summary`, `plot` and `export` on files of ten million instances.

Usage: scripts/benchmarks/large_results.py [PROGRAM]

Computing such files would take most of the time, so each is laid out by a run that is stopped at
once, and filled by repeating the results of a smaller real map. It needs 2 GB of temporary space.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np

SIDE = 200
START = "initial.y={from: 0.01, to: 1}"


def axis(name: str, points: int) -> str:
    ends = {"K": "from: 0.2, to: 6", "m": "from: 0.1, to: 0.9", "initial.x": "from: 0.1, to: 1"}
    return f"{name}={{{ends[name]}, points: {points}}}"


def sample(points: int) -> str:
    return f"sample={{method: sobol, points: {points}}}"


SHAPES = {
    "3163 x 3163": [axis("K", 3163), axis("m", 3163)],
    "one axis": [axis("K", 10**7)],
    "216 x 216 x 216": [axis("K", 216), axis("m", 216), axis("initial.x", 216)],
    "100 x 100 x 1000 draws": [axis("K", 100), axis("m", 100), START, sample(1000)],
    "draws alone": ["K={from: 0.2, to: 6}", START, sample(10**7)],
}


def run(program: str, path: Path, settings: list[str], *options: str) -> None:
    words = [program, "run", "rosenzweig-macarthur", "-o", str(path), "--overwrite", *options]
    done = subprocess.run(
        words + [f"--set={setting}" for setting in settings], capture_output=True, check=False
    )
    if done.returncode not in (0, 75):
        sys.exit(done.stderr.decode())


def fill(path: Path, source: Path) -> None:
    with h5py.File(source) as small, h5py.File(path, "r+") as large:
        shape = large["outcome"].shape
        spread = [np.arange(size) * SIDE // size for size in shape]
        across, up, *_ = np.ix_(*spread, [SIDE // 2])
        for name, dataset in small.items():
            if "CLASS" not in dataset.attrs:
                values = dataset[()][across, up].squeeze(len(shape))
                large[name][...] = np.broadcast_to(values, large[name].shape)


def measure(label: str, *words: str | Path) -> None:
    """Through GNU time, since a forked child would count this process's memory as its own."""
    began = time.perf_counter()
    with Path(os.devnull).open("w") as nowhere:
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%U %S %M", *words],
            stdout=nowhere,
            stderr=subprocess.PIPE,
            check=True,
        )
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    seconds = f"{time.perf_counter() - began:6.1f} s ({user + system:5.1f} s of CPU)"
    print(f"{label:50} {seconds} {kilobytes / 1000:6.0f} MB", flush=True)


def main() -> None:
    built = Path(__file__).resolve().parents[2] / "build/release/ecosweep"
    program = sys.argv[1] if len(sys.argv) > 1 else str(built)
    with tempfile.TemporaryDirectory() as folder:
        small, large, picture = (Path(folder, name) for name in ("a.h5", "b.h5", "c.png"))
        run(program, small, [axis("K", SIDE), axis("m", SIDE)])
        measure(f"{SIDE} x {SIDE}: export", program, "export", small)
        for number, (shape, settings) in enumerate(SHAPES.items()):
            run(program, large, settings, "--max-time", "0.1", "--quiet")
            fill(large, small)
            plot: list[str | Path] = [program, "plot", large, "-o", picture]
            measure(f"{shape}: summary", program, "summary", large)
            measure(f"{shape}: plot", *plot)
            measure(f"{shape}: plot --variable maximum", *plot, "--variable", "maximum")
            if number == 0:
                measure(f"{shape}: export", program, "export", large)


if __name__ == "__main__":
    main()
