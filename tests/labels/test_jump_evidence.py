"""Models on which evidence from the smooth pieces alone would name the wrong long run."""

from math import e, exp, log, pi, sqrt

import numpy as np
import pytest

import support
from event_rules import REST, rests
from labelling import (
    ANY,
    CHAOS,
    EXTINCT,
    HETEROCLINIC,
    TORUS,
    UNBOUNDED,
    UNDECIDED,
    Between,
    Label,
    check,
    cycles,
    parse,
    run_points,
)

pytestmark = pytest.mark.usefixtures("_no_compiler")

PILED_UP = UNDECIDED.having(reason="events_pile_up")

FLOWS = {
    "restocked from far down": (
        """{equations: {N: -0.1*N}, initial: {N: 1}, events: [{when: N < 1e-12, set: {N: 1}}]}""",
        cycles(10 * log(1e12)),
    ),
    "a harvest too small to see": (
        """{equations: {N: N*(1 - N)}, initial: {N: 0.1}, parameters: {h: [0, 1.0e-6]},
            events: [{every: 1, set: {N: N*(1 - h)}}]}""",
        {0: rests(1), 1e-6: cycles(1)},
    ),
    "seasons that leave the capacity alone": (
        """{equations: {N: 'if(mod(t, 1) < 0.3, 1, 0)*N*(1 - N)'}, initial: {N: 0.1}}""",
        rests(1),
    ),
    "a season of a quarter of an hour in a year": (
        """{equations: {N: 'N*(1 - N - if(mod(t, 365) < 0.01, k, 0))'}, initial: {N: 0.5},
            parameters: {k: [36000, 37000]}}""",
        {36000: cycles(365).having(mean=[5 / 365]), 37000: EXTINCT.having(growth_rate=[-5 / 365])},
    ),
    "pulses that outgrow the losses, or only top them up": (
        """{equations: {N: -0.001*N}, initial: {N: 1}, parameters: {k: [1, 2]},
            events: [{every: 1, set: {N: k*N + 1}}]}""",
        {1: cycles(1).having(mean=[1000]), 2: UNBOUNDED.having(growth_rate=[log(2)])},
    ),
    "a quota that empties the stock": (
        """{equations: {N: N*(1 - N)}, initial: {N: 0.9}, extinction_threshold: 0,
            events: [{every: 1, set: {N: N - 0.25}}]}""",
        EXTINCT,
    ),
    "two periods": (
        """{equations: {N: N*(1 - N)}, initial: {N: 0.9}, parameters: {T: [1.5, 1.41421356237]},
            events: [{every: 1, set: {N: 0.9*N}}, {every: T, set: {N: 0.9*N}}]}""",
        {1.5: cycles(3), 1.41421356237: TORUS},
    ),
    "a policy with a memory": (
        """{equations: {N: N*(1 - N - 2*open), open: '0'}, initial: {N: 0.5, open: 0},
            events: [{when: N > 0.7, set: {open: 1}}, {when: N < 0.3, set: {open: 0}}]}""",
        cycles(2 * log(7 / 3) + log(0.7 * 1.3 / (0.3 * 1.7))),
    ),
    "the Ricker map as yearly births": (
        """{equations: {N: '0'}, initial: {N: 0.3}, parameters: {r: [-1, 1, 2.3, 3]},
            events: [{every: 1, set: {N: N*exp(r*(1 - N))}}]}""",
        {-1: EXTINCT, 1: rests(1), 2.3: cycles(2), 3: CHAOS.having(lyapunov=Between(0.34, 0.43))},
    ),
    "a tent map that only the saltation matrix stretches": (
        """{equations: {x: '1', y: '0'}, initial: {x: 0, y: 0.31},
            events: [{when: x > 1 + y, set: {x: 0, y: 1.9*(0.5 - abs(x - 1.5))}}]}""",
        CHAOS.having(lyapunov=Between(log(1.9) / 1.6, log(1.9) / 1.5)),
    ),
    "stiff, with pulses": (
        """{equations: {N: N*(1 - M), M: 1e6*(N - M)}, initial: {N: 0.9, M: 0},
            events: [{every: 1, set: {N: 0.6*N}}]}""",
        cycles(1).having(minimum=[(0.6 * e - 1) / (e - 1), ANY], stiff=1),
    ),
    "fixed steps, with a condition": (
        """{equations: {N: N*(1 - N)}, initial: {N: 0.5}, solver: {step: 0.01},
            events: [{when: N > 0.8, set: {N: 0.2}}]}""",
        cycles(log(16)),
    ),
    "sliding on a whole part": ("{equations: {N: 2.5 - floor(N)}, initial: {N: 7.2}}", rests(3)),
    "sliding on two switches": (
        "{equations: {x: 1 - 2*step(x - 1), y: 0.5 - step(y - x)}, initial: {x: 0, y: 0}}",
        rests(1, 1),
    ),
    "a relay with no damping": (
        "{equations: {x: y, y: -sign(x)}, initial: {x: 1, y: 0}}",
        cycles(4 * sqrt(2)),
    ),
    "a bouncing ball": (
        """{equations: {h: v, v: '-2'}, initial: {h: 1, v: 0}, parameters: {kept: [0.5, 1, 1.1]},
            events: [{when: h < 0, set: {v: -kept*v}}]}""",
        {0.5: PILED_UP, 1: cycles(2), 1.1: UNBOUNDED},
    ),
    "events that set each other off": (
        """{equations: {N: N*(1 - N)}, initial: {N: 0.5},
            events: [{when: N > 0.8, set: {N: 0.1}}, {when: N < 0.2, set: {N: 0.9}}]}""",
        PILED_UP,
    ),
    "a phase that is wrapped to within rounding of zero": (
        """{equations: {a: w - sin(a)}, initial: {a: 0.3}, phases: [a],
            parameters: {w: {from: 1.1, to: 1.3, points: 201}}, solver: {max_steps: 20000}}""",
        lambda w: cycles(2 * pi / sqrt(w * w - 1)),
    ),
    "two phases": (
        """{equations: {a: 1 + k*sin(b - a), b: 1.7 + k*sin(a - b)}, initial: {a: 0, b: 1},
            parameters: {k: [0.2, 0.5]}, phases: [a, b]}""",
        {0.2: TORUS, 0.5: cycles(2 * pi / 1.35)},
    ),
    # The periods are from 1,500 years of RK4 in half days.
    "measles in term time": (
        """
        equations: {S: mu - b*S*I - mu*S, E: b*S*I - (1/8 + mu)*E, I: E/8 - (1/5 + mu)*I}
        define:
          mu: 0.02/365
          day: mod(t, 365)
          holiday: >-
            day < 6 or (day >= 100 and day < 115) or (day >= 200 and day < 251)
            or (day >= 300 and day < 307) or day >= 356
          b: 1250/365*if(holiday, 1 - b1, 1 + b1)
        initial: {S: 0.06, E: 0.001, I: 0.001}
        parameters: {b1: [0.02, 0.25]}""",
        {0.02: cycles(365), 0.25: cycles(730)},
    ),
}

MAPS = {
    "the logistic map on and beside its bifurcations": (
        """{next: {N: r*N*(1 - N)}, initial: {N: 0.3},
            parameters: {r: [0.9999, 1, 1.0001, 3, 3.0001, 3.5699, 3.83, 4, 4.1]}}""",
        {
            0.9999: EXTINCT.having(growth_rate=[-1e-4]),
            1: EXTINCT,
            1.0001: rests(1 - 1 / 1.0001),
            3: rests(2 / 3).having(eigenvalue_real=-1),
            3.0001: cycles(2),
            3.5699: cycles(128),
            3.83: cycles(3),
            4: CHAOS.having(lyapunov=Between(0.67, 0.72)),
            4.1: UNBOUNDED,
        },
    ),
    "a period of thousands": (
        "{next: {N: 'if(N > 1e30, 1, 1.01*N)'}, initial: {N: 1}}",
        cycles(np.ceil(log(1e30) / log(1.01)) + 1),
    ),
    "troughs below the range of numbers": (
        "{next: {N: N*exp(9*(1 - N))}, initial: {N: 0.3}}",
        CHAOS.having(survives=[1], minimum=[0]),
    ),
    "an Allee effect, past the ghost of a fold": (
        "{next: {N: r*N^2/(1 + N^2)}, initial: {N: 3}, parameters: {r: [1.99999, 2.5]}}",
        {1.99999: EXTINCT, 2.5: rests(2)},
    ),
    "Nicholson and Bailey": (
        """{next: {H: r*H*exp(-P), P: H*(1 - exp(-P))}, initial: {H: 1, P: 0.5},
            parameters: {r: [0.5, 1.2, 10]}}""",
        {0.5: EXTINCT, 1.2: UNBOUNDED, 10: UNBOUNDED},
    ),
    "a weak cycle behind a lost parasitoid": (
        """{next: {H: H*exp(2.772941176*(1 - H) - P), P: 1.470588235*H*(1 - exp(-P))},
            initial: {H: 0.4, P: 0.5}}""",
        cycles(6).having(survives=[1, 0]),
    ),
    "left on a repelling cycle by a parasitoid that is lost": (
        """{next: {N: N*exp(r*(1 - N) - P), P: 1.367*N*(1 - exp(-P))}, initial: {N: 0.5, P: 0.3},
            parameters: {r: [2.527, 2.528, 2.53]}}""",
        cycles(4).having(survives=[1, 0]),
    ),
    "a competitor that chaos barely keeps out": (
        "{next: {N: N*exp(3*(1 - N - M)), M: M*exp(0.99 - N - M)}, initial: {N: 0.3, M: 0.1}}",
        CHAOS.having(survives=[1, 0], growth_rate=[0, -0.01]),
    ),
    "three that take turns": (
        """
        next:
          x: x*exp(0.5*(1 - x - 0.8*y - 1.6*z))
          y: y*exp(0.5*(1 - y - 0.8*z - 1.6*x))
          z: z*exp(0.5*(1 - z - 0.8*x - 1.6*y))
        initial: {x: 0.2, y: 0.3, z: 0.4}""",
        HETEROCLINIC,
    ),
    "a sign that alternates": (
        "{next: {x: r*x*(1 - x^2)}, initial: {x: 0.3}, parameters: {r: [-0.5, -1.5]}}",
        {-0.5: EXTINCT, -1.5: cycles(2).having(minimum=[-sqrt(1 / 3)], maximum=[sqrt(1 / 3)])},
    ),
    "stages exactly on their threshold": (
        "{next: {J: A/(1 + A), A: 0.5*J + 0.5*A}, initial: {J: 1, A: 3}}",
        [label.having(survives=[0, 0]) for label in (REST, EXTINCT)],
    ),
    "seasons and a cull": (
        """{next: {N: N*exp(0.1*(1 - N))}, initial: {N: 0.3}, parameters: {T: [3, 10]},
            events: [{every: T, set: {N: N/2}}]}""",
        {3: EXTINCT.having(growth_rate=[0.1 - log(2) / 3]), 10: cycles(10)},
    ),
    "a start on a repelling point": (
        "{next: {N: N*exp(3*(1 - N))}, initial: {N: 1}}",
        UNDECIDED.having(reason="unstable_point"),
    ),
    "a root of a negative number": (
        "{next: {N: sqrt(N) - 0.5}, initial: {N: 1}}",
        Label("failed").having(reason="singularity"),
    ),
}


@pytest.mark.parametrize("name", FLOWS | MAPS)
def test_long_run(name):
    check(*(FLOWS | MAPS)[name])


def test_a_total_is_its_limit_and_spoils_no_outcome():
    (point,) = check(
        """{equations: {S: -2*S*I, I: 2*S*I - I, cases: 2*S*I, days: '1'}, totals: [cases, days],
            initial: {S: 0.99, I: 0.01, cases: 0, days: 0}}""",
        REST,
    )
    cases, days = point.stored["state"][2:]
    assert 0.99 - cases == pytest.approx(0.99 * exp(-2 * (cases + 0.01)), rel=1e-5)
    assert days == pytest.approx(point.stored["decision_time"])


def test_observables_are_taken_on_the_attractor():
    points = run_points(
        """{equations: {N: N*(1 - N), catch: '0'}, initial: {N: 0.5, catch: 0}, totals: [catch],
            parameters: {h: [0, 0.4, 0.7]}, define: {twice: 2*N, high: N > 0.5},
            events: [{every: 1, set: {N: N*(1 - h), catch: catch + h*N}}],
            output: {observe: [twice, high]}}"""
    )
    least = (0.6 * e - 1) / (e - 1)
    expected = {
        "observed_mean": [[2, 1], [2 + 2 * log(0.6), 1 - log(1 / least - 1)], [0, 0]],
        "observed_minimum": [[2, 1], [2 * least, 0], [0, 0]],
        "observed_maximum": [[2, 1], [2 * least / 0.6, 1], [0, 0]],
    }
    for name, values in expected.items():
        np.testing.assert_allclose([point.stored[name] for point in points], values, rtol=1e-3)


@pytest.mark.parametrize(
    "name", ["a bouncing ball", "the Ricker map as yearly births", "seasons and a cull"]
)
def test_results_are_the_same_bits_on_any_threads(name):
    sweep = parse((FLOWS | MAPS)[name][0])
    support.assert_same_data(
        support.run_sweep(sweep, output="one.h5", threads=1),
        support.run_sweep(sweep, output="three.h5", threads=3),
    )


def test_the_words_for_switches_are_still_free_as_names():
    def outcome_with(x, y, *names):
        growth, crowding, eaten, deaths, limit = names
        sweep = {
            "equations": {
                x: f"{x}*({growth} - {crowding}*{x} - {eaten}*{y})",
                y: f"{y}*({x} - {deaths} - {limit}*{y})",
            },
            "initial": {x: 0.1, y: 0.2},
            "parameters": dict(zip(names, [[0.5, 3], 2, 1, 0.4, 0.1], strict=True)),
        }
        result = support.load_arrays(support.run_sweep(sweep))
        return [result[name].tolist() for name in ("outcome", "survives", "state", "steps")]

    assert outcome_with("step", "or", "mod", "and", "if", "not", "floor") == outcome_with(
        *"xyrsadl"
    )
