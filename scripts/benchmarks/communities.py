#!/usr/bin/env python3
"""Large communities on one core: a random ensemble against SciPy, and how cost grows with size.

It needs a SciPy with an optimised BLAS, as the wheels in requirements.txt have. $ECOSWEEP names the
program. Times are CPU seconds of whole processes for ecosweep, and of `solve_ivp` alone for SciPy.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

# These must be set before NumPy loads its BLAS.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import h5py
import numpy as np
import yaml
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.stats import norm

Array = NDArray[np.float64]
Community = tuple[Array, Array]  # its matrix and its start

PROJECT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ECOSWEEP", str(PROJECT / "build/release/ecosweep"))
DRAWS = 400
METHODS = ["LSODA", "BDF", "Radau", "RK23", "RK45", "DOP853"]
# SciPy must be told when to stop, and how rare a lost species is.
ENDS = [1e3, 1e4]
THRESHOLD = 1e-6
RING = {
    "indices": {"i": "P"},
    "equations": {"N[i]": "N[i]*(1 - N[i]) + N[mod(i, P) + 1] + N[mod(i - 2, P) + 1] - 2*N[i]"},
    "initial": {"N[i]": "uniform(0, 1)"},
}


def run(sweep: dict[str, Any], result: Path) -> tuple[float, float]:
    """CPU seconds and peak megabytes, from a cold cache."""
    source = result.with_suffix(".yaml")
    source.write_text(yaml.safe_dump(sweep, sort_keys=False))
    words = [PROGRAM, "run", str(source), "-o", str(result), "--overwrite", "--quiet"]
    with tempfile.TemporaryDirectory() as cache:
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%U %S %M", *words],
            env=os.environ | {"ECOSWEEP_CACHE": cache},
            capture_output=True,
            check=True,
        )
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    return user + system, kilobytes / 1000


def random_communities(species: int, draws: int) -> dict[str, Any]:
    model = "random-lotka-volterra"
    return {"model": model, "parameters": {"S": species}, "sample": {"points": draws}}


def community(result: Path, sample: int) -> Community:
    text = subprocess.check_output([PROGRAM, "instance", str(result), f"--at=sample={sample}"])
    sweep = yaml.load(text, yaml.CSafeLoader)
    matrix = np.array(sweep["parameters"]["a[i,j]"])
    np.fill_diagonal(matrix, 1)
    return matrix, np.array(sweep["initial"]["N[i]"])


def is_the_limit(matrix: Array, alive: NDArray[np.bool_], state: Array | None = None) -> bool:
    """Whether these survivors have a positive and stable equilibrium that none can invade."""
    block = matrix[np.ix_(alive, alive)]
    limit = np.zeros(len(alive))
    limit[alive] = np.linalg.solve(block, np.ones(len(block)))
    return bool(
        (limit[alive] > 0).all()
        and ((matrix @ limit)[~alive] > 1).all()
        and np.linalg.eigvals(limit[alive, None] * block).real.min() > 0
        and (state is None or np.allclose(state, limit, rtol=1e-6, atol=0))
    )


def integrate(subject: Community, method: str, end: float) -> Array:
    matrix, start = subject
    jacobian = {"jac": lambda _, x: np.diag(1 - matrix @ x) - x[:, None] * matrix}
    path = solve_ivp(
        lambda _, x: x * (1 - matrix @ x),
        (0, end),
        start,
        method=method,
        rtol=1e-6,
        atol=1e-12,
        **(jacobian if method in METHODS[:3] else {}),
    )
    return np.asarray(path.y[:, -1])


def time_scipy(subjects: list[Community], method: str, end: float) -> tuple[float, float]:
    """Seconds for each community, and the share of them whose survivors are wrong."""
    began = time.process_time()
    states = [integrate(subject, method, end) for subject in subjects]
    seconds = (time.process_time() - began) / len(subjects)
    right = [is_the_limit(a, x > THRESHOLD) for (a, _), x in zip(subjects, states, strict=True)]
    return seconds, 1 - float(np.mean(right))


def cavity_share(sigma: float) -> float:
    """Bunin (2017), for independent interactions."""
    depth = brentq(lambda d: (1 + d * d) * norm.cdf(d) + d * norm.pdf(d) - sigma**-2, -5, 50)
    return float(norm.cdf(depth))


def race(result: Path, checked: int) -> None:
    sweep = random_communities(100, DRAWS)
    timings = [run(sweep, result)[0] / DRAWS]
    with h5py.File(result) as file:
        is_at_rest, alive, states = (
            file["outcome"][()] == 2,
            file["survives"][()],
            file["state"][()],
        )
    subjects = [community(result, sample) for sample in range(checked)]
    wrong = sum(
        is_at_rest[sample] and not is_the_limit(matrix, alive[sample] == 1, states[sample])
        for sample, (matrix, _) in enumerate(subjects)
    )
    print(f"{is_at_rest.sum()} of {DRAWS} rest; {wrong} of the first {checked} fail the check")
    print(f"share of survivors {alive[is_at_rest].mean():.4f}; theory {cavity_share(1):.4f}")
    trials = {method: time_scipy(subjects[:4], method, ENDS[0])[0] for method in METHODS}
    print(", ".join(f"{method} {1e3 * seconds:.1f} ms" for method, seconds in trials.items()))
    fastest = min(trials, key=trials.__getitem__)
    peers = []
    for end in ENDS:
        peers.append(time_scipy(subjects, fastest, end))
        timings.append(run(sweep, result)[0] / DRAWS)
    ours = float(np.median(timings))
    print(f"ecosweep: {1e3 * ours:.2f} ms for each community")
    for end, (seconds, share) in zip(ENDS, peers, strict=True):
        ratio = f"{1e3 * seconds:.2f} ms, {seconds / ours:.1f} times as long"
        print(f"{fastest} to t = {end:g}: {ratio}; wrong survivors in {share:.0%}", flush=True)


def grow(result: Path) -> None:
    for species, draws in [(400, 2), (2000, 1)]:
        seconds, megabytes = run(random_communities(species, draws), result)
        print(f"{draws} of {species} species: {seconds:.2f} s, {megabytes:.0f} MB", flush=True)
    for patches in (250, 500, 1000, 2000):
        ring = {**RING, "parameters": {"P": patches}}
        short, long = (
            run({**ring, "solver": {"step": 0.01, "end_time": end}}, result)[0] for end in (50, 250)
        )
        step = 1e6 * (long - short) / 20000
        whole = run(ring, result)[0]
        print(f"ring of {patches}: {step:.1f} µs a step; {whole:.2f} s to its verdict", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["ensemble", "sizes"])
    parser.add_argument("--checked", type=int, default=DRAWS, help="draws given to SciPy (400)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.only != "sizes":
            race(Path(folder, "result.h5"), min(max(options.checked, 1), DRAWS))
        if options.only != "ensemble":
            grow(Path(folder, "result.h5"))


if __name__ == "__main__":
    main()
