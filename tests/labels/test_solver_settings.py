"""Fixed steps and end times, the reasons for giving up, and the stored checks of the path."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from labelling import FAILED, MODELS, UNDECIDED, check, run_points, settles

START = np.array([1, 0.5])  # of the built-in prey-predator model


def prey_predator(_, state):
    prey, predator = state
    return np.array([prey * (1 - prey - predator), predator * (0.5 + prey - predator)])


def duffing(time, state):
    x, v = state
    return np.array([v, x - x**3 - 0.3 * v + 0.5 * np.cos(1.2 * time)])


PROBLEMS = {
    "populations": ("prey-predator", prey_predator, START),
    "forced": (str(MODELS / "duffing.yaml"), duffing, np.array([1.0, 0.0])),
}


def runge_kutta(rates, state, step, end):
    """Classical RK4, with the last step shortened to stop at the end."""
    for time in step * np.arange(np.ceil(end / step - 1e-9)):
        size = min(step, end - time)
        first = rates(time, state)
        second = rates(time + size / 2, state + size / 2 * first)
        third = rates(time + size / 2, state + size / 2 * second)
        fourth = rates(time + size, state + size * third)
        state = state + size / 6 * (first + 2 * second + 2 * third + fourth)
    return state


def exact(rates, start, end):
    return solve_ivp(rates, (0, end), start, "DOP853", rtol=1e-13, atol=1e-15).y[:, -1]


def stored(model, **solver):
    (point,) = run_points({"model": model, "solver": solver})
    return point.stored


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("step", "end", "steps"),
    [(0.005, 3, 600), (0.1, 1, 10), (0.03, 1, 34), (0.001, 12.0005, 12001)],
)
def test_fixed_step_is_classical_runge_kutta(problem, step, end, steps):
    model, rates, start = PROBLEMS[problem]
    found = stored(model, step=step, end_time=end)
    assert found["state"] == pytest.approx(runge_kutta(rates, start, step, end), rel=1e-11)
    assert found["steps"] == steps


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("tolerance", [1e-7, 1e-11])
def test_end_time_gives_the_state_then(problem, tolerance):
    """By t = 12 the prey and predator are plainly settling, but are not yet at their limit."""
    model, rates, start = PROBLEMS[problem]
    found = stored(model, end_time=12, tolerance=tolerance)
    assert found["state"] == pytest.approx(exact(rates, start, 12), abs=300 * tolerance)


def test_a_long_run_of_fine_steps_is_named_from_its_end():
    sweep = {"model": "rosenzweig-macarthur", "parameters": {"K": [0.5, 2, 4, 6]}}
    expected = run_points(sweep | {"solver": {"tolerance": 1e-11}})
    found = run_points(sweep | {"solver": {"step": 0.01, "end_time": 2000}})
    for fixed, controlled in zip(found, expected, strict=True):
        assert (fixed.outcome, fixed.stored["steps"]) == (controlled.outcome, 200_000)
        for name in ("survives", "period", "minimum", "maximum"):
            wanted = pytest.approx(controlled.stored[name], rel=1e-3, nan_ok=True)
            assert fixed.stored[name] == wanted


def test_fixed_step_alone_stops_on_evidence():
    check({"model": "prey-predator", "solver": {"step": 0.01}}, settles(0.25, 0.75))


GIVING_UP = {
    "still_moving": ("prey-predator-competitor", {"max_steps": 3}),
    "still_oscillating": (str(MODELS / "lorenz.yaml"), {"max_steps": 5000}),
    "end_time": ("hastings-powell", {"end_time": 5}),
}


@pytest.mark.parametrize("reason", GIVING_UP)
def test_reason_for_a_spent_budget(reason):
    model, solver = GIVING_UP[reason]
    check({"model": model, "solver": solver}, UNDECIDED.having(reason=reason))


def test_growth_that_may_yet_stop_is_not_unbounded():
    check(
        """
        equations: {x: x*(1 - y), y: y*(x/K - 1 - y)}
        parameters: {K: 1e200}
        initial: {x: 1, y: 0.001}
        solver: {max_steps: 100}
        """,
        UNDECIDED.having(reason="still_growing"),
    )


def test_step_too_large():
    sweep = {"model": "rosenzweig-macarthur", "solver": {"step": 5}}
    check(sweep, [label.having(reason="step_too_large") for label in (FAILED, UNDECIDED)])


def test_failures_do_not_stop_the_sweep():
    """x tends to a, and the root has no value once x is negative."""

    def rule(a, initial_x):
        if initial_x < 0:
            return FAILED.having(reason="not_finite_at_start")
        if a < 0:
            return FAILED.having(reason="singularity")
        return settles(4, 2).having(reason="none")

    check(
        """
        equations: {x: a - x, y: sqrt(x) - y}
        parameters: {a: [-1, 4]}
        initial: {x: [-1, 1], y: 1}
        """,
        rule,
    )


def test_pole_reached_in_finite_time():
    """x = 1 + sqrt(1 - 2t) ends at t = 1/2, though it stays bounded."""
    check("{equations: {x: 1/(1 - x)}, initial: {x: 2}}", FAILED.having(reason="singularity"))


def series(terms):
    """The Taylor polynomials of the prey and the predator about the start."""
    prey, predator = (np.polynomial.Polynomial([value]) for value in START)
    for degree in range(1, terms):
        rates = prey * (1 - prey - predator), predator * (0.5 + prey - predator)
        prey, predator = (
            rate.integ(k=value).cutdeg(degree) for rate, value in zip(rates, START, strict=True)
        )
    return prey, predator


def four_stages(time):
    """The recursive approximation in closed form. Complex times give its derivative."""
    rates = np.array([1, 0.5])
    prey, predator = START * (np.exp(rates * time) - 1) / rates
    return START * np.exp(rates * time) * np.array([1 - prey - predator, 1 + prey - predator])


def defect(step, value, slope):
    return np.max(step * np.abs(slope - prey_predator(step, value)) / value)


@pytest.mark.parametrize("step", [0.05, 0.1])
def test_series_checks_over_one_step(step):
    """Both figures must come from one series, whose length is the program's choice."""
    found = stored("prey-predator", step=step, end_time=step)
    stepped = runge_kutta(prey_predator, START, step, step)
    candidates = []
    for terms in range(5, 13):
        value = np.array([part(step) for part in series(terms)])
        slope = np.array([part.deriv()(step) for part in series(terms)])
        figures = np.max(np.abs(value / stepped - 1)), defect(step, value, slope)
        candidates.append(pytest.approx(figures, rel=0.15, abs=1e-15))
    assert (found["hpm_gap"], found["hpm_residual"]) in candidates


def test_series_gap_follows_the_tolerance():
    gaps = {
        tolerance: stored("rosenzweig-macarthur", tolerance=tolerance)["hpm_gap"]
        for tolerance in (1e-6, 1e-10)
    }
    assert all(1e-4 * tolerance < gap < 100 * tolerance for tolerance, gap in gaps.items()), gaps


@pytest.mark.parametrize("step", [0.001, 0.02])
def test_recursive_checks(step):
    def error(time):
        return np.max(np.abs(four_stages(time) / exact(prey_predator, START, time) - 1))

    found = stored("prey-predator", step=step, end_time=1)
    residual = defect(step, four_stages(step), four_stages(step + 1e-20j).imag / 1e-20)
    horizon = brentq(lambda time: error(time) - 0.01, 0.01, 0.5)
    assert found["recursive_residual"] == pytest.approx(residual, rel=0.05)
    assert found["recursive_horizon"] == pytest.approx(horizon, rel=0.05)


@pytest.mark.parametrize("method", ["auto", "rk4", "hpm", "stiff"])
def test_each_method_finds_the_same_outcomes(method):
    sweep = {"model": "rosenzweig-macarthur", "parameters": {"K": [0.5, 2, 4, 6]}}
    expected = run_points(sweep | {"solver": {"tolerance": 1e-11}})
    found = run_points(sweep | {"solver": {"method": method}})
    for point, reference in zip(found, expected, strict=True):
        assert point.outcome == reference.outcome
        for name in ("survives", "period", "minimum", "maximum"):
            wanted = pytest.approx(reference.stored[name], rel=1e-3, nan_ok=True)
            assert point.stored[name] == wanted
        assert method == "stiff" or 0 < point.stored["hpm_gap"] <= 1e-7


def test_the_series_reaches_an_end_time_in_fewer_steps():
    model, rates, start = PROBLEMS["populations"]
    found = {m: stored(model, method=m, end_time=40, tolerance=1e-10) for m in ("auto", "rk4")}
    assert found["auto"]["state"] == pytest.approx(exact(rates, start, 40), rel=1e-9)
    assert found["auto"]["steps"] < found["rk4"]["steps"] / 5
    assert 0 < found["auto"]["hpm_gap"] <= 1e-10


def test_a_fixed_step_of_the_series():
    model, rates, start = PROBLEMS["populations"]
    found = stored(model, method="hpm", step=0.25, end_time=5)
    assert found["state"] == pytest.approx(exact(rates, start, 5), rel=1e-10)
    assert found["steps"] == 20


def test_the_series_passes_a_kink_and_gives_way_at_a_root_of_zero():
    model = {"equations": {"x": "1", "y": "abs(x - 1) + a*x^1.5"}, "initial": {"y": 0}}
    solver = {"method": "hpm", "end_time": 4}
    grid = {"parameters": {"a": 1}, "initial": {"x": [0, 0.25], "y": 0}}
    for point, x in zip(run_points(model | grid | {"solver": solver}), (0, 0.25), strict=True):
        area = (1 - x) ** 2 / 2 + (x + 3) ** 2 / 2 + ((x + 4) ** 2.5 - x**2.5) / 2.5
        assert point.stored["state"] == pytest.approx([x + 4, area], rel=1e-6)


def test_rest_that_comes_while_the_watch_is_paused():
    """Lorenz's transient chaos ends in a spiral, which by the end is within the steps' error."""
    sweep = {"model": str(MODELS / "lorenz.yaml"), "solver": {"end_time": 100, "tolerance": 1e-10}}
    grid = {"parameters": {"rho": 17.68254, "sigma": [9.08, 9.14, 9.2]}}
    points = run_points(sweep | grid | {"initial": {"x": 1, "y": 1, "z": 1}})
    assert [point.outcome for point in points] == ["equilibrium"] * 3
