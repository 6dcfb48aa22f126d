"""Each method against closed forms, published figures and its own order."""

import itertools

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from studying import (
    CASES,
    METHODS,
    columns,
    equilibria,
    gap_report,
    own_model,
    read_gap,
    settings,
    states,
    trace,
)

from support import ecosweep

COMPETITOR = "prey-predator-competitor"
CLASSIC_GRID = [
    {"a2": a2, "a22": a22, "a21": a21}
    for a2, a22, a21 in itertools.product(
        [-2, -1.5, -1, -0.5, 0.5, 1, 1.5, 2], [0.5, 1, 1.5, 2], [0.1, 1, 1.5]
    )
]


def largest_residual(path):
    return max(values.max() for name, values in path.items() if name.startswith("residual_"))


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
def test_reference_paths(method):
    cases = [case for case in CASES if case.get("path")]
    assert len(cases) > 130
    for case in cases:
        times = [point["t"] for point in case["path"]]
        path = trace(
            case["model"],
            f"--method {method} --end {max(times)} --every {min(times)}",
            *settings(case["parameters"], case["initial"], tolerance=1e-11),
        )
        names = list(path)[1 : 1 + len(case["initial"])]
        for point in case["path"]:
            row = list(path["t"]).index(point["t"])
            state = [path[name][row] for name in names]
            np.testing.assert_allclose(state, point["state"], rtol=1e-6, err_msg=case["id"])


def test_series_coefficients():
    series = trace("ratio-dependent", "--series")
    assert list(series) == ["degree", "x", "y"]
    expected = [0.5, -0.35, 0.194765625, -0.10728816731770834, 0.05999898548126221]
    np.testing.assert_allclose(series["x"], expected, rtol=1e-15)


def test_thirty_terms_of_a_known_series():
    series = trace(own_model({"x": "x^2"}, {"x": 2}), "--series --terms 30")
    np.testing.assert_allclose(series["x"], 2.0 ** np.arange(1, 31), rtol=1e-14)


def test_multistage_residual_by_number_of_terms():
    worst = {
        terms: largest_residual(
            trace("ratio-dependent", f"--method hpm --step 0.01 --end 10 --terms {terms}")
        )
        for terms in (5, 7, 8)
    }
    assert f"{worst[5]:.3e}" == "1.684e-09"
    assert worst[7] > 1e-15 > worst[8]


def test_single_stage_residual_grows():
    path = trace("ratio-dependent", "--method hpm-single --terms 5 --end 12 --every 0.001")
    assert f"{path['residual_x'][1000]:.5f}" == "0.11346"
    assert f"{path['residual_x'][5000]:.2f}" == "788.39"
    assert f"{path['t'][np.argmax(path['residual_x'] > 1e6)]:.2f}" == "11.77"


def test_recursive_equals_its_closed_form_and_shows_its_stages():
    a1, a2, a11, a12, a21, a22 = values = 1.3, -0.4, 0.7, 1.1, 0.9, 0.6
    parameters = dict(zip(["a1", "a2", "a11", "a12", "a21", "a22"], values, strict=True))
    path = trace("prey-predator", "--stages --end 2 --every 0.1", *settings(parameters))
    t = path["t"]
    prey, predator = np.exp(a1 * t), 0.5 * np.exp(a2 * t)
    first, second = np.expm1(a1 * t) / a1, 0.5 * np.expm1(a2 * t) / a2
    expected = {
        "N1": prey * (1 - a11 * first - a12 * second),
        "N2": predator * (1 - a22 * second + a21 * first),
        "linear_N1": prey,
        "replenishment_N1": prey * (a11 * prey + a12 * predator),
        "correction_N1": prey * (a11 * first + a12 * second),
    }
    for name, column in expected.items():
        np.testing.assert_allclose(path[name], column, rtol=1e-9, err_msg=name)


def test_recursive_error_is_of_second_order():
    path = trace("prey-predator", "--method recursive --compare gsl --end 0.002 --every 0.001")
    _, short, long = path["N1"] - path["gsl_N1"]
    assert long / short == pytest.approx(4, rel=0.01)


def test_recursive_holds_only_briefly_on_the_classic_grid():
    horizons, turns = [], []
    for parameters in CLASSIC_GRID:
        options = "--method recursive --compare rk4 --end 0.7 --every 0.005"
        done = ecosweep("trace", "prey-predator", *options.split(), *settings(parameters))
        path = columns(done.stdout)
        horizons.append(read_gap(done.stderr)[1])
        turns.append(path["t"][path["N1"] < 0][0])
    assert (f"{min(horizons):.3f}", f"{max(horizons):.3f}") == ("0.066", "0.077")
    assert f"{max(turns):.1f}" == "0.6"


def test_linearisation_gap_is_quadratic_in_the_offset():
    options = "--method linear --compare gsl --end 20 --every 0.005"
    centre = np.array(states(equilibria(COMPETITOR))[-1])
    offset = np.array([10, 8, 25]) - centre
    gap, _ = gap_report(COMPETITOR, options)
    assert f"{gap:.3f}" == "3.475"
    assert f"{gap / np.abs(offset).max():.0%}" == "30%"
    assert f"{trace(COMPETITOR, options)['N1'].min():.2f}" == "-1.58"
    near = dict(zip(["N1", "N2", "N3"], centre + 0.01 * offset, strict=True))
    assert f"{gap_report(COMPETITOR, options, *settings(initial=near))[0]:.1e}" == "9.2e-04"


def test_linear_about_a_chosen_saddle():
    path = trace("prey-predator", "--method linear --about 2 --end 1 --every 1")
    offset = expm(np.array([[-1, -1], [0, 1.5]])) @ [0, 0.5]
    np.testing.assert_allclose([path["N1"][1], path["N2"][1]], [1 + offset[0], offset[1]], 1e-9)


@pytest.mark.parametrize(("start", "limit"), [(0.2, 0), (0.4, 1)])
def test_linear_is_about_the_start_s_own_limit(start, limit):
    path = trace(own_model({"x": "x*(x - 0.3)*(1 - x)"}, {"x": start}), "--method linear --end 200")
    assert path["x"][-1] == pytest.approx(limit, abs=1e-12)


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
def test_gompertz_chain_follows_its_exact_solution(method):
    path = trace(
        "gompertz-chain", f"--method {method} --end 20 --every 1", *settings(tolerance=1e-12)
    )
    rates = np.array([[0, -1, 0, 1], [1, -0.5, -1, -0.5], [0, 1, 0, -0.5], [0, 0, 0, 0]])
    start = [*np.log([2, 1.5, 0.5]), 1]
    exact = np.exp([(expm(rates * t) @ start)[:3] for t in path["t"]])
    np.testing.assert_allclose(np.transpose([path["N1"], path["N2"], path["N3"]]), exact, 1e-8)


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
@pytest.mark.parametrize(
    ("model", "end"),
    [
        ("food-chain", 20),
        ("gompertz-chain", 50),
        ("one-prey-two-predators", 600),  # by then the loser is far below the range of doubles
        ("two-prey-one-predator", 300),
    ],
)
def test_conserved_quantities_hold(model, end, method):
    options = f"--method {method} --end {end} --show conserved"
    conserved = trace(model, options, *settings(tolerance=1e-11))["conserved"]
    np.testing.assert_allclose(conserved, conserved[0], rtol=1e-6, atol=1e-7)


def test_fixed_step_rk4_is_the_textbook_method():
    path = trace(own_model({"x": "-x"}, {"x": 1}), "--step 0.5 --end 5")
    h = 0.5
    factor = 1 - h + h**2 / 2 - h**3 / 6 + h**4 / 24
    np.testing.assert_allclose(path["x"], factor ** np.arange(11), rtol=1e-14)
    np.testing.assert_allclose(path["residual_x"][1:], path["x"][:-1] * h**4 / 24, rtol=1e-11)


def test_rk4_error_and_residual_are_of_fourth_order():
    coarse, fine = (
        trace("seasonal-prey-predator", f"--step {step} --every 0.05 --end 0.5 --compare gsl")
        for step in (0.005, 0.0025)
    )
    error = (coarse["x"] - coarse["gsl_x"])[-1] / (fine["x"] - fine["gsl_x"])[-1]
    assert error == pytest.approx(16, rel=0.15)
    assert largest_residual(coarse) / largest_residual(fine) == pytest.approx(16, rel=0.15)


@pytest.mark.parametrize("method", ["hpm-single", "recursive", "linear"])
def test_residual_is_the_defect_of_the_printed_path(method):
    path = trace("prey-predator", f"--method {method} --end 1 --every 0.001")
    prey, predator = path["N1"], path["N2"]
    defect = np.gradient(prey, path["t"], edge_order=2) - prey * (1 - prey - predator)
    np.testing.assert_allclose(path["residual_N1"], np.abs(defect), atol=1e-4)


def test_gsl_residual_follows_the_tolerance():
    loose, tight = (
        largest_residual(
            trace("may-leonard", "--method gsl --every 20", *settings(tolerance=value))
        )
        for value in (1e-2, 1e-7)
    )
    assert 0 < tight < 1e-9 < loose / 10


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
def test_population_returns_from_below_the_range_of_doubles(method):
    case = next(case for case in CASES if case["id"].endswith("dip-lost-in-double"))
    given = settings(case["parameters"], case["initial"])
    path = trace(case["model"], f"--method {method} --end 30000", *given)
    assert path["X"].min() == 0
    np.testing.assert_allclose([path["X"][-1], path["P1"][-1]], case["state"][:2], rtol=1e-6)


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
def test_implicit_steps_take_over_on_stiff_equations(method):
    model = own_model({"x": "1e9*(cos(t) - x)"}, {"x": 1})
    done = ecosweep("trace", model, "--method", method, "--end", 100, "--every", 1)
    path = columns(done.stdout)
    np.testing.assert_allclose(path["x"], np.cos(path["t"]), atol=1e-7)
    assert ("implicit steps have taken over" in done.stderr) == (method == "hpm")


@pytest.mark.parametrize(("method", "accuracy"), [("rk4", 1e-6), ("gsl", 1e-7)])
def test_robertson_kinetics(method, accuracy):
    equations = {"a": "-0.04*a + 1e4*b*c", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"}
    path = trace(own_model(equations, {"a": 1, "b": 0, "c": 0}), f"--method {method} --end 1e5")

    def rates(_, state):
        a, b, c = state
        return [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b**2, 3e7 * b**2]

    exact = solve_ivp(rates, (0, 1e5), [1, 0, 0], "LSODA", rtol=1e-11, atol=1e-18).y[:, -1]
    np.testing.assert_allclose([path[name][-1] for name in "abc"], exact, rtol=accuracy)


@pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])
def test_step_control_sees_forcing_and_corners(method):
    model = own_model({"x": "cos(t)", "y": "max(0, t - 3.3)"}, {"x": 0, "y": 0})
    path = trace(model, f"--method {method} --end 50 --every 50", *settings(tolerance=1e-10))
    np.testing.assert_allclose([path["x"][1], path["y"][1]], [np.sin(50), 46.7**2 / 2], 1e-7)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("size", "pace"), [(1e12, 1e-12), (1e-12, 1e12)])
def test_defaults_do_not_depend_on_units(method, size, pace):
    def path(size, pace):
        equations = {"x": f"{pace}*x*(1 - x/{size} - y)", "y": f"{pace}*y*(x/{size} - 0.3)"}
        return trace(own_model(equations, {"x": 0.5 * size, "y": 0.4}), f"--method {method}")

    plain, scaled = path(1, 1), path(size, pace)
    np.testing.assert_allclose(scaled["t"] * pace, plain["t"], rtol=1e-12)
    np.testing.assert_allclose(scaled["x"] / size, plain["x"], rtol=1e-6, atol=1e-9)
