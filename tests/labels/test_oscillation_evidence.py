"""Cycles, tori, chaos and heteroclinic cycles, free and forced.

Periods without a closed form are from integrations of ln N with SciPy at a tolerance of 1e-10.
"""

from math import pi, sqrt

import pytest

from labelling import (
    ANY,
    CHAOS,
    CYCLE,
    EXTINCT,
    HETEROCLINIC,
    TORUS,
    UNDECIDED,
    Between,
    check,
    check_model,
    cycles,
    run_points,
    settles,
    table,
)
from textbook_rules import hopf

NO_PERIOD = UNDECIDED.having(reason="aperiodic_forcing")
FLAT_TORUS = TORUS.having(lyapunov=Between(-0.01, 0.01))


def test_neutral_cycles_keep_their_size():
    periods = {1.0001: 6.283185, 1.1: 6.288097, 5: 8.965861, 50: 55.107798}
    check_model(
        "prey-predator",
        "a2: -1, a11: 0, a22: 0",
        lambda initial_N1: cycles(periods[initial_N1]).having(
            maximum=[initial_N1] * 2, mean=[1, 1], survives=[1, 1]
        ),
        "N1: [1.0001, 1.1, 5, 50], N2: 1",
    )


def test_cycles_with_deep_troughs():
    """The prey falls to 1e-269, 1e-2723 and 1e-3405."""
    periods = {0.01: 955.98, 0.001: 9534.4, 0.0008: 11917}
    check_model(
        "rosenzweig-macarthur",
        "K: 6, m: [0.01, 0.001, 0.0008]",
        lambda m: cycles(periods[m]).having(survives=[1, 1]),
    )


def test_loss_and_invasion_on_a_cycle():
    """The prey's mean is 1.515 on the cycle, though it is 1 at the equilibrium inside."""

    def rule(d):
        label = cycles(18.436294).having(survives=[1, 1, d < 1.515], mean=[1.515, 1.2425, ANY])
        return label if d < 1.515 else label.having(growth_rate=[ANY, ANY, 1.515 - d])

    check(
        """
        equations:
          x: x*(1 - x/4) - x*y/(1 + x)
          y: x*y/(1 + x) - 0.5*y
          z: z*(x - d - z)
        parameters: {d: [0.5, 1.2, 1.51, 1.52, 2, 4]}
        initial: {x: 0.5, y: 0.5, z: [1e-200, 1]}
        """,
        rule,
    )


def test_loss_and_invasion_on_chaos():
    """z persists, so the mean of `intake` is its death rate, and w grows at 0.01 - d when rare."""

    def rule(d):
        label = CHAOS.having(survives=[1, 1, 1, d < 0.01])
        return label if d < 0.01 else label.having(growth_rate=[ANY, ANY, ANY, 0.01 - d])

    check(
        """
        equations:
          x: x*(1 - x) - 5*x*y/(1 + 3*x)
          y: 5*x*y/(1 + 3*x) - intake*z - 0.4*y
          z: z*(intake - 0.01)
          w: w*(intake - d - w)
        define: {intake: 0.1*y/(1 + 2*y)}
        parameters: {d: [0.005, 0.009, 0.011, 0.02]}
        initial: {x: 0.75, y: 0.17, z: 10, w: [1e-200, 0.01]}
        """,
        rule,
    )


def test_least_period_on_both_sides_of_a_doubling():
    periods = {2.25: 59.38518, 2.28: 60.3915, 2.3: 122.774, 2.33: 127.7895, 2.39: 272.8704}
    check_model("hastings-powell", f"b1: {list(periods)}", lambda b1: cycles(periods[b1]))


def check_seasons(labels):
    rows = [{"b0": b0, "eps": eps} for b0, eps in labels]
    check(
        {"model": "seasonal-prey-predator", "sample": table(rows)},
        lambda b0, eps: labels[b0, eps],
    )


def test_cycle_that_barely_attracts_is_no_torus():
    check_seasons(
        {
            (0.1062992125984252, 0.13385826771653545): cycles(8),
            (0.15039370078740158, 0.30708661417322836): cycles(16),
            (0.15984251968503937, 0.14960629921259844): cycles(6),
            (0.2606299212598425, 0.3937007874015748): cycles(8),
            (0.4905511811023622, 0.7795275590551181): cycles(8),
        }
    )


def test_creep_toward_a_cycle_at_its_doubling_is_no_torus():
    rows = [
        {"b1": 2.5984251968503935, "d2": 0.009370078740157481},
        {"b1": 2.661417322834646, "d2": 0.005236220472440945},
    ]
    check({"model": "hastings-powell", "sample": table(rows)}, CYCLE.having(survives=[1, 1, 1]))


def test_chaos_in_narrow_bands_is_no_torus():
    weak = CHAOS.having(lyapunov=Between(0.015, 0.025))
    check_seasons({(0.1, 0.2204724409448819): weak, (0.3236220472440945, 0.6062992125984252): weak})


def test_troughs_that_deepen_by_chance_are_no_loss():
    """The predator invades wherever the prey is alone, so it is never lost."""
    points = [
        (0.1377952755905512, 0.952755905511811),
        (0.16614173228346457, 0.984251968503937),
        (0.17559055118110237, 0.9763779527559056),
        (0.22283464566929134, 0.984251968503937),
    ]
    check_seasons(dict.fromkeys(points, CHAOS.having(survives=[1, 1])))


def test_cycle_that_crawls_past_a_vanished_point():
    """On the unit circle the angle obeys θ' = w - sin θ."""

    def rule(w):
        if w > 1:
            return cycles(2 * pi / sqrt(w**2 - 1)).having(maximum=[1, 1])
        return settles(sqrt(1 - w**2), w)

    check(
        """
        equations:
          x: x*(1 - x^2 - y^2) - y*(w - y)
          y: y*(1 - x^2 - y^2) + x*(w - y)
        parameters: {w: [0.5, 0.9999, 1.0001, 1.01, 2]}
        initial: {x: 0.5, y: 0}
        """,
        rule,
    )


def test_any_immigration_makes_a_heteroclinic_cycle_periodic():
    check(
        """
        equations:
          x: x*(1 - x - 0.5*y - 2*z) + h
          y: y*(1 - y - 0.5*z - 2*x) + h
          z: z*(1 - z - 0.5*x - 2*y) + h
        parameters: {h: [0, 1e-30, 1e-9, 0.0001]}
        initial: {x: 0.3, y: 0.2, z: 0.1}
        """,
        {0: HETEROCLINIC, 1e-30: cycles(407.38), 1e-9: cycles(117.2543), 1e-4: cycles(48.18076)},
    )


def test_heteroclinic_cycle_with_variables_of_either_sign():
    """The squares obey the May-Leonard model."""
    rest = (1 + 0.5 + 1.2) ** -0.5
    check(
        """
        equations:
          x: x*(1 - x^2 - 0.5*y^2 - b*z^2)
          y: y*(1 - y^2 - 0.5*z^2 - b*x^2)
          z: z*(1 - z^2 - 0.5*x^2 - b*y^2)
        parameters: {b: [1.2, 1.55, 2, 4]}
        initial: {x: 0.3, y: -0.2, z: 0.1}
        """,
        lambda b: HETEROCLINIC if b > 1.5 else settles(rest, -rest, rest),
    )


def test_start_on_or_beside_a_repelling_cycle():
    """Its radius is 0.5. From exactly there, rounding may lead to either attractor."""

    def rule(initial_x):
        if initial_x == 0.5:
            return [hopf(-0.1875, 1, 0.4), hopf(-0.1875, 1, 0.6), UNDECIDED]
        return hopf(-0.1875, 1, initial_x)

    check_model("hopf", "mu: -0.1875, s: 1", rule, "x: [0.499, 0.49999, 0.5, 0.50001, 0.501]")


def test_spring_that_is_stiffer_on_one_side():
    check(
        """
        equations: {x: v, v: "-k*max(x, 0) - min(x, 0)"}
        parameters: {k: [0.25, 1, 4, 100]}
        initial: {x: -1, v: 0}
        """,
        lambda k: cycles(pi + pi / sqrt(k)).having(maximum=[1 / sqrt(k), 1]),
    )


def test_two_free_oscillators():
    """A torus, unless their frequencies are in a whole ratio."""
    periods = {1: 2 * pi, 1.5: 4 * pi, 2: 2 * pi}
    check(
        """
        equations:
          x: x*(1 - x^2 - y^2) - y
          y: y*(1 - x^2 - y^2) + x
          u: u*(1 - u^2 - v^2) - w*v
          v: v*(1 - u^2 - v^2) + w*u
        parameters: {w: [0.0314159265358979, 1, 1.4142135623731, 1.5, 1.6180339887499, 2]}
        initial: {x: 0.5, y: 0, u: 0.1, v: 0.2}
        """,
        lambda w: cycles(periods[w]) if w in periods else FLAT_TORUS,
    )


def test_forced_oscillator_locks_or_drifts():
    """It is autonomous in a turning frame, and locks only where |w - 1| is below about F."""

    def rule(F, w):
        if F == 0:
            return cycles(2 * pi)
        return cycles(2 * pi / w) if abs(w - 1) < F else FLAT_TORUS

    check(
        """
        equations:
          x: x*(1 - x^2 - y^2) - y + F*cos(w*t)
          y: y*(1 - x^2 - y^2) + x + F*sin(w*t)
        parameters: {F: [0, 0.1], w: [0.618, 0.95, 1.08, 1.13, 1.4142]}
        initial: {x: 0.5, y: 0}
        """,
        rule,
    )


def test_two_forcing_frequencies():
    periods = {0: 2 * pi, 0.25: 8 * pi, 1: 2 * pi, 1.5: 4 * pi, 2: 2 * pi}
    check(
        """
        equations: {x: x*(2 + cos(t) + 0.5*cos(w*t) - x)}
        parameters: {w: [0, 0.25, 1, 1.4142135623731, 1.5, 2, 3.14159265358979]}
        initial: {x: 1}
        """,
        lambda w: cycles(periods[w]) if w in periods else TORUS,
    )


def test_persistence_under_seasons_follows_the_mean_rate():
    """With a swing of 400 the population falls below 1e-340 every winter."""
    check(
        """
        equations: {x: x*(r + swing*cos(t) - x)}
        parameters: {r: [-0.5, -0.001, 0, 0.001, 0.5], swing: [1, 400]}
        initial: {x: 1}
        """,
        lambda r: cycles(2 * pi).having(mean=[r]) if r > 0 else EXTINCT,
    )


def test_forcing_whose_period_is_half_that_of_its_sine():
    check(
        """
        equations: {x: a*sin(w*t)^2 + b*abs(sin(w*t)) + 1 - x}
        parameters: {a: [0, 1], b: [0, 1], w: [0.1, 3]}
        initial: {x: 0}
        """,
        lambda a, b, w: (
            cycles(pi / w).having(mean=[1 + a / 2 + 2 * b / pi]) if a or b else settles(1)
        ),
    )


def test_forcing_that_dies_away():
    check(
        """
        equations: {x: x*(r + 3*exp(-k*t)*(1 + sin(t)) + a/(1 + t) - x)}
        parameters: {r: [-0.5, 2], k: [0.01, 1], a: [0, 1]}
        initial: {x: 1}
        """,
        lambda r: settles(r) if r > 0 else EXTINCT,
    )


def test_rest_before_a_late_change_is_not_the_outcome():
    """The growth rate is r, to every digit, until shortly before it changes sign."""
    check(
        """
        equations: {x: x*(r*tanh(change - t) - x)}
        parameters: {r: [-1, 1], change: [50, 1000]}
        initial: {x: 1}
        """,
        lambda r: [EXTINCT if r > 0 else settles(1), NO_PERIOD],
    )


def test_forcing_that_never_repeats():
    check("{equations: {x: 2 + sin(sqrt(1 + t)) - x}, initial: {x: 1}}", NO_PERIOD)


def test_the_ghost_of_a_cycle_beyond_its_fold():
    """From outside, the laps close in on the ghost just as they do on the cycle."""
    rates = "mu: {from: -0.2503, to: -0.2497, points: 40}, s: [1]"
    check_model("hopf", rates, hopf, "x: {from: 0.72, to: 3, points: 50}")


ALLEE = {
    "equations": {"x": "x*(x - a)*(1 - x) - x*y", "y": "y*(x - m)"},
    "parameters": {"a": 0.5, "m": 0.73552},
    "initial": {"x": 0.75, "y": 0.06},
}


def test_a_cycle_close_to_a_loop_through_saddles():
    check(ALLEE, cycles(70.023))


def test_a_shallow_trough_just_before_the_section_is_not_lost_to_loose_steps():
    sweep = ALLEE | {"parameters": {"a": 0, "m": 0.30909}, "initial": {"x": 0.9, "y": 0.02}}
    usual, tight = (run_points(sweep | {"solver": {"tolerance": t}})[0] for t in (1e-7, 1e-11))
    assert usual.stored["minimum"] == pytest.approx(tight.stored["minimum"], rel=1e-3)
