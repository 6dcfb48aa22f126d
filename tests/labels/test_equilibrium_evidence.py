"""Thresholds, ties, saddles, troughs and corners: points that are easy to mislabel."""

from math import pi, sqrt

import builtin_rules as rules
from labelling import CYCLE, EXTINCT, UNBOUNDED, UNDECIDED, check, check_model, cycles, settles

PAIR = "s: 1, a1: 1, a2: 1, g1: 1, g2: 1, d1: 1"  # two predators that differ only in d2


def test_decay_like_a_power_of_time():
    """At r = 0 the decay is like 1/t, or like 1/sqrt(t) without the term in a."""

    def rule(r, a):
        return EXTINCT if r <= 0 else settles(2 * r / (a + sqrt(a**2 + 4 * r)))

    check(
        """
        equations: {x: x*(r - a*x - x^2)}
        parameters: {r: [-1, -1e-9, 0, 1e-9, 1], a: [0, 1]}
        initial: {x: 0.5}
        """,
        rule,
    )


def test_pitchfork_away_from_zero():
    check(
        """
        equations: {x: r*(x - 2) - (x - 2)^3}
        parameters: {r: [-1, -1e-6, 0, 1e-6, 1]}
        initial: {x: 3.5}
        """,
        lambda r: settles(2 + sqrt(max(r, 0)), degenerate=r == 0),
    )


def test_line_of_equilibria():
    """x + k·y is conserved."""
    check(
        """
        equations: {x: k*(y - x), y: x - y}
        parameters: {k: [0, 0.001, 1, 1000]}
        initial: {x: [-3, 1, 2], y: 1}
        """,
        lambda k, initial_x: settles(*[(initial_x + k) / (1 + k)] * 2, degenerate=True),
    )


def test_near_ties():
    def rule(d2):
        winner = settles(1, 1, 0) if d2 > 1 else settles(d2, 0, 2 - d2)
        return winner.having(eigenvalue_real=-abs(d2 - 1))

    gaps = "d2: [0.999, 0.99999, 0.9999999, 1.0000001, 1.00001, 1.001]"
    check_model("one-prey-two-predators", f"{PAIR}, {gaps}", rule)


def test_weak_damping_is_not_a_cycle():
    check_model(
        "prey-predator",
        "a2: -1, a22: 0, a11: [0.01, 0.001, 0.0001, 0.00001]",
        lambda a11: settles(1, 1 - a11).having(eigenvalue_real=-a11 / 2),
    )


def test_linear_oscillator_at_every_damping():
    """At c = 2 the Jacobian has no basis of eigenvectors."""
    check(
        """
        equations: {x: v, v: 1 - x - c*v}
        parameters: {c: [-1, -0.001, 0, 0.0001, 1, 2, 1000]}
        initial: {x: 3, v: 0}
        """,
        lambda c: UNBOUNDED if c < 0 else cycles(2 * pi) if c == 0 else settles(1, 0),
    )


def test_both_sides_of_a_hopf_line():
    capacities = "K: [2.99, 2.999, 2.9999, 3, 3.0001, 3.001, 3.01]"
    starts = "x: [0.5, 1.0001], y: [0.5, 1.3333]"
    check_model("rosenzweig-macarthur", capacities, rules.rosenzweig_macarthur, starts)


def test_start_beside_the_way_into_a_saddle():
    """The diagonal leads to the saddle, and parts the two winners' basins."""
    check_model(
        "competition",
        "a: 2, b: 2",
        lambda initial_y: settles(0, 1) if initial_y > 0.1 else settles(1, 0),
        "x: 0.1, y: [0.0999, 0.0999999999, 0.1000000001, 0.1001]",
    )


def test_start_on_or_beside_a_saddle():
    def rule(initial_y):
        if initial_y == 1:
            return UNDECIDED.having(reason="unstable_point")
        return settles(1, 3 if initial_y > 1 else -1)

    check(
        """
        equations: {x: 1 - x, y: (y - 1)*(3 - y)*(y + 1)}
        initial: {x: [1, 5], y: [0.999999999999, 1, 1.000000000001]}
        """,
        rule,
    )


def test_return_from_a_trough():
    """The prey falls to about exp(-P1), which is 1e-3040 at the most, and the predator follows."""
    check_model(
        "one-prey-two-predators",
        "r: 1, s: 0.1, a1: 1, a2: 1, g1: 1, g2: 1, d1: 1, d2: 2",
        settles(1, 0.9, 0),
        "X: 1, P1: [100, 800, 7000], P2: 1",
    )


def test_invasion_from_almost_nothing():
    check_model(
        "rosenzweig-macarthur",
        "K: [0.9, 1.01, 2, 4]",
        rules.rosenzweig_macarthur,
        "x: [1e-300, 0.5], y: [1e-300, 1e-30]",
    )


def test_absent_species_stay_absent():
    """Each could invade, which does not make the others' equilibrium unstable."""
    expected = {
        (0, 0): EXTINCT,
        (0, 2): settles(0, 0.5),
        (2, 0): settles(1, 0),
        (2, 2): settles(0.25, 0.75),
    }
    check_model("prey-predator", "", expected, "N1: [0, 2], N2: [0, 2]")


def test_negative_start_of_a_population():
    expected = {(-1, 1): EXTINCT, (1, 1): settles(-1), (-1, -1): EXTINCT, (1, -1): UNBOUNDED}
    check(
        """
        equations: {x: x*(r - s*x^2)}
        parameters: {r: [-1, 1], s: [1, -1]}
        initial: {x: -0.5}
        """,
        expected,
    )


def test_size_does_not_decide_survival():
    check(
        """
        equations: {x: x*(1 - x/K), y: K - y}
        parameters: {K: [1e-100, 1e-30, 1e-12]}
        initial: {x: 1, y: 1}
        """,
        lambda K: settles(K, K),
    )


def test_equilibrium_on_a_corner():
    check(
        """
        equations: {x: "max(1 - x, k*(1 - x))", y: 2 - y - abs(x - 1)}
        parameters: {k: [0.1, 1, 10]}
        initial: {x: [-4, 6], y: 0}
        """,
        settles(1, 2),
    )


def test_corner_that_attracts_from_one_side_only():
    check(
        """
        equations: {x: abs(x - 1) - a}
        parameters: {a: [-0.001, 0, 0.5]}
        initial: {x: [0, 2]}
        """,
        lambda a, initial_x: settles(1 - a) if a >= 0 and initial_x < 1 else UNBOUNDED,
    )


def test_quadratic_drag():
    """The linear part is a centre, and the amplitude falls like 1/t."""
    check(
        """
        equations: {x: v, v: 1 - x - c*v*abs(v)}
        parameters: {c: [0, 0.1, 1]}
        initial: {x: 2, v: 0}
        """,
        lambda c: settles(1, 0, degenerate=True) if c else CYCLE,
    )


def test_edge_of_the_basin_of_a_singular_origin():
    """The basins meet at y = 0.517195."""
    expected = {0.517: settles(0.1, 0), 0.5174: EXTINCT}
    check_model("ratio-dependent", "", expected, "y: [0.517, 0.5174]")
