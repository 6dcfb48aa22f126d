"""The peers of jump_maps.py: loops as a careful user of numba or heyoka would write them."""

from collections.abc import Callable
from math import exp, log, sqrt
from typing import Any

import heyoka
import numba
import numpy as np
from numpy.typing import NDArray

Doubles = NDArray[np.float64]
# From two variables to their rates, in any kind of number.
Rates = Callable[[Any, Any], tuple[Any, Any]]
# From each instance's pulse and interval, and the number of pulses, to each variable's greatest
# size after the pulses of the last quarter.
Pulsed = Callable[[Doubles, Doubles, int], Doubles]

LANES = 64
HEYOKA_VECTORS = 4
FLUSHED = 1e-200  # smaller values are held here, since subnormal numbers are very slow


def pulsed_by_numba(rates: Rates, start: tuple[float, float], steps: int) -> Pulsed:
    """RK4 with so many steps to an interval. Instances are innermost, so LLVM vectorises them."""
    inlined = numba.njit(fastmath=True, inline="always", error_model="numpy")(rates)

    def advance(x: Doubles, y: Doubles, step: Doubles) -> None:
        for _ in range(steps):
            for i in range(len(x)):
                u, v, h = x[i], y[i], step[i]
                a, b = inlined(u, v)
                c, d = inlined(u + h / 2 * a, v + h / 2 * b)
                e, f = inlined(u + h / 2 * c, v + h / 2 * d)
                g, k = inlined(u + h * e, v + h * f)
                x[i] = u + h * (1 / 6) * (a + 2 * (c + e) + g)
                y[i] = v + h * (1 / 6) * (b + 2 * (d + f) + k)

    stepped = numba.njit(fastmath=True, error_model="numpy")(advance)

    def run(pulse: Doubles, interval: Doubles, pulses: int) -> Doubles:
        greatest = np.zeros((2, len(pulse)))
        for first in range(0, len(pulse), LANES):
            step = interval[first : first + LANES] / steps
            x, y = np.full(len(step), start[0]), np.full(len(step), start[1])
            for count in range(pulses):
                stepped(x, y, step)
                for i in range(len(step)):
                    x[i], y[i] = max(x[i] * (1 - pulse[first + i]), FLUSHED), max(y[i], FLUSHED)
                    if 4 * count >= 3 * pulses:
                        greatest[0, first + i] = max(greatest[0, first + i], x[i])
                        greatest[1, first + i] = max(greatest[1, first + i], y[i])
        return greatest

    compiled: Pulsed = numba.njit(fastmath=True, error_model="numpy")(run)
    return compiled


def pulsed_by_heyoka(rates: Rates, start: tuple[float, float], tolerance: float) -> Pulsed:
    """Batch mode, with time counted in intervals. Stopping at each pulse is faster than a terminal
    event, whose callback is Python's."""
    lanes = HEYOKA_VECTORS * heyoka.recommended_simd_size()
    variables = heyoka.make_vars("x", "y")
    system = [
        (v, heyoka.par[0] * rate) for v, rate in zip(variables, rates(*variables), strict=True)
    ]
    initial = np.repeat(np.array(start)[:, None], lanes, axis=1)
    integrator = heyoka.taylor_adaptive_batch(system, initial, tol=tolerance, fast_math=True)

    def run(pulse: Doubles, interval: Doubles, pulses: int) -> Doubles:
        state = integrator.state
        greatest = np.zeros((2, len(pulse) + lanes))
        for first in range(0, len(pulse), lanes):
            kept = 1 - np.resize(pulse[first : first + lanes], lanes)
            integrator.pars[0] = np.resize(interval[first : first + lanes], lanes)
            integrator.set_time(0.0)
            state[:] = initial
            own = greatest[:, first : first + lanes]
            for count in range(pulses):
                integrator.propagate_until(count + 1.0)
                state[0] *= kept
                if 4 * count >= 3 * pulses:
                    np.maximum(own, state, out=own)
        return greatest[:, : len(pulse)]

    return run


def host_parasitoid_exponents(r: Doubles, a: Doubles, transient: int, length: int) -> Doubles:
    """The largest Lyapunov exponent, with one logarithm for every 16 generations."""
    exponents = np.empty(len(r))
    for i in range(len(r)):
        host, parasitoid, u, v, growth = 0.4, 0.5, 1.0, 0.7, 0.0
        for count in range(-transient, length):
            escape = exp(-parasitoid)
            factor = exp(r[i] * (1 - host)) * escape
            if count >= 0:
                u, v = (
                    factor * ((1 - r[i] * host) * u - host * v),
                    a[i] * ((1 - escape) * u + host * escape * v),
                )
                if count % 16 == 15:
                    size = sqrt(u * u + v * v) + FLUSHED
                    u, v, growth = u / size, v / size, growth + log(size)
            host, parasitoid = host * factor, a[i] * host * (1 - escape)
        exponents[i] = growth / length
    return exponents


exponents_by_numba = numba.njit(fastmath=True, error_model="numpy")(host_parasitoid_exponents)
