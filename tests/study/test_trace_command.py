"""The options of `trace`, and what it says when it cannot go on."""

import csv

import numpy as np
import pytest
from studying import columns, equilibria, gap_report, own_model, settings, states, trace

from support import ecosweep, run_sweep, write_sweep

SMALL_MAP = {"model": "rosenzweig-macarthur", "parameters": {"K": [1, 2, 4], "m": [0.25, 0.5]}}


def crossings(source, *more):
    done = ecosweep("trace", source, "--crossings", *more)
    return list(csv.DictReader(done.stdout.splitlines())), done.stderr


def test_table_is_pure_csv_with_every_digit():
    done = ecosweep("trace", "ratio-dependent", "--end", 0.25, "--every", 0.1)
    assert done.stdout.splitlines()[:2] == [
        "t,x,y,residual_x,residual_y",
        "0,0.5,0.29999999999999999,0,0",
    ]
    assert list(columns(done.stdout)["t"]) == [0, 0.1, 0.2, 0.25]
    assert done.stderr == ""


def test_solver_settings_are_the_defaults():
    stored = trace("may-leonard", "", *settings(step=0.25, end_time=3))
    np.testing.assert_equal(stored, trace("may-leonard", "--step 0.25 --end 3"))
    assert len(stored["t"]) == 13


def test_rows_do_not_disturb_a_fixed_step():
    every_step = trace("may-leonard", "--step 0.01 --end 3")
    sparse = trace("may-leonard", "--step 0.01 --end 3 --every 0.3")
    np.testing.assert_equal(sparse, {name: values[::30] for name, values in every_step.items()})


def test_compare_adds_the_columns_of_each_method_alone():
    both = trace("prey-cover", "--method recursive --compare hpm --end 1")
    first, second = (trace("prey-cover", f"--method {m} --end 1") for m in ("recursive", "hpm"))
    del second["t"]
    np.testing.assert_equal(both, first | {f"hpm_{name}": second[name] for name in second})


def test_gap_report_finds_the_moment_between_rows():
    model = own_model({"x": "x"}, {"x": 1})
    for methods in ("--method hpm-single --compare gsl", "--method gsl --compare hpm-single"):
        gap, parting = gap_report(model, f"{methods} --terms 2 --end 1 --every 0.5")
        assert gap == pytest.approx(np.e - 2, rel=1e-6)
        assert (1 + parting) / np.exp(parting) == pytest.approx(0.99, rel=1e-7)
    assert gap_report(model, "--compare gsl")[1] is None


def test_crossings_of_states_and_of_offsets():
    model = own_model({"x": "1 - x", "y": "2*(2 - y)"}, {"x": 1.5, "y": 3})
    (offsets,), _ = crossings(model, "--end", 10)
    assert (offsets["quantity"], offsets["leader"], offsets["overtaken"]) == ("offset", "x", "y")
    assert float(offsets["t"]) == pytest.approx(np.log(2), rel=1e-6)
    assert float(offsets["value"]) == pytest.approx(0.25, rel=1e-6)

    rows, warning = crossings(own_model({"x": "-y", "y": "x"}, {"x": 1, "y": 0}), "--end", 10)
    assert "offsets are left out" in warning
    assert [row["leader"] for row in rows] == ["y", "x", "y"]
    times = [float(row["t"]) for row in rows]
    np.testing.assert_allclose(times, np.pi * np.array([0.25, 1.25, 2.25]), rtol=1e-6)


def test_rounding_at_an_equilibrium_makes_no_crossings():
    early, _ = crossings("prey-predator", "--end", 100)
    late, _ = crossings("prey-predator", "--end", 10000)
    assert 0 < len(early) == len(late) < 10


def test_deep_population_is_written_out():
    done = ecosweep("trace", own_model({"x": "-x"}, {"x": 1}), "--end", 1000, "--every", 1000)
    mantissa, exponent = done.stdout.splitlines()[-1].split(",")[1].split("e")
    assert np.log10(float(mantissa)) + int(exponent) == pytest.approx(-1000 / np.log(10), abs=1e-4)


def test_absent_population_stays_absent():
    path = trace(own_model({"x": "-x*log(x)", "y": "1 - y + x"}, {"x": 0, "y": 0}), "--end 1")
    assert not path["x"].any()
    assert path["y"][-1] == pytest.approx(1 - np.exp(-1), rel=1e-7)


def test_fixed_step_warns_when_it_loses_a_population():
    done = ecosweep("trace", own_model({"x": "-x"}, {"x": 1}), "--step", 0.5, "--end", 800)
    assert done.stderr.count("below the range of doubles") == 1


def test_at_picks_the_nearest_instance_of_a_sweep():
    sweep = write_sweep(SMALL_MAP)
    assert "--at K=2,m=0.5" in ecosweep("trace", sweep, status=2).stderr
    expected = trace("rosenzweig-macarthur", "--set K=2 --set m=0.25")
    np.testing.assert_equal(trace(sweep, "--at K=2.2,m=0.3"), expected)
    np.testing.assert_equal(trace(sweep, "--set K=2 --set m=0.25"), expected)


def test_at_works_straight_from_a_result_file():
    result = run_sweep(SMALL_MAP)
    result.with_suffix(".yaml").unlink()
    done = ecosweep("trace", result, "--at", "K=3.9,m=0.45")
    assert "K=4, m=0.5; stored outcome: cycle" in done.stderr
    assert done.stdout == ecosweep("trace", "rosenzweig-macarthur").stdout
    np.testing.assert_allclose(states(equilibria(result, "--at", "K=2,m=0.5"))[-1], [1, 1])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--method euler", "unknown method 'euler'; the methods are gsl, rk4, hpm"),
        ("--compare euler", "unknown method 'euler'"),
        ("--method hpm --terms 31", "--terms"),
        ("--end -1", "--end"),
        ("--step nan", "--step"),
        ("--end 1e30 --step 1", "rows or steps"),
        ("--method linear --about 9", "no such equilibrium"),
        ("--method rk4 --stages", "--method recursive"),
        ("--series --compare gsl", "cannot go with --compare"),
        ("--show nothing", "which has x_star, K_hopf"),
    ],
)
def test_bad_usage_prints_no_table(options, words):
    done = ecosweep("trace", "rosenzweig-macarthur", *options.split(), status=2)
    assert words in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("ratio-dependent", "--method hpm-single --terms 30 --end 1e14", "overflows"),
        ("ratio-dependent", "--method hpm --step 50 --end 1000", "overflows"),
        ("ratio-dependent", "--series --terms 30 --set r=1e20", "overflows"),
        ("ratio-dependent", "--method linear --set initial.y=0.9", "needs a Jacobian"),
        ("ratio-dependent", "--set initial.x=-0.3", "no value at the start"),
        ("rosenzweig-macarthur", "--method linear", "no stable equilibrium"),
        ("seasonal-prey-predator", "--method linear --about 2", "changes with t"),
        ("gompertz-chain", "--method recursive --end 10", "has no value"),
        ("gompertz-chain", "--end 5000", "overflow"),
        ("food-chain", "--end 200 --set solver.max_steps=5000", "solver.max_steps"),
        ("two-prey-one-predator", "--show conserved --set initial.X1=0", "conserved"),
        ({"x": "1"}, "--method linear", "needs an equilibrium"),
        ({"x": "x^2"}, "--end 3 --every 0.3", "x blows up at t = 1;"),
        ({"x": "x^2"}, "--end 3 --step 0.01", "overflows"),
        ({"x": "-1 - sqrt(x)"}, "--method gsl", "cannot be followed past t = 0.6137"),
    ],
)
def test_failure_is_explained_and_leaves_only_finite_rows(model, options, words):
    source = own_model(model, {"x": 1}) if isinstance(model, dict) else model
    done = ecosweep("trace", source, *options.split(), status=1)
    assert words in done.stderr
    assert done.stdout == "" or len(columns(done.stdout)["t"]) > 0


def test_show_takes_parameters_and_passes_over_variables():
    path = trace("rosenzweig-macarthur", "--end 1 --set K=2.5 --show K --show x --show K")
    assert list(path) == ["t", "x", "y", "residual_x", "residual_y", "K"]
    assert set(path["K"]) == {2.5}
