"""Along one axis, each boundary has the right kind and place, and there is no other."""

from math import expm1, log

import pytest
from locating import BUDWORM, PLAIN, WIDE_STARTS, axis, locate

OF_EQUILIBRIA = {"invasion", "branch", "hopf", "fold"}
RADIAL = {"x": "x*(mu + 2*s - s^2) - y", "y": "y*(mu + 2*s - s^2) + x"}


def sweep(equations, initial, entries=None, **parameters):
    return {"equations": equations, "initial": initial, "parameters": parameters, **(entries or {})}


def draws(count):
    return {"sample": {"points": count}}


# From closed forms, unless a source is named.
CASES = {
    "enrichment": (
        {"model": "rosenzweig-macarthur", "parameters": {"K": axis(0.2, 6), "m": 0.45}},
        [("invasion", 9 / 11), ("hopf", 29 / 11)],
    ),
    "two boundaries in one cell": (
        {"model": "rosenzweig-macarthur", "parameters": {"K": [6, 0.2], "m": 0.45}},
        [("invasion", 9 / 11), ("hopf", 29 / 11)],
    ),
    "both folds from many starts": (
        sweep(BUDWORM, WIDE_STARTS, draws(32), r=axis(0.05, 0.8), K=10),
        [("fold", 0.383970732), ("fold", 0.559525012)],
    ),
    "one fold from one start": (
        sweep(BUDWORM, {"N": 0.1}, r=axis(0.05, 0.8), K=10),
        [("fold", 0.559525012)],
    ),
    # The first is from van Voorn and others 2007.
    "collapse of a cycle": (
        sweep(
            {"x": "x*(x - 0.5)*(1 - x) - x*y", "y": "y*(x - m)"},
            {"x": 0.75, "y": 0.06},
            m=axis(0.703, 0.803, 21),
        ),
        [("global", 0.735442), ("hopf", 0.75)],
    ),
    # By shooting with SciPy at 1e-11.
    "food chain doubles": (
        {"model": "hastings-powell", "parameters": {"b1": axis(2.01, 2.35)}},
        [("hopf", 2.113787), ("doubling", 2.29088322)],
    ),
    "a cycle lives and dies within one cell": (
        sweep(
            {"x": "x*(x - 0.5)*(1 - x) - x*y", "y": "y*(x - m)"},
            {"x": [0.2, 0.75], "y": 0.06},
            m=[0.7, 0.79],
        ),
        [("global", 0.735442), ("hopf", 0.75)],
    ),
    "a point lies just past a Hopf point": (
        {
            "model": "hastings-powell",
            "parameters": {"b1": axis(2.038819209269293, 2.304866028203959, 45)},
        },
        [("hopf", 2.113787), ("doubling", 2.29088322)],
    ),
    "cycle born large": (
        sweep(RADIAL, {"x": 2, "y": 0}, {"define": {"s": "x^2 + y^2"}}, mu=axis(-1.7, -0.2)),
        [("cycle_fold", -1)],
    ),
    "start crosses a threshold": (
        sweep({"N": "N*(1 - N)*(N/A - 1)"}, {"N": 0.37}, A=axis(0.1, 0.8)),
        [("basin", 0.37)],
    ),
    "invasion of a seasonal world": (
        sweep({"N": "N*(r - 0.3 + cos(2*pi*t) - N)"}, {"N": 0.5}, r=axis(0.05, 1)),
        [("invasion", 0.3)],
    ),
    "a symmetry breaks": (
        sweep({"u": "a/(1 + v^2) - u", "v": "a/(1 + u^2) - v"}, {"u": 2, "v": 1}, a=axis(1, 4, 9)),
        [("branch", 2)],
    ),
    "a second frequency appears": (
        sweep(
            {
                "x": "x*(mu + w - x^2 - y^2) - sqrt(2)*y",
                "y": "y*(mu + w - x^2 - y^2) + sqrt(2)*x",
                "w": "cos(t) - 0.5 - w",
            },
            {"x": 0.5, "y": 0, "w": 0},
            mu=axis(0.1, 0.8, 4),
        ),
        [("torus", 0.5)],
    ),
    "stages invade together": (
        sweep(
            {"S": "0.1 - b*S*I - 0.1*S", "E": "b*S*I - 0.6*E", "I": "0.5*E - 1.1*I"},
            {"S": 0.9, "E": 0, "I": 0.1},
            b=axis(0.5, 3, 8),
        ),
        [("invasion", 1.32)],
    ),
    "a stiff chemostat, on a log scale": (
        sweep(
            {
                "R": "1 - R - 1e6*(R*N - C)",
                "C": "1e6*(R*N - C) - C",
                "N": "C - d*N",
            },
            {"R": 1, "C": 0.1, "N": 0.1},
            d=axis(0.1, 10, 6, scale="log"),
        ),
        [("invasion", 1e6 / (1e6 + 1))],
    ),
    # By AUTO-07p. The cycle ends as a canard.
    "a stiff cycle is born large": (
        sweep(
            {"v": "v - v^3/3 - w + I", "w": "0.08*(v + 0.7 - 0.8*w)"},
            {"v": 2, "w": 0},
            I=axis(0.1, 0.5, 5),
        ),
        [("cycle_fold", 0.3241785)],
    ),
    # By bisecting SciPy's paths. The cycle passes a saddle that does not hold it up.
    "a canard beside a saddle is not global": (
        sweep(
            {"x": "(x*(1 - x) - f*z*(x - 0.0008)/(x + 0.0008))/0.004", "z": "x - z"},
            {"x": 0.3, "z": 0.1},
            f=[0.45, 0.7],
        ),
        [("other", 0.503424)],
    ),
    "a conserved total is swept": (
        sweep(
            {"N": "0.1*P + 0.2*Z - N*P", "P": "N*P - 0.1*P - P*Z", "Z": "P*Z - 0.2*Z"},
            {"N": "0.8*total", "P": "0.1*total", "Z": "0.1*total"},
            total=axis(0.02, 1, 6),
        ),
        [("invasion", 0.1), ("invasion", 0.3)],
    ),
    "the logistic map": (
        {
            "next": {"x": "r*x*(1 - x)"},
            "initial": {"x": 0.3},
            "parameters": {"r": axis(0.55, 3.56)},
        },
        [("invasion", 1), ("doubling", 3), ("doubling", 1 + 6**0.5), ("doubling", 3.5440903596)],
    ),
    "two doublings of a map in one cell": (
        {"next": {"x": "x*exp(r - x)"}, "initial": {"x": 0.3}, "parameters": {"r": [2.5, 2.67]}},
        [("doubling", 2.526468), ("doubling", 2.656353)],
    ),
    "a map's fixed point spirals out": (
        {
            "next": {"N": "r*N*(1 - M)", "M": "N"},
            "initial": {"N": 0.3, "M": 0.3},
            "parameters": {"r": [1.8, 2.1]},
        },
        [("torus", 2)],
    ),
    # The mean of S between pulses is 1/R0: Shulgin, Stone and Agur 1998.
    "pulse vaccination": (
        sweep(
            {"S": "0.02*(1 - S) - 300*S*I", "I": "300*S*I - 50*I"},
            {"S": 0.1, "I": 0.001},
            {"events": [{"every": 2, "set": {"S": "S*(1 - p)"}}]},
            p=axis(0.15, 0.4, 6),
        ),
        [("invasion", 0.04 * 5 / 6 * expm1(0.04) / (expm1(0.04) - 0.04 * 5 / 6))],
    ),
    "the interval between harvests": (
        sweep(
            {"N": "N*(1 - N)", "catch": "N"},
            {"N": 0.5, "catch": 0},
            {"totals": ["catch"], "events": [{"every": "T", "from": 0.5, "set": {"N": "N/2"}}]},
            T=axis(0.2, 2, 6),
        ),
        [("invasion", log(2))],
    ),
    "rest on a threshold": (
        sweep({"N": "N*(1 - N) - if(N > level, 0.4*N, 0)"}, {"N": 0.2}, level=axis(0.25, 1.3, 10)),
        [("switch", 0.6), ("switch", 1)],
    ),
    "rest turns into firing": (
        sweep(
            {"v": "I - v"},
            {"v": 0},
            {"events": [{"when": "v > 1", "set": {"v": 0}}]},
            I=axis(0.5, 2, 9),
        ),
        [("switch", 1)],
    ),
    "too few to last": (
        sweep(
            {"N": "N*(1 - N - h)"}, {"N": 0.5}, {"extinction_threshold": 0.1}, h=axis(0.3, 1.2, 9)
        ),
        [("switch", 0.9)],
    ),
    "a phase slips": (
        sweep({"a": "w - sin(a)"}, {"a": 0.3}, {"phases": ["a"]}, w=axis(0.3, 1.8, 6)),
        [("fold", 1)],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_kinds_and_places(case):
    entries, expected = CASES[case]
    rows = locate(entries, env=PLAIN)
    assert list(rows["kind"]) == [kind for kind, _ in expected]
    for place, width, (kind, right) in zip(rows.iloc[:, 0], rows["width"], expected, strict=True):
        assert place == pytest.approx(right, rel=1e-6 if kind in OF_EQUILIBRIA else 1e-4)
        assert abs(place - right) <= width + 1e-6 * abs(right)
