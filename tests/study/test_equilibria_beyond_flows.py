"""`equilibria` on maps, switches, totals and phases, against closed forms."""

import numpy as np
import pytest
from studying import assert_same_points, equilibria, kinds, own_model, states, trace

from support import ecosweep, write_sweep

EPIDEMIC = {"S": "0.02 - 0.02*S - 2*S*I", "I": "2*S*I - 0.52*I"}


def eigenvalues(point):
    return [complex(*value) for value in point["eigenvalues"]]


@pytest.mark.parametrize(
    ("r", "kind"),
    [(1.5, ("stable", "node")), (2, ("neutral", "degenerate")), (2.3, ("unstable", "node"))],
)
def test_ricker_map_has_its_multipliers(r, kind):
    found = equilibria(write_sweep({"next": {"N": f"N*exp({r}*(1 - N))"}, "initial": {"N": 0.3}}))
    assert_same_points(states(found), [[0], [1]])
    assert kinds(found)[1] == kind
    multipliers = [eigenvalues(point) for point in found["equilibria"]]
    np.testing.assert_allclose(multipliers, [[np.exp(r)], [1 - r]], rtol=1e-12)


def test_map_on_the_edge_of_an_invariant_circle():
    sweep = write_sweep({"next": {"N": "2*N*(1 - M)", "M": "N"}, "initial": {"N": 0.3, "M": 0.3}})
    found = equilibria(sweep)
    assert kinds(found) == [("unstable", "saddle"), ("neutral", "centre")]
    turn = np.exp(1j * np.pi / 3)
    np.testing.assert_allclose(eigenvalues(found["equilibria"][1]), [turn, 1 / turn])
    assert "multipliers" in ecosweep("equilibria", sweep).stdout


def test_switch_that_repels_lies_between_two_equilibria():
    found = equilibria(own_model({"N": "1 - N + if(N > 1.2, 0.5, 0)"}, {"N": 0.9}))
    np.testing.assert_allclose(states(found), [[1], [1.2], [1.5]])
    assert kinds(found) == [("stable", "node"), ("unstable", "switch"), ("stable", "node")]
    assert not found["complete"]


def test_equilibrium_at_the_edge_of_a_switch_is_singular():
    found = equilibria(own_model({"N": "1 - N + if(N > 1, 0.5, 0)"}, {"N": 0.9}))
    assert kinds(found) == [("singular", "singular"), ("stable", "node")]


@pytest.mark.parametrize(
    ("policy", "stability", "along"), [("y > 0.5", "stable", [-0.5]), ("x < 0.5", "singular", [])]
)
def test_rest_on_a_threshold_policy(policy, stability, along):
    equations = {"x": "x*(1 - x - y)", "y": f"y*(x - 0.2 - if({policy}, 0.6, 0))"}
    found = equilibria(own_model(equations, {"x": 0.9, "y": 0.1}))
    assert_same_points(states(found), [[0, 0], [1, 0], [0.5, 0.5]])
    assert kinds(found)[2] == (stability, "switch")
    np.testing.assert_allclose(eigenvalues(found["equilibria"][2]), along)


def test_short_season_is_not_missed():
    found = equilibria(own_model({"N": "N*(if(mod(t, 1) < 0.02, 99, -1) - N)"}, {"N": 0.1}))
    np.testing.assert_allclose(eigenvalues(found["equilibria"][0]), [1], rtol=0.01)


def test_totals_are_left_out():
    plain = equilibria(own_model(EPIDEMIC, {"S": 0.9, "I": 0.01}))
    sweep = own_model({"C": "2*S*I", **EPIDEMIC}, {"C": 0, "S": 0.9, "I": 0.01}, totals=["C"])
    counted = equilibria(sweep)
    assert_same_points(states(counted), states(plain))
    np.testing.assert_allclose(*(eigenvalues(each["equilibria"][1]) for each in (counted, plain)))
    cases = trace(sweep, "--method linear --end 2000 --every 1000")["C"]
    assert cases[2] - cases[1] == pytest.approx(1000 * 0.02 * (1 - 0.26))


def test_phase_is_listed_once_round():
    equations = {"angle": "w", "w": "-0.1*w - sin(angle)"}
    found = equilibria(own_model(equations, {"angle": 0.1, "w": 5}, phases=["angle"]))
    assert_same_points(states(found), [[0, 0], [np.pi, 0]])
    assert kinds(found) == [("stable", "spiral"), ("unstable", "saddle")]


def test_events_are_refused_with_the_reason():
    sweep = own_model({"N": "N*(1 - N)"}, {"N": 0.1}, events=[{"every": 1, "set": {"N": "N/2"}}])
    assert "has events" in ecosweep("equilibria", sweep, status=1).stderr
