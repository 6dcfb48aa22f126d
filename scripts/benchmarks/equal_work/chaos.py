"""Maps with chaos, against peers that estimate the largest exponent to the same standard error.

The peers are told ecosweep's answer, which no user would know. They follow each point just as long
as ecosweep did, take a tangent only at the chaotic ones, and name nothing. Each gets the loosest
setting that leaves its exponents right.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import heyoka
import numba
import numpy as np
from numpy.typing import NDArray

from ..peers.job import Doubles
from ..problems import CHAOS, Problem
from ..sources import rates_function
from .timing import Run, Settings, Table, figure, seconds_of

LANES = 32
SAMPLE = 128
LEGS = 16  # between which the tangent is renormalised; the first two are left out as a transient
TOLERANCES = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
STEP_FACTORS = (4, 2.8, 2, 1.4, 1, 0.7, 0.5)
# The exponents are right if their median error is this small, and nine in ten are within the next.
BIAS, SCATTER = 0.03, 0.25

# Given a block's parameters, takes its state and any tangent (variable, lane) between two times.
Advance = Callable[[Doubles, Doubles, Doubles, Doubles], None]
# A setting, and for it the ways to advance without and with a tangent.
Variant = tuple[str, Advance, Advance]


def heyoka_advance(problem: Problem, tolerance: float, with_tangent: bool, logs: bool) -> Advance:
    """In logarithms its absolute error control follows troughs, at the price of exponentials."""
    count = len(problem.start())
    held = [heyoka.expression(f"x{i}") for i in range(count)]
    values = [heyoka.exp(x) for x in held] if logs else held
    rates = rates_function(problem, heyoka)(values, heyoka.par, heyoka.time)
    if logs:
        rates = [rate / value for rate, value in zip(rates, values, strict=True)]
    system = list(zip(held, rates, strict=True))
    if with_tangent:
        parts = [heyoka.expression(f"v{i}") for i in range(count)]
        system += [
            (part, heyoka.sum([heyoka.diff(rate, x) * v for x, v in zip(held, parts, strict=True)]))
            for part, rate in zip(parts, rates, strict=True)
        ]
    integrator = heyoka.taylor_adaptive_batch(
        system, np.ones((len(system), LANES)), tol=tolerance, fast_math=True
    )

    def advance(parameters: Doubles, state: Doubles, start: Doubles, end: Doubles) -> None:
        # The error is measured against the largest number, so the tangent must stay small.
        integrator.set_time(start)
        integrator.pars[:], integrator.state[:] = parameters, state
        integrator.state[count:] *= 1e-150
        if logs:
            integrator.state[:count] = np.log(state[:count])
            integrator.state[count:] /= state[:count][: len(state) - count]
        integrator.propagate_until(end, max_steps=10**6)
        state[:] = integrator.state
        if logs:
            state[:count] = np.exp(state[:count])
            state[count:] *= state[:count][: len(state) - count]
        state[count:] *= 1e150

    return advance


def heyoka_variants(problem: Problem, logs: bool) -> Iterator[Variant]:
    for tolerance in TOLERANCES:
        plain, tangent = (heyoka_advance(problem, tolerance, t, logs) for t in (False, True))
        yield f"{tolerance:g}{' in logarithms' * logs}", plain, tangent


def numba_stepper(problem: Problem, with_tangent: bool) -> Callable[..., None]:
    """RK4 across lanes, each with its own step. The tangent's rates come from heyoka's algebra."""
    count = len(problem.start())
    names = [heyoka.expression(f"y{i}") for i in range(2 * count)]
    swept = [heyoka.expression(f"p{j}") for j in range(2)]
    rates = rates_function(problem, heyoka)(names[:count], swept, heyoka.expression("t"))
    if with_tangent:
        pairs = list(zip(names[:count], names[count:], strict=True))
        rates += [heyoka.sum([heyoka.diff(rate, x) * v for x, v in pairs]) for rate in rates]
    rows = range(len(rates))
    body = [f"p{j} = p[{j * LANES} + lane]" for j in range(2)]
    body += ["h = length[lane]", "t = now = start[lane] + step * h"]
    body += [f"x{i} = y{i} = sum{i} = x[{i * LANES} + lane]" for i in rows]
    for reach, weight in [(1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6)]:
        body += [f"k{i} = {rates[i]}" for i in rows]
        body += [f"sum{i} += {weight} * h * k{i}" for i in rows]
        body += [f"y{i} = x{i} + {reach} * h * k{i}" for i in rows] + [f"t = now + {reach} * h"]
    body += [f"x[{i * LANES} + lane] = sum{i}" for i in rows]
    source = (
        "def advance(p, x, start, length, steps):\n for step in range(steps):\n"
        f"  for lane in range({LANES}):\n" + "".join(f"   {line}\n" for line in body)
    )
    scope = dict(vars(math))
    exec(source, scope)
    signature = "void(f8[::1], f8[::1], f8[::1], f8[::1], i8)"
    return numba.njit(signature, fastmath=True, error_model="numpy")(scope["advance"])  # type: ignore[no-any-return]


def numba_variants(problem: Problem) -> Iterator[Variant]:
    def at_step(stepper: Callable[..., None], step: float) -> Advance:
        def advance(parameters: Doubles, state: Doubles, start: Doubles, end: Doubles) -> None:
            steps = math.ceil(np.max(end - start) / step)
            stepper(parameters.ravel(), state.ravel(), start, (end - start) / steps, steps)

        return advance

    plain, tangent = (numba_stepper(problem, t) for t in (False, True))
    for step in (factor * problem.step for factor in STEP_FACTORS):
        yield f"{step:.2g}", at_step(plain, step), at_step(tangent, step)


def follow(
    problem: Problem, advance: Advance, parameters: Doubles, ends: Doubles, with_tangent: bool
) -> Doubles:
    """Benettin's method on points that are sorted by their ends. Gives the exponents."""
    count, exponents = len(problem.start()), np.zeros(len(ends))
    for first in range(0, len(ends), LANES):
        block = slice(first, first + LANES)
        state = np.ones((count * (1 + with_tangent), LANES))
        state[:count] = problem.start()[:, None]
        legs, values = LEGS if with_tangent else 1, parameters[block].T.copy()
        for leg in range(legs):
            advance(values, state, ends[block] * leg / legs, ends[block] * (leg + 1) / legs)
            if with_tangent:
                length = np.abs(state[count:]).max(axis=0)
                state[count:] /= length
                exponents[block] += (leg >= 2) * np.log(length) * LEGS / (LEGS - 2) / ends[block]
    return exponents


def sample_of(instances: NDArray[np.intp], ends: Doubles) -> NDArray[np.intp]:
    """Whole blocks of points with like ends, spread evenly from the shortest to the longest."""
    blocks = instances[np.argsort(ends[instances])][len(instances) % LANES :].reshape(-1, LANES)
    wanted = min(SAMPLE // LANES, len(blocks))
    return np.asarray(
        blocks[((np.arange(wanted) + 0.5) * len(blocks) / wanted).astype(int)].ravel()
    )


def time_peer(
    problem: Problem, variants: Iterator[Variant], run: Run, repeats: int
) -> tuple[float, str]:
    """The seconds for the whole map, in proportion to the time followed, and the setting."""
    ends, grid = run.stored["decision_time"], problem.grid()
    is_chaos = run.stored["outcome"] == "chaos"
    chaotic, others = (sample_of(np.flatnonzero(kind), ends) for kind in (is_chaos, ~is_chaos))
    for setting, plain, tangent in variants:
        with np.errstate(all="ignore"):
            found = follow(problem, tangent, grid[chaotic], ends[chaotic], True)
        errors = np.nan_to_num(found / run.stored["lyapunov"][chaotic] - 1, nan=1)
        if abs(np.median(errors)) <= BIAS and np.quantile(np.abs(errors), 0.9) <= SCATTER:
            seconds = 0.0
            for advance, part, kind in [(tangent, chaotic, is_chaos), (plain, others, ~is_chaos)]:
                arguments = (problem, advance, grid[part], ends[part], advance is tangent)
                taken = seconds_of(lambda given=arguments: follow(*given), repeats)  # type: ignore[misc]
                seconds += taken * ends[kind].sum() / ends[part].sum()
            return seconds, setting
    return math.inf, "none is right"


def race(problem: Problem, settings: Settings) -> list[str]:
    run = Run(problem.sweep(), settings.folder)
    ours = run.seconds(settings.repeats)
    in_logs = [False, True] if isinstance(problem.source, str) else [False]
    peers = [
        min(
            time_peer(problem, heyoka_variants(problem, logs), run, settings.repeats)
            for logs in in_logs
        ),
        time_peer(problem, numba_variants(problem), run, settings.repeats),
    ]
    cells = [f"{figure(1e6 * seconds / problem.count)} ({setting})" for seconds, setting in peers]
    return [problem.name.partition("/")[2], figure(1e6 * ours / problem.count), *cells]


def contest(settings: Settings) -> Table:
    header = ["Map", "ecosweep", "heyoka (tolerance)", "numba (step)"]
    sized = [replace(p, side=max(16, round(p.side * settings.scale))) for p in CHAOS]
    return Table("Chaos: µs an instance", header, [race(p, settings) for p in sized])
