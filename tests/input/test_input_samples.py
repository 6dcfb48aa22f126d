"""Drawn samples, through whole runs."""

import numpy as np
import pytest

from support import assert_same_data, load, outcome_names, run_sweep


def test_extinct_share_is_that_of_the_basin_on_any_layout():
    """Starts above y = 0.517195 die out, which is 0.4877 of the range."""
    sweep = {
        "model": "ratio-dependent",
        "initial": {"y": {"from": 0.01, "to": 1}},
        "sample": {"method": "sobol", "points": 1024},
    }
    alone = run_sweep(sweep, threads=1)
    result = load(alone)
    is_extinct = outcome_names(result) == "extinct"
    assert is_extinct.mean() == pytest.approx(0.4877, abs=0.003)
    np.testing.assert_array_equal(is_extinct, result.initial_y > 0.517195)
    assert_same_data(alone, run_sweep(sweep, output="spread.h5", ranks=3, threads=2))


@pytest.mark.parametrize("method", ["sobol", "latin", "random"])
def test_each_grid_point_gets_the_same_draws(method):
    sweep = {
        "equations": {"x": "x*(a*k - x)"},
        "parameters": {"a": [1, 2], "k": {"from": 0.01, "to": 100, "scale": "log"}},
        "initial": {"x": {"from": 1, "to": 2}},
        "sample": {"method": method, "points": 256, "seed": 5},
    }
    result = load(run_sweep(sweep))
    np.testing.assert_allclose(result.state.squeeze("species"), result.a * result.k, rtol=1e-8)
    in_each_decade = np.histogram(np.log10(result.k), bins=4, range=(-2, 2))[0]
    np.testing.assert_allclose(in_each_decade, 64, atol=25 if method == "random" else 0)
    assert ((result.initial_x > 1) & (result.initial_x < 2)).all()
    reseeded = load(run_sweep(sweep, "--set", "sample.seed=6"))
    assert not np.isin(reseeded.k, result.k).any()
