"""The default stepper's long steps, and the looser ones of chaos, must cost no right answer.

Figures without a closed form are from SciPy's DOP853 at a tolerance of 1e-12 or tighter.
"""

import pytest

from labelling import MODELS, run_points

ROSSLER = str(MODELS / "rossler.yaml")


def point(model, method="auto", **parameters):
    (found,) = run_points({"model": model, "parameters": parameters, "solver": {"method": method}})
    return found


@pytest.mark.parametrize(
    ("model", "parameters"),
    [("rosenzweig-macarthur", {"K": 5, "m": 0.4}), (ROSSLER, {"a": 0.2, "b": 0.2, "c": 2.5})],
    ids=["populations", "signed"],
)
def test_the_default_gives_the_cycle_of_rk4_in_fewer_steps(model, parameters):
    default, classical = (point(model, method, **parameters) for method in ("auto", "rk4"))
    assert default.outcome == classical.outcome == "cycle"
    for name in ("period", "minimum", "maximum", "mean"):
        assert default.stored[name] == pytest.approx(classical.stored[name], rel=1e-3)
    assert default.stored["steps"] < 0.8 * classical.stored["steps"]


def test_a_trough_in_the_step_that_crosses_the_section_belongs_to_its_own_lap():
    found = point("rosenzweig-macarthur", K=4.6299212598425195, m=0.6291338582677165).stored
    assert found["minimum"] == pytest.approx([0.938407, 1.107929], rel=3e-4)
    assert found["maximum"] == pytest.approx([2.770187, 2.195398], rel=3e-4)


def test_skimmed_chaos_has_the_right_figures():
    """Over a long time, x′ = −y − z and y′ = x + a·y have means of zero."""
    found = point(ROSSLER, a=0.2, b=0.2, c=5.7)
    x, y, z = found.stored["mean"]
    assert found.outcome == "chaos"
    assert found.stored["lyapunov"] == pytest.approx(0.0714, rel=0.2)
    assert found.stored["maximum"] == pytest.approx([11.43, 7.84, 22.85], rel=2e-3)
    assert (y + z, x + 0.2 * y) == pytest.approx((0, 0), abs=0.01)
    assert found.stored["steps"] < 100_000


def test_chaos_in_very_narrow_bands_is_no_repelling_cycle():
    assert point(ROSSLER, a=0.2161290322580645, b=0.2, c=4.161290322580645).outcome == "chaos"


def test_the_ghost_of_a_long_cycle_is_no_cycle():
    """For hundreds of years at a time the path nearly repeats every 36, and then it moves on."""
    seasons = {"b0": 0.3236220472440945, "eps": 0.6062992125984252}
    for tolerance in (1e-7, 1e-9):
        solver = {"tolerance": tolerance}
        sweep = {"model": "seasonal-prey-predator", "parameters": seasons, "solver": solver}
        assert [found.outcome for found in run_points(sweep)] == ["chaos"]


def test_a_cycle_that_is_approached_by_less_than_the_noise_of_a_lap():
    """The top predator can barely invade, and the cycle's multiplier is 0.99996."""
    found = point("hastings-powell", b1=4.638297872340425, d2=0.011702127659574468)
    assert found.outcome == "cycle"
    assert found.stored["period"] == pytest.approx(23.771397, rel=1e-5)
    assert found.stored["maximum"] == pytest.approx([0.909920, 0.875118, 0.0164302], rel=1e-3)
