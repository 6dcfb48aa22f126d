"""Growth without limit, and growth that only looks so."""

from math import pi

from labelling import ANY, EXTINCT, TORUS, UNBOUNDED, check, cycles, settles


def test_linear_growth_in_either_direction():
    check(
        """
        equations: {x: a, y: y*(2 - y)}
        parameters: {a: [-1, 1e-9, 1000]}
        initial: {x: 1, y: 0.1}
        """,
        UNBOUNDED.having(survives=[1, 1], mean=[ANY, 2]),
    )


def test_exponential_growth_beside_a_bounded_and_a_dying_species():
    def rule(r):
        if r < 0:
            return settles(0, 2, 0)
        return UNBOUNDED.having(survives=[1, 1, 0], growth_rate=[r, ANY, -0.5], mean=[ANY, 2, ANY])

    check(
        """
        equations: {x: r*x, y: y*(2 - y), z: z*(1.5 - y)}
        parameters: {r: [-1, -1e-6, 1e-6, 0.1, 10]}
        initial: {x: 1, y: 0.1, z: 1}
        """,
        rule,
    )


def test_growth_like_a_power_and_blow_up():
    """Like a power of t for p < 1, and infinite in finite time for p > 1."""
    check(
        """
        equations: {x: x^p}
        parameters: {p: [-1, 0, 0.5, 1, 1.1, 2, 5]}
        initial: {x: [0.001, 1]}
        """,
        UNBOUNDED,
    )


def test_thermal_runaway():
    """Heat is made at exp(x) and lost at k·x. They balance only for k of e or more."""
    check(
        """
        equations: {x: exp(x) - k*x}
        parameters: {k: [0, 2.7, 3.2974425414002564]}
        initial: {x: 0}
        """,
        lambda k: settles(0.5) if k > 3 else UNBOUNDED,
    )


def test_growth_faster_than_exponential():
    check(
        "{equations: {x: x*log(x)}, initial: {x: [0.5, 2]}}",
        {0.5: EXTINCT, 2: UNBOUNDED},
    )


def test_resonance():
    """The amplitude grows like t at w = 1. Nearby it beats, and only seems to grow."""
    expected = {1: UNBOUNDED, 1.0141421356237: TORUS, 2: cycles(2 * pi)}
    check(
        """
        equations: {x: v, v: cos(w*t) - x}
        parameters: {w: [1, 1.0141421356237, 2]}
        initial: {x: 0, v: 0}
        """,
        expected,
    )


def test_growth_under_seasons():
    check(
        """
        equations: {x: x*(r + 2*sin(t))}
        parameters: {r: [-0.01, 0, 0.01, 1]}
        initial: {x: 1}
        """,
        lambda r: (
            UNBOUNDED.having(growth_rate=[r]) if r > 0 else EXTINCT if r < 0 else cycles(2 * pi)
        ),
    )


def test_growth_toward_a_large_capacity():
    """On the way it is linear, exponential or explosive, as p is 0, 1 or 2."""
    check(
        """
        equations: {x: r*x^p*(1 - x/K)}
        parameters: {r: [1e-6, 1], p: [0, 1, 2], K: [1000, 1e12]}
        initial: {x: 1}
        """,
        lambda K: settles(K).having(maximum=[K]),
    )


def test_growth_that_a_rare_predator_will_stop():
    """The prey grows freely for a long time, by up to twelve orders of magnitude."""
    check(
        """
        equations: {x: x*(1 - y), y: y*(x/K - 1 - y)}
        parameters: {K: [1000, 1e12]}
        initial: {x: 1, y: 0.001}
        """,
        lambda K: settles(2 * K, 1),
    )
