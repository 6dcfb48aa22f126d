"""Telling attractors apart, on models whose attractors are known."""

import numpy as np
import pytest

from support import load, run_sweep

PLAIN = {"ECOSWEEP_VECTOR": "evaluator"}
BUDWORM = {"N": "r*N*(1 - N/K) - N^2/(1 + N^2)"}


def drawn(equations, ranges, draws=32, **entries):
    """`ranges` gives each start a number, or the ends of its range and perhaps its scale."""
    initial = {
        name: dict(zip(("from", "to", "scale"), ends, strict=False))
        if isinstance(ends, tuple)
        else ends
        for name, ends in ranges.items()
    }
    return {"equations": equations, "initial": initial, "sample": {"points": draws}, **entries}


def square(equations, half_width, points):
    axis = {"from": -half_width, "to": half_width, "points": points}
    return {"equations": equations, "initial": {"x": axis, "y": {**axis}}}


def budworm(r, capacity=10):
    return drawn(BUDWORM, {"N": (0.01, 30, "log")}, parameters={"r": r, "K": capacity})


def lorenz(rho, draws):
    equations = {"x": "10*(y - x)", "y": f"x*({rho} - z) - y", "z": "x*y - 8*z/3"}
    return drawn(equations, {"x": (-15, 15), "y": (-15, 15), "z": (5, 40)}, draws)


RINGS = "(-(s - 0.5)*(s - 1.5)*(s - 3))"
PLANE = {"x": (-2, 2), "y": (-2, 2)}
LOTKA_VOLTERRA = {"x": "x*(1 - y)", "y": "y*(x - 1)"}
CIRCLES = {
    "x": "x*(1 - x^2 - y^2) - y",
    "y": "y*(1 - x^2 - y^2) + x",
    "u": "u*(1 - u^2 - v^2) - sqrt(2)*v",
    "v": "v*(1 - u^2 - v^2) + sqrt(2)*u",
}
TURNS = {
    "x": "x*(1 - x - 0.8*y - 1.4*z)",
    "y": "y*(1 - y - 0.8*z - 1.4*x)",
    "z": "z*(1 - z - 0.8*x - 1.4*y)",
}

# From closed forms, unless a source is named.
CASES = {
    "refuge or outbreak": (2, budworm(0.45)),
    "outbreak only": (1, budworm(0.7)),
    "the same in other units": (
        2,
        drawn(
            {"N": "1e-9*(0.45*N*(1 - N/1e-11) - 1e-12*N^2/(1e-24 + N^2))"},
            {"N": (1e-14, 3e-11, "log")},
        ),
    ),
    "starts on a grid": (4, square({"x": "x - x^3", "y": "y - y^3"}, 2, 6)),
    "equilibria near a cusp": (
        2,
        drawn({"x": "-x*(x - 1)*(x - 1.001)*(x - 1.002)"}, {"x": (0.5, 1.6)}),
    ),
    "each start in a well of its own": (10, drawn({"x": "sin(x)"}, {"x": (0.1, 62.7)}, 16)),
    "a triple root, found only roughly": (
        1,
        drawn({"x": "1 - 3*x + 3*x^2 - x^3"}, {"x": (0.5, 1.6)}),
    ),
    "a slow approach to zero": (1, drawn({"x": "-x^3", "y": "1 - y"}, {"x": (-1, 1.6), "y": 0.3})),
    "a limit that is zero but for rounding": (
        1,
        drawn({"x": "0.3 - x*x", "y": "x*x - 0.3 - y"}, {"x": (0.1, 2), "y": (-1, 1)}),
    ),
    "an epidemic's line of ends": (
        1,
        drawn(
            {"S": "-2*S*I", "I": "2*S*I - I", "R": "I"}, {"S": (0.2, 1), "I": (0.01, 0.1), "R": 0}
        ),
    ),
    "a line through zero": (1, square({"x": "y - x", "y": "x - y"}, 1, 5)),
    "two cycles of one period": (
        2,
        drawn({"x": f"x*{RINGS} - y", "y": f"y*{RINGS} + x"}, PLANE, define={"s": "x^2 + y^2"}),
    ),
    "one cycle at every phase": (1, drawn({"x": "y", "y": "5*(1 - x^2)*y - x"}, PLANE)),
    "neutral cycles": (1, drawn(LOTKA_VOLTERRA, {"x": (0.2, 2), "y": (0.2, 2)})),
    # Ueda's five motions at k = 0.08 and B = 0.2: Thompson and Stewart 1986, chapter 1.
    "forced subharmonics": (
        5,
        drawn({"x": "y", "y": "-0.08*y - x^3 + 0.2*cos(t)"}, {"x": (-1.5, 1.5), "y": (-1, 1)}, 128),
    ),
    "twin tori": (
        2,
        drawn({**CIRCLES, "w": "w - w^3"}, dict.fromkeys("xyuvw", (-1, 1)), 4),
    ),
    "one heteroclinic cycle": (1, drawn(TURNS, dict.fromkeys("xyz", (0.1, 1)), 4)),
    "rest or blow-up": (
        2,
        drawn({"x": "x*(x - 1)", "y": "1 - y + x/(1 + x)"}, {"x": (0.1, 2), "y": (0.1, 3)}),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_count(case):
    expected, sweep = CASES[case]
    result = load(run_sweep(sweep, threads=1, env=PLAIN))
    assert result.attractors == expected
    assert set(result.attractor.values.flat) == set(range(1, expected + 1))


def test_chaos_is_one_attractor():
    assert load(run_sweep(lorenz(28, 32), threads=1)).attractors == 1


def test_numbers_go_by_means_with_ties_and_then_by_maxima():
    corners = load(run_sweep(CASES["starts on a grid"][1], threads=1, env=PLAIN))
    assert (corners.attractor == 1 + 2 * (corners.initial_x > 0) + (corners.initial_y > 0)).all()
    rings = load(run_sweep(CASES["two cycles of one period"][1], threads=1, env=PLAIN))
    assert (rings.attractor == 1 + (rings.initial_x**2 + rings.initial_y**2 > 1.5)).all()


def test_a_failed_start_has_no_number():
    sweep = {"equations": {"x": "-log(x)"}, "initial": {"x": [-1, 0.5, 2]}}
    result = load(run_sweep(sweep, threads=1, env=PLAIN))
    assert (result.attractor.values.tolist(), result.attractors) == ([0, 1, 1], 1)


def positive_roots(r, capacity):
    """Of r (1 - N/K)(1 + N^2) = N, the budworm's equilibria other than zero."""
    roots = np.roots([-r / capacity, r, -r / capacity - 1, r])
    return np.sort(roots[roots.imag == 0].real)


def test_a_budworm_map_follows_the_closed_rule():
    sweep = budworm({"from": 0.1, "to": 0.8, "points": 12}, {"from": 2, "to": 25, "points": 10})
    result = load(run_sweep({**sweep, "output": {"equilibria": True}}, threads=1, env=PLAIN))
    roots = np.array(
        [[len(positive_roots(r, K)) for K in result.K.values] for r in result.r.values]
    )
    assert set(roots.flat) == {1, 3}
    np.testing.assert_array_equal(result.attractors, (roots + 1) // 2)
    np.testing.assert_array_equal(result.stable_equilibria, (roots + 1) // 2)
    np.testing.assert_array_equal(result.equilibria, roots + 1)
