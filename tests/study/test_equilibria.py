"""`equilibria` against closed forms, and against linear algebra done apart from the program."""

import itertools

import numpy as np
import pytest
from studying import assert_same_points, equilibria, kinds, own_model, settings, states

from support import ecosweep

COMPETITOR = "prey-predator-competitor"


def lotka_volterra(growth, effects, units):
    """N′ = N·(growth − effects·N), with each species counted in its own unit."""
    equations = {
        f"N{i}": f"{growth[i]}*N{i}"
        + "".join(f" - ({effect / units[j]})*N{j}*N{i}" for j, effect in enumerate(row))
        for i, row in enumerate(effects)
    }
    return own_model(equations, {f"N{i}": 1 for i in range(len(growth))})


def subset_solutions(growth, effects):
    for present in map(np.array, itertools.product([False, True], repeat=len(growth))):
        point = np.zeros(len(growth))
        point[present] = np.linalg.solve(effects[np.ix_(present, present)], growth[present])
        yield point


def cover_equilibria(a1, a2, a11, a12, a21, a22, k0, k1):
    m, rho = 1 - k1, a2 - k0 * a21
    p, q = a1 * a22 - a12 * m * (a2 - 2 * k0 * a21), a11 * a22 + a12 * a21 * m**2
    square = p**2 + 4 * q * k0 * a12 * rho
    roots = [(p + sign * np.sqrt(square)) / (2 * q) for sign in (-1, 1) if square > 0]
    return [[0, 0], [a1 / a11, 0]] + [[prey, (rho + a21 * m * prey) / a22] for prey in roots]


def test_default_competitor_has_six_points():
    found = equilibria(COMPETITOR)
    assert found["complete"] is True
    assert [stability for stability, _ in kinds(found)] == ["unstable"] * 5 + ["stable"]
    effects = [[0.1, 0.3, 0.01], [-0.3, 0.2, 0.2], [0.01, 0.2, 0.2]]
    np.testing.assert_allclose(states(found)[-1], np.linalg.solve(effects, [1.5, 2.65, 3.45]))

    everything = equilibria(COMPETITOR, "--all")["equilibria"]
    assert everything[:6] == found["equilibria"]
    assert [point["feasible"] for point in everything[6:]] == [False]


def test_competitor_has_eight_points_where_all_are_feasible():
    weak = {f"a{i}{j}": 1 if i == j else 0.1 for i in (1, 2, 3) for j in (1, 2, 3)}
    found = equilibria(COMPETITOR, *settings(weak))
    effects = np.array([[1, 0.1, 0.1], [-0.1, 1, 0.1], [0.1, 0.1, 1]])
    assert found["complete"] is True
    assert_same_points(states(found), list(subset_solutions(np.array([1.5, 2.65, 3.45]), effects)))


@pytest.mark.parametrize("size", [2, 3, 5, 8])
def test_random_lotka_volterra_in_any_units(size):
    random = np.random.default_rng(size)
    growth, effects = random.normal(1, 1, size), random.normal(0, 0.4, (size, size)) + np.eye(size)
    units = 10 ** random.uniform(-12, 12, size)
    found = equilibria(lotka_volterra(growth, effects, units), "--all")
    points = np.array(states(found)) / units
    assert found["complete"] is True
    assert_same_points(points, list(subset_solutions(growth, effects)))
    for point, listed in zip(points, found["equilibria"], strict=True):
        exact = np.linalg.eigvals(np.diag(growth - effects @ point) - point[:, None] * effects)
        values = [complex(*pair) for pair in listed["eigenvalues"]]
        np.testing.assert_allclose(np.sort_complex(values), np.sort_complex(exact), rtol=1e-7)
        assert listed["stability"] == ("stable" if exact.real.max() < 0 else "unstable")
        assert listed["feasible"] == (point.min() >= 0)


def test_many_species_give_the_attractor_and_admit_the_rest():
    random = np.random.default_rng(1)
    growth, effects = random.uniform(0.2, 1, 24), random.uniform(0, 0.15, (24, 24)) + np.eye(24)
    found = equilibria(lotka_volterra(growth, effects, np.ones(24)))
    (stable,) = (point for point in found["equilibria"] if point["stability"] == "stable")
    state = np.array(list(stable["state"].values()))
    assert found["complete"] is False
    assert 2 < np.count_nonzero(state) < 23
    np.testing.assert_allclose(state * (growth - effects @ state), 0, atol=1e-14)


def test_prey_cover_with_four_points():
    given = {"a1": 1, "a2": 3, "a12": 8, "k0": 4}
    found = equilibria("prey-cover", *settings(given))
    assert_same_points(states(found), cover_equilibria(a11=1, a21=1, a22=1, k1=0.5, **given))
    assert [kind == "saddle" for _, kind in kinds(found)] == [True, False, True, False]
    assert found["complete"] is False


def test_prey_cover_on_random_draws():
    random = np.random.default_rng(3)
    for _ in range(40):
        names = ["a1", "a2", "a11", "a12", "a21", "a22", "k0"]
        drawn = {name: 10 ** random.uniform(-1, 1) for name in names} | {"k1": random.uniform(0, 1)}
        drawn["a2"] *= random.choice([1, 1, -1])
        found = equilibria("prey-cover", "--all", *settings(drawn))
        assert_same_points(states(found), cover_equilibria(**drawn))
        feasible = [point["feasible"] for point in found["equilibria"]]
        assert feasible == [min(state) >= 0 for state in states(found)]


@pytest.mark.parametrize("start", [1e-6, 1, 1e13])
def test_nonlinear_roots_far_from_the_start(start):
    found = equilibria(own_model({"x": "1e-9*x*(x/1e7 - 1)*(1 - x/1e12)"}, {"x": start}))
    assert_same_points(states(found), [[0], [1e7], [1e12]])
    assert [stability for stability, _ in kinds(found)] == ["stable", "unstable", "stable"]


def test_point_without_a_jacobian_is_singular():
    found = equilibria("ratio-dependent", *settings({"c": 1, "r": 0.1}))
    assert_same_points(states(found), [[0, 0], [0.9, 0], [0.5, 0.5]])
    assert found["equilibria"][0]["stability"] == "singular"
    assert found["equilibria"][0]["eigenvalues"] == []


@pytest.mark.parametrize(
    ("equations", "points", "expected"),
    [
        ({"x": "x*(1 - y)", "y": "y*(x - 1)"}, [[0, 0], [1, 1]], ["saddle", "centre"]),
        ({"x": "y", "y": "x - x^3 - y"}, [[-1, 0], [0, 0], [1, 0]], ["spiral", "saddle", "spiral"]),
        ({"x": "1 + x^2*y - 3*x", "y": "2*x - x^2*y"}, [[1, 2]], ["centre"]),
        ({"x": "x^2 - 2*x + 1", "y": "x - y"}, [[1, 1]], ["degenerate"]),
        ({"x": "1 - x^2", "y": "-y"}, [[-1, 0], [1, 0]], ["saddle", "node"]),
        ({"x": "1 - x - abs(x - 1)/2"}, [[1]], ["singular"]),
        ({"x": "1 - x - (x - 1)*abs(x - 1)"}, [[1]], ["node"]),
        ({"x": "x*exp(-x)"}, [[0]], ["node"]),
        ({"x": "x*(x/(1 + x) - 1)"}, [[0]], ["node"]),
        ({"x": "1 + x^2"}, [], []),
    ],
)
def test_types(equations, points, expected):
    found = equilibria(own_model(equations, dict.fromkeys(equations, 0.7)))
    assert_same_points(states(found), points, rtol=1e-7)
    assert [kind for _, kind in kinds(found)] == expected


def test_threshold_merges_two_points_into_one_neutral_point():
    found = equilibria("prey-predator", *settings({"a1": 0.3, "a2": 0.1, "a12": 3}))
    assert_same_points(states(found), [[0, 0], [0.3, 0], [0, 0.1]])
    assert kinds(found)[-1] == ("neutral", "degenerate")
    assert found["complete"] is True


def test_slow_approach_to_a_singular_point_is_no_point_of_its_own():
    found = equilibria("ratio-dependent", *settings({"b": 0.4, "c": 1, "r": 0.8}))
    assert_same_points(states(found), [[0, 0], [0.2, 0]])


def test_line_is_shown_by_the_point_that_the_start_reaches():
    found = equilibria("food-chain", "--set", "d3=1")
    golden = (1 + np.sqrt(5)) / 2
    assert kinds(found)[-1] == ("neutral", "line")
    np.testing.assert_allclose(states(found)[-1], [golden, 1, 1 / golden], rtol=1e-5)
    assert found["complete"] is False


def test_line_of_double_roots_is_one_entry():
    equations = {"a": "-0.04*a + 1e4*b*c", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"}
    found = equilibria(own_model(equations, {"a": 1, "b": 0, "c": 0}))
    assert kinds(found) == [("neutral", "line")]


def test_forced_model_lists_what_rests_at_all_times():
    found = equilibria("seasonal-prey-predator")
    assert_same_points(states(found), [[0, 0], [1, 0]])
    invasion = 4 * np.pi / np.sqrt(1.25**2 - 0.05**2) - 2 * np.pi
    assert found["equilibria"][1]["eigenvalues"][0] == pytest.approx([invasion, 0], rel=1e-9)
    assert len(states(equilibria("seasonal-prey-predator", "--set", "eps=0"))) == 3


def test_table():
    lines = ecosweep("equilibria", "prey-predator", "--set", "a2=2").stdout.splitlines()
    assert lines[0].split() == ["#", "N1", "N2", "stability", "type", "eigenvalues"]
    assert lines[3].split() == ["3", "0", "2", "stable", "node", "-1,", "-2"]
    assert "complete" in lines[5]
    assert "--all" in lines[6]
