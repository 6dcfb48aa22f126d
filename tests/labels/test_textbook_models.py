"""Models from ecology, epidemics, chemistry and physics, swept across their bifurcations.

Periods and exponents without a closed form are from long, independent integrations.
"""

from math import pi

import pytest

import textbook_rules as rules
from labelling import (
    CHAOS,
    MODELS,
    UNBOUNDED,
    Between,
    check_model,
    cycles,
    settles,
)

DRIVE = 2 * pi / 1.2  # the period of the force in the Duffing model
CHUA_REST = settles(1.5, 0, -1.5)

# The model, its parameter axes, its rule, and any axes of starts.
SWEEPS = [
    ("sir", "beta: [0.25, 0.5, 0.625, 0.75, 2, 8], mu: [0, 0.0001, 0.125]", rules.sir),
    ("sirs", "beta: [0.1, 0.25, 0.26, 0.5, 4], w: [0.0001, 0.01, 1]", rules.sirs),
    ("seir", "beta: [0.25, 0.99, 1, 1.01, 2, 20]", rules.seir),
    ("seasonal-sir", "R0: [0.5, 0.95, 17], eps: [0, 0.01, 0.03]", rules.seasonal_sir),
    ("seasonal-sir", "eps: [0.05, 0.2]", {0.05: cycles(1), 0.2: cycles(2)}),
    ("allee", "A: [5, 20, 60]", rules.allee, "N: [1, 19.9999, 20.0001, 70, 1000]"),
    (
        "budworm",
        "r: {from: 0.11, to: 0.71, points: 21}, q: [3, 6, 10, 30]",
        rules.budworm,
        "u: [0.01, 2.2, 40]",
    ),
    ("quota", "h: [0, 0.1, 0.2499, 0.25, 0.2501, 1]", rules.quota, "x: [0.05, 0.4, 0.8]"),
    ("theta-logistic", "theta: [0.25, 0.5, 1, 2, 7.5], E: [0, 0.9, 1, 1.1]", rules.theta_logistic),
    ("chemostat", "D: [0.01, 0.25, 0.5, 0.75, 0.8, 1, 2], S0: [1, 3, 4, 100]", rules.chemostat),
    ("liebig", "S1: [0.7, 1.6, 2.9, 4.3, 7.1, 15], S2: [0.6, 1.7, 3.2, 5.3, 13]", rules.liebig),
    ("ivlev", "K: {from: 0.25, to: 5, points: 20}, m: [0.3, 0.5, 0.8]", rules.ivlev),
    ("holling-3", "K: {from: 1, to: 20, points: 20}, m: [0.3, 0.5, 0.7, 0.8]", rules.holling_3),
    ("leslie-gower", "r2: [0.01, 0.5, 20], b1: [0, 0.01, 1]", rules.leslie_gower),
    ("competition", "a: [0, 0.5, 1, 1.5, 3], b: [0, 0.5, 1, 1.5, 3]", rules.competition),
    ("mutualism", "a: [0, 0.5, 0.999, 1, 1.001, 2], b: [0.5, 1, 2]", rules.mutualism),
    ("hawk-dove", "V: [-1, 0, 0.5, 1.99, 2, 3]", rules.hawk_dove),
    ("rock-paper-scissors", "w: [0.25, 0.5, 0.9, 1, 1.01, 2]", rules.rock_paper_scissors),
    ("brusselator", "a: [0.5, 1, 2], b: {from: 0.25, to: 8, points: 32}", rules.brusselator),
    ("selkov", "a: [0.02, 0.06, 0.1, 0.14], b: {from: 0.1, to: 1.2, points: 12}", rules.selkov),
    ("oregonator", "f: [0.25, 0.4, 0.75, 1, 1.5, 3, 4]", rules.oregonator),
    ("robertson", "k1: [0.004, 0.04, 4]", settles(0, 0, 1, degenerate=True)),
    ("enzyme", "kon: [0.1, 100, 1e6], kcat: [0.001, 10]", settles(0, 1, 0, 10, degenerate=True)),
    ("goodwin", "n: [1, 4, 8, 9, 12, 20], b: [0.3, 0.5, 0.7, 1]", rules.goodwin),
    ("repressilator", "α: [0.5, 2, 3, 5, 10, 200], n: [1, 2, 2.5, 3, 4]", rules.repressilator),
    ("fitzhugh-nagumo", "current: {from: 0, to: 2, points: 41}", rules.fitzhugh_nagumo),
    (
        "van-der-pol",
        "mu: [-1, -0.001, 0, 0.001, 0.1, 1, 10, 100, 1000]",
        {
            -1: settles(0, 0),
            -0.001: settles(0, 0),
            0: cycles(2 * pi).having(maximum=[0.5, 0.5]),
            0.001: cycles(2 * pi).having(maximum=[2, 2]),
            0.1: cycles(6.287111),
            1: cycles(6.663287).having(maximum=[2.00862, 2.67844], stiff=0),
            10: cycles(19.07837),
            100: cycles(162.8371),
            1000: cycles(1614.401).having(stiff=1),
        },
    ),
    ("laser", "p: [0.5, 0.999, 1, 1.001, 2, 50]", rules.laser),
    ("lorenz", "rho: [0.5, 1, 1.01, 5, 13, 15, 20]", rules.lorenz_at_rest),
    (
        "lorenz",
        "rho: [26, 28, 45, 100.5, 160, 350]",
        {
            26: CHAOS,
            28: CHAOS.having(lyapunov=Between(0.8, 1), survives=[1, 1, 1]),
            45: CHAOS,
            100.5: cycles(1.0962),
            160: cycles(1.15295),
            350: cycles(0.38849),
        },
    ),
    (
        "rossler",
        "c: [2.5, 3.5, 4, 4.15, 4.6, 5.3, 5.7]",
        {
            2.5: cycles(5.74899),
            3.5: cycles(11.5452),
            4: cycles(23.1770),
            4.15: cycles(46.4098),
            4.6: CHAOS,
            5.3: cycles(17.44075),
            5.7: CHAOS.having(lyapunov=Between(0.057, 0.086)),
        },
    ),
    (
        "duffing",
        "F: [0, 0.2, 0.28, 0.29, 0.37, 0.5, 0.65]",
        {
            0: settles(1, 0),
            0.2: cycles(DRIVE),
            0.28: cycles(2 * DRIVE),
            0.29: cycles(4 * DRIVE),
            0.37: cycles(5 * DRIVE),
            0.5: CHAOS,
            0.65: cycles(2 * DRIVE),
        },
    ),
    ("pendulum", "c: [0, 2, 10], torque: [0, 1, 1.01, 2]", rules.pendulum),
    ("pendulum", "c: [2], torque: [0.5, 0.999]", rules.pendulum),
    (
        "chua",
        "alpha: [4, 6, 8, 9, 13]",
        {4: CHUA_REST, 6: CHUA_REST, 8: cycles(2.25), 9: CHAOS, 13: UNBOUNDED},
    ),
    (
        "hopf",
        "mu: [-0.3, -0.2501, -0.2499, -0.1, -0.0001, 0, 0.0001, 0.5], s: [-1, 1]",
        rules.hopf,
        "x: [0.005, 0.6, 2]",
    ),
]


@pytest.mark.parametrize("sweep", SWEEPS, ids=lambda sweep: sweep[0])
def test_textbook_model(sweep):
    check_model(*sweep)


def test_every_model_file_is_swept():
    assert {path.stem for path in MODELS.glob("*.yaml")} == {sweep[0] for sweep in SWEEPS}
