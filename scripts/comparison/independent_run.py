"""A long run of a model by SciPy's LSODA or VODE, which share nothing with ecosweep."""

import ast
import math
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import ode

FUNCTIONS = {name: getattr(math, name) for name in ("exp", "log", "log10", "sqrt", "pi")}
FUNCTIONS |= {name: getattr(math, name) for name in ("sin", "cos", "tan", "tanh", "sinh", "cosh")}
FUNCTIONS |= {"ln": math.log, "abs": abs, "min": min, "max": max, "pow": math.pow}
ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.operator, ast.unaryop, ast.Load)
SAMPLES = 200  # in each window of time
FIRST_TIME, LAST_TIME = 1e-3, 1e13
GROWTH = 2  # of the time, from one window to the next
LARGEST_VALUE = 1e60

Numbers = NDArray[np.float64]
Rates = Callable[[Numbers, float], list[float]]


@dataclass
class Run:
    """For each window of time (the rows) and each variable. It ends early if it fails."""

    times: Numbers
    low: Numbers
    high: Numbers
    end: Numbers


def as_python(expression: object) -> str:
    """Only arithmetic is let through, since the text will be run."""
    text = re.sub(r"\b(?=[A-Za-z_])(?<!\.)", "v_", str(expression).replace("^", "**"))
    tree = ast.parse(text, mode="eval").body
    for node in ast.walk(tree):
        is_number = isinstance(node, ast.Constant) and isinstance(node.value, int | float)
        if not is_number and not isinstance(node, ARITHMETIC):
            raise ValueError(f"'{expression}' is more than arithmetic")
    return ast.unparse(tree)


def compile_rates(sweep: dict[str, Any]) -> Rates:
    defined = {f"v_{name}": as_python(text) for name, text in sweep.get("define", {}).items()}
    uses = {name: set(re.findall(r"\w+", text)) & set(defined) for name, text in defined.items()}
    lines = [
        "def rates(state, v_t):",
        f"    {', '.join(map(as_python, sweep['equations']))}, = state.tolist()",
        *(
            f"    {as_python(name[2:])} = {defined[name]}"
            for name in TopologicalSorter(uses).static_order()
        ),
        f"    return [{', '.join(map(as_python, sweep['equations'].values()))}]",
    ]
    known = FUNCTIONS | {name: float(value) for name, value in sweep.get("parameters", {}).items()}
    scope: dict[str, Any] = {f"v_{name}": value for name, value in known.items()}
    exec("\n".join(lines), scope)
    rates: Rates = scope["rates"]
    return rates


def in_logarithms(rates: Rates) -> Rates:
    """For models in which every variable is a factor of its own rate, so that troughs are kept."""

    def growth_rates(logarithms: Numbers, time: float) -> list[float]:
        state = np.exp(np.clip(logarithms, -300, 200))
        return list(rates(state, time) / state)

    return growth_rates


def has_only_populations(rates: Rates, start: Numbers) -> bool:
    try:
        without = 1 - np.eye(start.size)
        return all(start > 0) and all(
            rates(start * row, 0)[at] == 0 for at, row in enumerate(without)
        )
    except (ArithmeticError, ValueError):
        return False


def follow(solver: Any, start: float, stop: float) -> Numbers | None:
    """The samples are uneven, so that they do not keep time with a cycle."""
    path = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for share in np.linspace(0, 1, SAMPLES)[1:] ** 1.1:
            path.append(solver.integrate(start + (stop - start) * share).copy())
            if not solver.successful() or math.isnan(path[-1][0]):
                return None
    return np.array(path)


def run(sweep: dict[str, Any], evaluations: int) -> Run:
    state = np.array([float(sweep["initial"][name]) for name in sweep["equations"]])
    rates = compile_rates(sweep)
    logarithmic = has_only_populations(rates, state)
    floor = 1e-9 if logarithmic else 1e-20 * (np.abs(state).max() or 1)
    if logarithmic:
        rates, state = in_logarithms(rates), np.log(state)

    def counted(time: float, values: Numbers) -> list[float]:
        nonlocal evaluations
        evaluations -= 1
        try:
            return (
                [*map(float, rates(values, time))] if evaluations > 0 else [math.nan] * values.size
            )
        except (ArithmeticError, TypeError, ValueError):
            return [math.nan] * values.size

    # LSODA is the faster on cycles, but can miss the stiffness of a network that is near rest.
    method = (
        {"name": "lsoda"}
        if logarithmic
        else {"name": "vode", "method": "bdf", "with_jacobian": True}
    )
    solver = ode(counted).set_integrator(**method, rtol=1e-9, atol=floor, nsteps=evaluations)
    solver.set_initial_value(state)
    windows = []
    start, stop = 0.0, FIRST_TIME
    while start < LAST_TIME:
        path = follow(solver, start, stop)
        if path is None:
            break
        values = np.exp(np.clip(path, -700, 700)) if logarithmic else path
        windows.append((stop, values.min(axis=0), values.max(axis=0), values[-1]))
        if np.abs(values[-1]).max() > LARGEST_VALUE:
            break
        start, stop = stop, stop * GROWTH
    return Run(*(np.array([window[part] for window in windows]) for part in range(4)))


def rests_falsely(sweep: dict[str, Any], run: Run) -> bool:
    """A solver can come to rest on a point that repels, if it loses a deep trough in its errors; or
    where a slow growth sinks below the rounding of the terms."""
    rates = compile_rates(sweep)
    state = run.end[-1]
    nudges = np.diag(1e-7 * np.abs(state) + 1e-12 * np.abs(state).max() + 1e-100)
    try:
        slopes = [np.subtract(rates(state + row, 0), rates(state, 0)) / row.sum() for row in nudges]
        eigenvalues = np.linalg.eigvals(slopes)
    except (ArithmeticError, ValueError):
        return False
    halfway = run.times[np.argmax(np.abs(run.end).max(axis=1) > np.abs(state).max() / 2)]
    rounding = np.finfo(float).eps * (np.abs(state) @ np.abs(slopes)).max()
    repels = eigenvalues.real.max() > 1e-6 * np.abs(eigenvalues).max()
    return bool(repels or rounding * halfway > 0.1 * np.abs(state).max())
