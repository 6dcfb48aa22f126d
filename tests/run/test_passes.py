"""The passes over a sweep's points: their variables, layouts, stops and kills."""

import json
import shutil

import h5py
import numpy as np
import pytest
from running import STOPPED, Run, stored_count, wait_until

from support import PROJECT, assert_same_data, ecosweep, load, run_sweep, write_sweep

PLAIN = {"ECOSWEEP_VECTOR": "evaluator"}


def wells(starts, **entries):
    """x tends to 1 from above `edge`, and to -1 from below it."""
    return {
        "equations": {"x": "(x - edge)*(1 - x^2)"},
        "initial": {"x": {"from": -0.9, "to": 0.9, "points": starts}},
        "parameters": {"edge": [-0.95, -0.301, 0.401]},
        **entries,
    }


def assert_numbered(result):
    above = result.initial_x > result.edge
    assert (result.attractors == 1 + (~above).any("initial_x")).all()
    assert (result.attractor == 1 + (above & (result.attractors == 2))).all()
    assert result.attrs["attractors_pending"] == 0


def forget_numbering(path):
    with h5py.File(path, "r+") as file:
        file["attractor"][...] = 7
        file.attrs.modify("attractors_pending", file["attractors"].size)


@pytest.mark.parametrize(
    ("order", "edges"), [(["edge"], [0.401]), (["initial_x"], [-0.95, -0.301, 0.401]), ([], None)]
)
def test_many_starts_get_the_same_numbers_on_any_layout(order, edges):
    """The first two need crews of ranks, and the third has several batches."""
    sweep = wells(150_000 // len(edges) if edges else 8, axis_order=order or ["edge"])
    sweep["parameters"]["edge"] = edges or {"from": -0.9501, "to": 0.8, "points": 5000}
    sweep["output"] = {"variables": ["attractor", "attractors"]}
    alone = run_sweep(sweep, threads=1)
    assert_numbered(load(alone))
    forget_numbering(shutil.copy(alone, "shared.h5"))
    ecosweep("run", "result.yaml", "-o", "shared.h5", "--resume", "-q", ranks=3, threads=1)
    assert_same_data(alone, "shared.h5")


def test_an_unfinished_numbering_is_marked_and_resumed():
    path = run_sweep(wells(4), env=PLAIN)
    forget_numbering(path)
    again = ("run", "result.yaml", "--resume")
    errors = ecosweep(*again, "--max-time", 1e-9, status=STOPPED, env=PLAIN).stderr
    assert "while numbering attractors" in errors
    found = json.loads(ecosweep("summary", path, "--json").stdout)
    assert (found["complete"], found["multistable_points"]) == (False, None)
    assert "--resume" in ecosweep("summary", path).stdout
    rows = ecosweep("export", path, "--variables", "attractor,attractors").stdout.splitlines()
    assert all(row.endswith("equilibrium,,") for row in rows[1:])
    ecosweep(*again, env=PLAIN)
    assert_numbered(load(path))


def test_a_retry_numbers_again():
    path = run_sweep(wells(4, solver={"max_steps": 1, "step": 1e-6}), env=PLAIN)
    assert not load(path).attractors.any()
    write_sweep(wells(4), "result.yaml")
    ecosweep("run", "result.yaml", "--resume", "--retry", env=PLAIN)
    assert_numbered(load(path))


def test_a_kill_in_the_search_for_equilibria_loses_no_instance():
    sweep = wells(2, output={"equilibria": True})
    sweep["parameters"]["edge"] = {"from": -0.5, "to": 0.5, "points": 300}
    with Run(write_sweep(sweep), "-o", "r.h5"):
        wait_until(lambda: stored_count("r.h5") == 600, "every instance")
    assert load("r.h5").attrs["equilibria_pending"] > 0
    ecosweep("run", "sweep.yaml", "-o", "r.h5", "--resume", ranks=2, threads=2)
    result = load("r.h5")
    assert_numbered(result)
    assert (result.equilibria == 3).all()
    assert (result.stable_equilibria == 2).all()


def test_the_variables_come_only_when_named_and_bring_what_they_need():
    bare = load(run_sweep(wells(4, output={"variables": ["state"]}), env=PLAIN))
    assert set(bare.data_vars) == {"outcome", "state"}
    assert "attractors_pending" not in bare.attrs
    counted = load(run_sweep(wells(4, output={"variables": ["attractors"]}), env=PLAIN))
    assert counted.attractors.values.tolist() == [1, 2, 2]
    assert {"mean", "period"} < set(counted.data_vars)
    assert not {"attractor", "steps"} & set(counted.data_vars)


def test_new_names_give_way_to_axes():
    sweep = {
        "equations": {"x": "attractor + result_attractor + mean_error_x - x"},
        "parameters": {name: [1] for name in ("attractor", "result_attractor", "mean_error_x")},
        "define": {"twice": "2*x + observable + richness"},
        "initial": {"x": [1, 2]},
        "output": {"observe": ["twice"], "variables": ["attractor", "richness"]},
    }
    sweep["parameters"] |= {"observable": [5], "richness": [6]}
    path = run_sweep(sweep, env=PLAIN)
    result = load(path, "netcdf4")
    assert (result.attractor.values.tolist(), result.richness.values.tolist()) == ([1], [6])
    assert (result.result_result_attractor == 1).all()
    assert (result.result_richness == 1).all()
    assert result.observed_mean.result_observable.values.tolist() == ["twice"]
    headings = ecosweep("export", path).stdout.splitlines()[0].split(",")
    assert headings[-6:] == [
        *("result_result_attractor", "result_mean_error_x", "result_richness"),
        *("observed_mean_twice", "observed_minimum_twice", "observed_maximum_twice"),
    ]


def test_a_file_of_the_first_release_resumes_without_the_new_variables():
    path = shutil.copy(PROJECT / "tests/fixtures/format-1.h5", "old.h5")
    before = load(path)
    with h5py.File(path, "r+") as file:
        file["outcome"][1] = 0
    ecosweep("run", PROJECT / "tests/fixtures/format-1.yaml", "-o", path, "--resume", env=PLAIN)
    after = load(path)
    assert set(after.data_vars) == set(before.data_vars)
    np.testing.assert_array_equal(after.outcome, before.outcome)
