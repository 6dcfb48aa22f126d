"""Each stepping method of `trace` through switches, events and thresholds, against closed forms."""

import numpy as np
import pytest
from studying import own_model, trace

from support import ecosweep, write_sweep

STEPPING = pytest.mark.parametrize("method", ["rk4", "hpm", "gsl"])


@STEPPING
def test_a_path_slides_along_a_switch_and_leaves_it(method):
    sweep = own_model({"x": "y - if(x > 0, 2, 0)", "y": "0.5"}, {"x": -0.75, "y": 0.5})
    path = trace(sweep, f"--method {method} --end 5 --every 0.5")
    t = path["t"]
    expected = np.minimum((t + 1) ** 2 / 4 - 1, 0) + np.maximum(t - 3, 0) ** 2 / 4
    np.testing.assert_allclose(path["x"], expected, atol=1e-6)


@STEPPING
def test_an_emptied_stock_stays_empty_until_it_is_restocked(method):
    events = [{"at": [3], "set": {"N": 1}}]
    sweep = own_model({"N": "-1 - N"}, {"N": 1}, extinction_threshold={"N": 0}, events=events)
    path = trace(sweep, f"--method {method} --end 4 --every 0.25")
    expected = np.maximum(2 * np.exp(-(path["t"] % 3)) - 1, 0)
    np.testing.assert_allclose(path["N"], expected, rtol=1e-5)


@pytest.mark.parametrize("method", ["rk4 --step 0.01", "hpm --step 0.01", "rk4", "hpm", "gsl"])
def test_a_cull_comes_when_its_limit_is_reached(method):
    sweep = own_model({"N": "N"}, {"N": 1}, events=[{"when": "N > 2", "set": {"N": 1}}])
    path = trace(sweep, f"--method {method} --end 5 --every 0.5")
    np.testing.assert_allclose(path["N"], np.exp(path["t"] % np.log(2)), rtol=1e-5)


@pytest.mark.parametrize("method", ["hpm-single", "recursive", "linear"])
def test_one_formula_cannot_follow_events(method):
    sweep = own_model({"N": "N"}, {"N": 1}, events=[{"every": 1, "set": {"N": 1}}])
    assert "cannot follow events" in ecosweep("trace", sweep, "--method", method, status=2).stderr


def test_a_map_is_iterated_exactly():
    path = trace(write_sweep({"next": {"N": "3*N*(1 - N)"}, "initial": {"N": 0.5}}), "--end 3")
    np.testing.assert_allclose(path["N"], [0.5, 0.75, 0.5625, 0.73828125], rtol=1e-15)
