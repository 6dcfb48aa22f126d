"""The five problems of fixed steps, with only their end time, against heyoka at equal error."""

from dataclasses import replace

import heyoka
import numpy as np

from ..peers.job import Doubles
from ..peers.with_heyoka import MOST_UNROLLED
from ..problems import STEPPING, Problem
from ..sources import rates_function
from .timing import Run, Settings, Table, figure, seconds_of

PEER_TOLERANCE = 1e-9
EXACT_TOLERANCE = 1e-15
TOLERANCES = (1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11)
SAMPLE = 1024
# Errors are compared at the median, and where the path is still this near to the exact one.
QUANTILES = (0.5, 0.9)
PREDICTABLE = 1e-4
ROUNDING = 1e-14


class Heyoka:
    def __init__(self, problem: Problem, tolerance: float, vectors: int) -> None:
        self.lanes, self.end = (
            vectors * heyoka.recommended_simd_size(),
            problem.step * problem.steps,
        )
        self.start = problem.start()[:, None]
        variables = [heyoka.expression(f"x{i}") for i in range(len(self.start))]
        rates = rates_function(problem, heyoka)(variables, heyoka.par, heyoka.time)
        self.integrator = heyoka.taylor_adaptive_batch(
            list(zip(variables, rates, strict=True)),
            np.repeat(self.start, self.lanes, axis=1),
            tol=tolerance,
            fast_math=True,
            compact_mode=len(variables) > MOST_UNROLLED,
        )

    def states(self, parameters: Doubles) -> Doubles:
        state, values = self.integrator.state, self.integrator.pars
        found = np.empty((len(parameters), len(self.start)))
        for first in range(0, len(parameters), self.lanes):
            self.integrator.set_time(0.0)
            state[:], values[:] = self.start, parameters[first : first + self.lanes].T
            self.integrator.propagate_until(self.end)
            found[first : first + self.lanes] = state.T
        return found


def error_of(states: Doubles, exact: Doubles) -> Doubles:
    error = np.linalg.norm(states - exact, axis=1) / np.linalg.norm(exact, axis=1)
    return np.asarray(np.maximum(error, ROUNDING))


def race(problem: Problem, settings: Settings) -> list[str]:
    """ecosweep takes the loosest tolerance that is no less exact than heyoka's.

    Neither is charged for starting up, which takes longer than some of these sweeps.
    """
    runs = np.random.default_rng(1).permutation(problem.count // 32)[: SAMPLE // 32]
    chosen = (32 * runs[:, None] + np.arange(32)).ravel()
    parameters = problem.grid()[chosen]
    exact = Heyoka(problem, EXACT_TOLERANCE, 1).states(parameters)
    peers = [Heyoka(problem, PEER_TOLERANCE, vectors) for vectors in (2, 4)]
    theirs = min(seconds_of(lambda p=p: p.states(parameters), settings.repeats) for p in peers)  # type: ignore[misc]
    errors = error_of(peers[0].states(parameters), exact)
    kept = errors < PREDICTABLE
    allowed = np.quantile(errors[kept], QUANTILES)
    for tolerance in TOLERANCES:
        solver = {"end_time": peers[0].end, "tolerance": tolerance}
        run = Run(problem.sweep() | {"solver": solver}, settings.folder)
        seconds = run.seconds()
        error = np.quantile(error_of(run.stored["state"][chosen], exact)[kept], QUANTILES)
        if np.all(error <= allowed):
            break
    seconds = min(seconds, run.seconds(settings.repeats))
    idle = Run(replace(problem, side=2).sweep() | {"solver": solver}, settings.folder)
    ours = (seconds - idle.seconds(settings.repeats)) / problem.count
    return [
        problem.name.partition("/")[2],
        f"{tolerance:g}",
        f"{error[0]:.0e}, {error[1]:.0e}",
        f"{allowed[0]:.0e}, {allowed[1]:.0e}",
        figure(1e6 * ours),
        figure(1e6 * theirs / len(chosen)),
    ]


def contest(settings: Settings) -> Table:
    header = ["Model", "Tolerance", "Errors", "heyoka's", "ecosweep", "heyoka"]
    sized = [
        replace(p, side=max(8, round(min(2 * p.side, 128) * settings.scale))) for p in STEPPING
    ]
    return Table("To an end time: µs an instance", header, [race(p, settings) for p in sized])
