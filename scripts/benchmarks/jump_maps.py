"""Times maps of pulsed models, and of a model of generations, against numba and heyoka.

Run it as `python -m benchmarks.jump_maps` from scripts/, with the packages of requirements.txt.
All times are processor seconds on one core, and leave out compiling. A peer runs a random
subsample, and its time is scaled up to the whole map.
"""

import argparse
import json
import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from .jump_peers import (
    Doubles,
    Pulsed,
    Rates,
    exponents_by_numba,
    pulsed_by_heyoka,
    pulsed_by_numba,
)

PROJECT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ECOSWEEP", PROJECT / "build/release/ecosweep"))
CHAOS, UNDECIDED = 5, 8

SUBSAMPLES = {"numba": 16384, "heyoka": 1024}
LEAST_SIZE = 1e-6  # below which a peer takes a species for lost; it tells nothing else
PULSES = [100 * 2**doubling for doubling in range(11)]
STEPS = (4, 16, 64)
TOLERANCES = (1e-6, 1e-15)
LONGEST_RUN = 1.5  # seconds, after which a peer's runs get no longer
ALLOWED_WRONG = 0.005  # in a rough map
TRANSIENT, LENGTH = 384, 1504  # the generations that ecosweep itself gives to a chaotic point

Truths = NDArray[np.bool_]


@dataclass
class PulsedMap:
    """The first variable loses a share p at every interval T."""

    name: str
    model: dict[str, object]
    pulse: tuple[float, float]
    interval: tuple[float, float]
    rates: Rates
    start: tuple[float, float]
    survivors: Callable[[Doubles, Doubles], Truths]


def vaccination_survivors(p: Doubles, interval: Doubles) -> Truths:
    births = 0.02 * interval
    susceptible = 1 - p * np.expm1(births) / (births * (p + np.expm1(births)))
    return np.array([p >= 0, 50 * susceptible > 10.02])


def harvest_survivors(p: Doubles, interval: Doubles) -> Truths:
    """The predator's mean intake on the prey's own cycle, which is logistic between harvests."""
    least = np.maximum(1.5 * (1 - p - np.exp(-interval)) / -np.expm1(-interval), 0)
    intake = 0.6 * np.log((least * 2.5 * np.exp(interval) + 1.5 - least) / (1.5 + 1.5 * least))
    return np.array([least > 0, intake > 0.3 * interval])


PULSED_MAPS = [
    PulsedMap(
        "pulse vaccination",
        {"model": "pulse-vaccination"},
        (0.02, 0.6),
        (0.5, 8),
        lambda s, i: (0.02 - (50 * i + 0.02) * s, i * (50 * s - 10.02)),
        (0.2, 0.001),
        vaccination_survivors,
    ),
    PulsedMap(
        "pulsed harvest of prey",
        {
            "equations": {"x": "x*(1 - x/1.5) - x*y/(1 + x)", "y": "y*(x/(1 + x) - 0.3)"},
            "initial": {"x": 0.5, "y": 0.5},
            "events": [{"every": "T", "set": {"x": "(1 - p)*x"}}],
        },
        (0.02, 0.95),
        (0.5, 4),
        lambda x, y: (x * (1 - x * (1 / 1.5) - y / (1 + x)), y * (0.7 - 1 / (1 + x))),
        (0.5, 0.5),
        harvest_survivors,
    ),
]


def run_ecosweep(
    model: dict[str, object], axes: dict[str, tuple[float, float]], side: int
) -> tuple[dict[str, Doubles], float]:
    """The axes, outcomes, survivors and exponents, with a row for each instance, and the time."""
    grid = {name: {"from": low, "to": high, "points": side} for name, (low, high) in axes.items()}
    with tempfile.TemporaryDirectory() as folder:
        sweep, output = Path(folder, "sweep.yaml"), Path(folder, "result.h5")
        sweep.write_text(json.dumps({**model, "parameters": grid}), encoding="utf-8")
        environment = {**os.environ, "OMP_NUM_THREADS": "1"}
        seconds = 0.0
        for words in (["check", str(sweep)], ["run", str(sweep), "-o", str(output), "--quiet"]):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            subprocess.run([PROGRAM, *words], env=environment, capture_output=True, check=True)
            seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
        with h5py.File(output) as file:
            mesh = np.meshgrid(*(file[name][()] for name in axes), indexing="ij")
            found = {name: values.ravel() for name, values in zip(axes, mesh, strict=True)}
            found |= {name: file[name][()].ravel() for name in ("outcome", "lyapunov")}
            found["survives"] = file["survives"][()].reshape(side * side, -1).T
    return found, seconds


def subsample(count: int, size: int) -> NDArray[np.int64]:
    return np.sort(np.random.default_rng(1).choice(count, min(size, count), replace=False))


@dataclass
class Run:
    wrong: float  # the share of labels
    seconds: float  # for each instance
    words: str


def runs_of(peer: Pulsed, words: str, p: Doubles, interval: Doubles, right: Truths) -> list[Run]:
    """Ever longer ones, until they are right, too costly, or no better for their length."""
    peer(p[:2], interval[:2], 4)
    runs: list[Run] = []
    for pulses in PULSES:
        start = time.process_time()
        greatest = peer(p, interval, pulses)
        seconds = time.process_time() - start
        wrong = float((((greatest > LEAST_SIZE) != right) | np.isnan(greatest)).any(axis=0).mean())
        runs.append(Run(wrong, seconds / len(p), f"{pulses} pulses, {words}"))
        if wrong == 0 or seconds > LONGEST_RUN or (len(runs) > 2 and wrong >= runs[-3].wrong):
            break
    return runs


def race_pulsed(problem: PulsedMap, side: int) -> None:
    found, ours = run_ecosweep(problem.model, {"p": problem.pulse, "T": problem.interval}, side)
    right = problem.survivors(found["p"], found["T"])
    is_wrong = (found["survives"] != right).any(axis=0) & (found["outcome"] < UNDECIDED)
    print(f"{problem.name}, {side} x {side}")
    undecided = (found["outcome"] >= UNDECIDED).mean()
    print(f"  ecosweep: {ours:.2f} s, {is_wrong.mean():.3%} wrong, {undecided:.3%} undecided")
    rates, start = problem.rates, problem.start
    peers = {
        "numba": {f"{n} steps to each": pulsed_by_numba(rates, start, n) for n in STEPS},
        "heyoka": {f"tolerance {t:g}": pulsed_by_heyoka(rates, start, t) for t in TOLERANCES},
    }
    for name, settings in peers.items():
        chosen = subsample(side * side, SUBSAMPLES[name])
        sample = found["p"][chosen], found["T"][chosen], right[:, chosen]
        runs = [run for words, peer in settings.items() for run in runs_of(peer, words, *sample)]
        fewest = min(run.wrong for run in runs)
        for aim, allowed in (("rough", ALLOWED_WRONG), ("at its best", 0.0)):
            good = [run for run in runs if run.wrong <= max(allowed, fewest)]
            best = min(good, key=lambda run: run.seconds)
            seconds = best.seconds * side * side
            print(
                f"  {name}, {aim}: {seconds:.2f} s, {best.wrong:.3%} wrong,"
                f" {seconds / ours:.2g} times as long ({best.words})"
            )


def race_generations(side: int) -> None:
    found, ours = run_ecosweep({"model": "host-parasitoid"}, {"r": (0.1, 3.3), "a": (0.5, 5)}, side)
    chosen = subsample(side * side, SUBSAMPLES["numba"])
    r, a = found["r"][chosen], found["a"][chosen]
    exponents_by_numba(r[:1], a[:1], 1, 1)
    start = time.process_time()
    exponents = exponents_by_numba(r, a, TRANSIENT, LENGTH)
    seconds = (time.process_time() - start) / len(r) * side * side
    is_chaos = found["outcome"][chosen] == CHAOS
    gap = np.median(np.abs(exponents - found["lyapunov"][chosen])[is_chaos])
    print(f"host and parasitoid, {side} x {side}")
    print(f"  ecosweep: {ours:.2f} s, {(found['outcome'] >= UNDECIDED).mean():.3%} undecided")
    print(f"  numba: {seconds:.2f} s, {seconds / ours:.1f} times as long")
    print(f"  in chaos the two exponents differ by a median of {gap:.4f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["pulses", "generations"], help="run only this part")
    parser.add_argument(
        "--scale", type=float, default=1, help="multiplies the points along an axis"
    )
    options = parser.parse_args()
    if options.only != "generations":
        for problem in PULSED_MAPS:
            race_pulsed(problem, round(256 * options.scale))
    if options.only != "pulses":
        race_generations(round(1024 * options.scale))


if __name__ == "__main__":
    main()
