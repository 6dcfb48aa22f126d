"""Along one axis, each boundary has the right kind and place, and there is no other."""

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
}


@pytest.mark.parametrize("case", CASES)
def test_kinds_and_places(case):
    entries, expected = CASES[case]
    rows = locate(entries, env=PLAIN)
    assert list(rows["kind"]) == [kind for kind, _ in expected]
    for place, width, (kind, right) in zip(rows.iloc[:, 0], rows["width"], expected, strict=True):
        assert place == pytest.approx(right, rel=1e-6 if kind in OF_EQUILIBRIA else 1e-4)
        assert abs(place - right) <= width + 1e-6 * abs(right)
