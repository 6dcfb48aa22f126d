"""Published models with events, switches or generations, swept across their known thresholds."""

import numpy as np
import pytest
from numpy import exp

import event_rules as rules
from labelling import assert_few, check, fault, parse, run_points

pytestmark = pytest.mark.usefixtures("_no_compiler")

BY_RULE = {
    rules.pulsed_logistic: """
        equations: {N: N*(1 - N)}
        initial: {N: 0.5}
        parameters: {h: {from: 0.05, to: 0.95, points: 10}, T: [0.1, 1, 2.5]}
        events: [{every: T, set: {N: N*(1 - h)}}]""",
    rules.pulse_vaccination: """
        equations: {S: 0.02 - (50*I + 0.02)*S, I: 50*I*S - 10.02*I}
        initial: {S: 0.2, I: 0.001}
        parameters: {p: {from: 0.05, to: 0.5, points: 6}, T: [1, 4]}
        events: [{every: T, set: {S: (1 - p)*S}}]""",
    rules.pest_control: """
        equations: {x: x*(1 - 0.1*x - y), y: y*(0.5*x - 0.3)}
        initial: {x: 1, y: 1}
        parameters: {release: {from: 0.1, to: 2, points: 6}, T: [1, 3, 6]}
        events: [{every: T, set: {x: 0.5*x, y: 0.8*y + release}}]""",
    rules.serial_dilution: """
        equations: {R: -N*R/(0.5 + R), N: N*R/(0.5 + R)}
        initial: {R: 1, N: 0.01}
        parameters: {dilution: {from: 2, to: 200, points: 6, scale: log}, T: [2, 6, 24]}
        events: [{every: T, set: {N: N/dilution, R: 1 + (R - 1)/dilution}}]""",
    rules.seasonal_succession: """
        equations:
          x: if(summer, x*(1 - x - 0.5*y), -loss*x)
          y: if(summer, 1.5*y*(1 - y - 0.6*x), -y)
        define: {summer: 'mod(t, 1) < good'}
        initial: {x: 0.1, y: 0.1}
        parameters: {good: {from: 0.13, to: 0.93, points: 7}, loss: [0.2, 0.7, 2]}""",
    rules.threshold_harvest: """
        equations: {N: 'N*(1 - N) - if(N > limit, effort*N, 0)'}
        initial: {N: 0.05}
        parameters: {effort: {from: 0.1, to: 1.5, points: 8}, limit: [0.1, 0.5, 0.95, 1, 1.2]}""",
    rules.threshold_predator_control: """
        equations: {x: x*(1 - x - y), y: 'y*(x - 0.3 - if(x < limit, 0.5, 0))'}
        initial: {x: 0.9, y: 0.2}
        parameters: {limit: {from: 0.15, to: 0.95, points: 7}}""",
    rules.integrate_and_fire: """
        equations: {v: drive - v}
        initial: {v: 0}
        parameters: {drive: {from: 0.25, to: 3, points: 12}}
        events: [{when: v >= 1, set: {v: 0}}]""",
    rules.theta_neuron: """
        equations: {theta: 1 - cos(theta) + (1 + cos(theta))*drive}
        initial: {theta: 0.1}
        parameters: {drive: {from: -0.95, to: 2.05, points: 11}}
        phases: [theta]""",
    rules.leslie_gower: """
        next: {x: 2*x/(1 + x + c1*y), y: 2*y/(1 + y + c2*x)}
        initial: {x: 0.3, y: 0.2}
        parameters: {c1: {from: 0.21, to: 1.61, points: 8}, c2: [0.5, 0.99, 1.02, 2]}""",
    rules.hassell: """
        next: {N: r*N/(1 + N)^b}
        initial: {N: 0.3}
        parameters: {r: {from: 0.5, to: 500, points: 12, scale: log}, b: [0.5, 2, 3, 6]}""",
    rules.clumped_attacks: """
        next: {H: r*H*escape, P: H*(1 - escape)}
        define: {escape: (1 + P/k)^-k}
        initial: {H: 2, P: 1}
        parameters: {r: {from: 1.2, to: 4, points: 4}, k: [0.3, 0.9, 1.5, 10]}""",
}

# The sweep, and the same map as a function of its one axis and its variables.
BY_ITERATION = {
    "ricker": (
        """
        next: {N: N*exp(r*(1 - N))}
        initial: {N: 0.3}
        parameters: {r: {from: 1.51, to: 3.91, points: 49}}""",
        lambda r, N: [N * exp(r * (1 - N))],
    ),
    "beddington-free-lawton": (
        """
        next: {H: H*exp(r*(1 - H) - P), P: 3*H*(1 - exp(-P))}
        initial: {H: 0.4, P: 0.5}
        parameters: {r: {from: 0.11, to: 3.31, points: 33}}""",
        lambda r, H, P: [H * exp(r * (1 - H) - P), -3 * H * np.expm1(-P)],
    ),
    "nicholson-bailey-with-a-refuge": (
        """
        next: {H: 2*(safe + (H - safe)*exp(-P)), P: (H - safe)*(1 - exp(-P))}
        define: {safe: 'min(H, refuge)'}
        initial: {H: 2, P: 1}
        parameters: {refuge: {from: 0.02, to: 1, points: 15}}""",
        lambda s, H, P: [2 * (s + (H - s) * exp(-P)), -(H - s) * np.expm1(-P)],
    ),
    "flour-beetles": (
        """
        next:
          L: 6.598*A*exp(-0.01209*L - 0.01155*A)
          P: L*(1 - 0.2055)
          A: P*exp(-cpa*A) + A*(1 - 0.96)
        initial: {L: 250, P: 5, A: 100}
        parameters: {cpa: {from: 0, to: 1, points: 21}}""",
        lambda c, L, P, A: [
            6.598 * A * exp(-0.01209 * L - 0.01155 * A),
            L * (1 - 0.2055),
            P * exp(-c * A) + A * (1 - 0.96),
        ],
    ),
}


@pytest.mark.parametrize("rule", BY_RULE, ids=lambda rule: rule.__name__)
def test_labels_follow_the_known_rule(rule):
    check(BY_RULE[rule], rule)


@pytest.mark.parametrize("name", BY_ITERATION)
def test_labels_agree_with_plain_iteration(name):
    sweep, generation = BY_ITERATION[name]
    points = run_points(sweep)
    axis = np.array([next(iter(point.at.values())) for point in points])
    start = [np.full(axis.size, value) for value in parse(sweep)["initial"].values()]
    labels = rules.iterated(lambda *state: generation(axis, *state), start)
    reports = [fault(point, label) for point, label in zip(points, labels, strict=True)]
    assert_few([report for report in reports if report], len(points))
