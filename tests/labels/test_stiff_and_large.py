"""Stiff instances and models with many variables get the same labels as any other."""

import itertools

import numpy as np
from scipy.optimize import nnls

from labelling import CHAOS, Between, check, cycles, settles

PREY_AND_PREDATOR = {"x": "x*(1 - x/K) - x*y/(1 + x)", "y": "x*y/(1 + x) - 0.5*y"}
PERIOD = 18.436294  # of that pair at K = 4


def test_fast_variable_beside_a_slow_pair():
    def rule(K, k):
        if K == 4:
            return cycles(PERIOD).having(stiff=k > 1)
        return settles(0.5, 0, 0.5) if K == 0.5 else settles(1, 1, 1)

    sweep = {
        "equations": PREY_AND_PREDATOR | {"z": "k*(x - z)"},
        "parameters": {"K": [0.5, 2, 4], "k": [1, 1e6, 1e12]},
        "initial": {"x": 0.4, "y": 0.5, "z": 0},
    }
    check(sweep, rule)


def test_stiff_chaos():
    check(
        """
        equations: {x: 10*(y - x), y: x*(28 - z) - y, z: x*y - 8/3*z, w: 1e7*(z - w)}
        initial: {x: 1, y: 1, z: 1, w: 0}
        """,
        CHAOS.having(stiff=1, lyapunov=Between(0.75, 1.05)),
    )


def test_stiff_forcing():
    check(
        """
        equations: {x: k*(2 + cos(t) - x)}
        parameters: {k: [1e6, 1e10]}
        initial: {x: 0}
        """,
        cycles(2 * np.pi).having(stiff=1, minimum=[1], maximum=[3], mean=[2]),
    )


def test_fifty_competitors_that_all_interact():
    """With a positive definite matrix A, the limit minimises x·A·x/2 - r·x over x ≥ 0."""
    count, random = 50, np.random.default_rng(3)
    overlap = random.uniform(0.05, 0.15, (count, count))
    matrix = np.round(overlap + overlap.T + np.eye(count), 3)
    rates = np.round(random.uniform(0.5, 1.5, count), 3)
    factor = np.linalg.cholesky(matrix)

    def rule(bonus):
        return settles(*nnls(factor.T, np.linalg.solve(factor, rates + bonus))[0])

    def equation(i):
        crowding = " - ".join(f"{matrix[i, j]}*x{j}" for j in range(count))
        return f"x{i}*({rates[i]} + bonus - {crowding})"

    sweep = {
        "equations": {f"x{i}": equation(i) for i in range(count)},
        "parameters": {"bonus": [-1, 0, 5]},
        "initial": {f"x{i}": 0.1 for i in range(count)},
    }
    check(sweep, rule)


def test_128_variables():
    """A chain of 126 stages follows the prey."""
    stages = ["x", *(f"z{i}" for i in range(126))]
    chain = {stage: f"10*({before} - {stage})" for before, stage in itertools.pairwise(stages)}
    sweep = {
        "equations": PREY_AND_PREDATOR | chain,
        "parameters": {"K": [0.5, 2, 4]},
        "initial": dict.fromkeys([*stages, "y"], 0.4),
    }
    check(sweep, {0.5: settles(0.5, 0, *[0.5] * 126), 2: settles(*[1] * 128), 4: cycles(PERIOD)})
