"""SciPy's solve_ivp with LSODA, whose steps are compiled code. It has no fixed step."""

import math
from collections.abc import Callable
from importlib import import_module

import numpy as np
from scipy.integrate import solve_ivp

from .job import DIED_OUT, Doubles, Job, serve

# With more, LSODA lets rare species turn negative, and then fails slowly.
MOST_ABSOLUTE = 1e-30


def prepare(job: Job) -> Callable[[], Doubles]:
    rates = import_module("model").rates
    looks = job.looks()

    def dies_out(_: float, x: Doubles) -> float:
        return float(x.max()) - DIED_OUT

    dies_out.terminal = True  # type: ignore[attr-defined]

    def integrate_one(parameters: list[float]) -> Doubles:
        path = solve_ivp(
            lambda _, x: rates(x.tolist(), parameters, math.log),
            (0, job.end),
            job.start,
            method="LSODA",
            t_eval=looks,
            events=dies_out if job.leg < job.watch_from else None,
            rtol=job.relative,
            atol=min(job.absolute, MOST_ABSOLUTE),
        )
        if path.status != 0:
            return np.full((2, len(job.start)), 0.0 if path.success else np.nan)
        return np.array([path.y.min(axis=1), path.y.max(axis=1)])

    return lambda: np.array([integrate_one(row) for row in job.parameters.tolist()])


if __name__ == "__main__":
    serve(prepare)
