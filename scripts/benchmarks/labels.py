"""Labels for a map's instances: from ecosweep, from a peer's thresholds, and from closed rules.

A label is one number: a bit for each surviving species, plus MOVES if the path never settles.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .peers.job import Doubles

Labels = NDArray[np.int64]
# Says for each instance, given by its two parameters, whether the label is allowed there.
Rule = Callable[[Doubles, Labels], NDArray[np.bool_]]

EXTINCT, PREY_ONLY, COEXISTENCE = 0b00, 0b01, 0b11
MOVES = 1 << 32
CYCLE = MOVES + COEXISTENCE
UNDECIDED, FAILED = -1, -2

# A peer's thresholds: the size below which a species is lost, and the relative swing of a cycle.
LEAST_SIZE, LEAST_SWING = 1e-6, 1e-2


def _combine(survives: NDArray[np.bool_], moves: NDArray[np.bool_]) -> Labels:
    bits = 1 << np.arange(survives.shape[1])
    return np.asarray(survives @ bits + MOVES * moves, dtype=np.int64)


def from_ranges(ranges: Doubles) -> Labels:
    least, greatest = ranges[:, 0], ranges[:, 1]
    survives = greatest > LEAST_SIZE
    swings = survives & (greatest - least > LEAST_SWING * greatest)
    labels = _combine(survives, np.asarray(swings.any(axis=1)))
    return np.where(np.isfinite(ranges).all(axis=(1, 2)), labels, FAILED)


def from_result(outcome: NDArray[np.uint8], survives: NDArray[np.uint8]) -> Labels:
    extinct, equilibrium, cycle, undecided = 1, 2, 3, 8
    labels = _combine(survives > 0, outcome >= cycle)
    # The rules that are known allow nothing but these three.
    allowed = np.isin(outcome, [extinct, equilibrium, cycle])
    return np.where(allowed, labels, np.where(outcome == undecided, UNDECIDED, FAILED))


def rosenzweig_macarthur(parameters: Doubles, labels: Labels) -> NDArray[np.bool_]:
    capacity, death = parameters.T
    prey = death / (1 - death)
    right = np.select([capacity <= prey, capacity <= 1 + 2 * prey], [PREY_ONLY, COEXISTENCE], CYCLE)
    return np.asarray(labels == right)


def ratio_dependent(parameters: Doubles, labels: Labels) -> NDArray[np.bool_]:
    """For c = 1 and e = 1/2. Where the start decides, either outcome is allowed."""
    b, growth = parameters[:, 0], 1 - parameters[:, 1]
    feasible = growth > b / 2
    origin_attracts = b > growth + 0.5
    stable = feasible & (~origin_attracts | (b < (growth + 0.25) / 0.75))
    return np.asarray(
        ((labels == EXTINCT) & (origin_attracts | ~feasible))
        | ((labels == COEXISTENCE) & stable)
        | ((labels == CYCLE) & feasible & ~stable)
    )
