"""Runs a corpus of sweeps with two builds of ecosweep, and says which stored values differ."""

import argparse
import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from comparison.corpus import write_corpus

LABELS = ("outcome", "survives")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/compare-builds", description=__doc__)
    parser.add_argument("before", type=Path, help="one ecosweep program")
    parser.add_argument("after", type=Path, help="the other")
    parser.add_argument("sweeps", type=Path, nargs="*", help="further sweep files")
    parser.add_argument("--only", default="", help="just the sweeps whose names hold this text")
    parser.add_argument("--keep", type=Path, help="a folder in which results stay and are reused")
    parser.add_argument(
        "--labels",
        type=float,
        metavar="SHARE",
        help="pass if at most this share of each sweep's labels differ, whatever the other values",
    )
    return parser.parse_intermixed_args()


def run(program: Path, sweep: Path, folder: Path) -> Path:
    """The result is named for the program's and the sweep's bytes, so it is never stale."""
    digest = hashlib.sha256(program.read_bytes() + sweep.read_bytes()).hexdigest()[:12]
    result = folder / f"{sweep.stem}-{digest}.h5"
    subprocess.run([program.resolve(), "run", sweep, "-o", result, "--resume", "-q"], check=True)
    return result


def differing_instances(before: h5py.File, after: h5py.File, name: str) -> NDArray[np.bool_]:
    """For each instance, whether any bit of the variable differs. All NaNs count as one."""
    first, second = before[name][()], after[name][()]
    differs = first != second
    if first.dtype.kind == "f":
        differs = (differs | (np.signbit(first) != np.signbit(second))) & ~(
            np.isnan(first) & np.isnan(second)
        )
    return np.asarray(np.reshape(differs, (before["outcome"].size, -1)).any(axis=1))


def compare(name: str, first: Path, second: Path, label_share: float | None) -> bool:
    with h5py.File(first) as before, h5py.File(second) as after:
        stored = [
            key
            for key, item in before.items()
            if not h5py.h5ds.is_scale(item.id) and key != "species"
        ]
        stored = [key for key in stored if before[key].size % before["outcome"].size == 0]
        missing = [key for key in stored if key not in after]
        masks = {key: differing_instances(before, after, key) for key in stored if key in after}
    labels = np.logical_or.reduce([masks[key] for key in LABELS if key in masks])
    counts = [f"{key} {mask.sum()}" for key, mask in masks.items() if mask.any()]
    counts += [f"{key} is missing" for key in missing]
    verdict = f"{labels.sum()} labels differ; {', '.join(counts)}" if counts else "same bits"
    print(f"{name} ({labels.size}): {verdict}", flush=True)
    return not counts if label_share is None else not missing and labels.mean() <= label_share


def main() -> int:
    options = read_options()
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        sweeps = [
            path for path in write_corpus(folder) + options.sweeps if options.only in path.stem
        ]
        passes = [
            compare(
                sweep.stem,
                run(options.before, sweep, folder),
                run(options.after, sweep, folder),
                options.labels,
            )
            for sweep in sweeps
        ]
    print(f"{sum(passes)} of {len(passes)} sweeps agree")
    return 0 if all(passes) else 1


sys.exit(main())
