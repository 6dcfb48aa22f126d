"""Pictures of models with generations, events and totals."""

import numpy as np
import pytest
from pictures import legend
from result_files import package

from support import PROGRAM

LOGISTIC = {"next": {"x": "r*x*(1 - x)"}, "parameters": {"r": [2.5, 3.2]}, "initial": {"x": 0.3}}
TWO_CYCLE = (4.2 + np.array([-1, 1]) * (0.2 * 4.2) ** 0.5) / 6.4  # at r = 3.2
HARVEST = {
    "equations": {"N": "N*(1 - N)", "catch": 0},
    "events": [{"every": 1, "set": {"N": "N*(1 - h)", "catch": "catch + h*N"}}],
    "totals": ["catch"],
    "parameters": {"h": [0.4, 0.5, 0.7, 0.8]},
    "initial": {"N": 0.5, "catch": 0},
}


@pytest.fixture(autouse=True)
def _program(monkeypatch):
    monkeypatch.setenv("ECOSWEEP", str(PROGRAM))
    monkeypatch.setenv("ECOSWEEP_VECTOR", "evaluator")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")


def test_an_orbit_diagram_has_the_points_of_a_cycle():
    panel = package.plot(package.run(LOGISTIC)).axes[1]
    (dots,) = (drawn for drawn in panel.lines if drawn.get_rasterized())
    assert np.unique(dots.get_ydata().round(4)) == pytest.approx(TWO_CYCLE, abs=1e-4)


def test_one_instance_is_drawn_by_the_generation():
    panel = package.plot(LOGISTIC, at={"r": 3.2}).axes[0]
    times, values = panel.lines[0].get_data()
    assert panel.get_xlabel() == "generation"
    assert list(times[:3]) == [0, 1, 2]
    assert sorted(values[-2:]) == pytest.approx(TWO_CYCLE)


def test_one_instance_with_events_has_no_equilibria_to_mark():
    assert legend(package.plot(HARVEST, at={"h": 0.4}, end=3)) == ["N", "catch", "start"]


def test_a_total_has_its_limits_and_no_branches():
    result = package.run(HARVEST)
    figure = package.plot(result, boundaries=True)
    (panel,) = (panel for panel in figure.axes if panel.get_ylabel() == "catch")
    drawn = np.concatenate([each.get_ydata() for each in panel.lines if each.get_zorder() > 1])
    limits = result["state"].sel(species="catch", h=[0.7, 0.8]).values
    assert set(drawn[np.isfinite(drawn)]) == set(limits)
