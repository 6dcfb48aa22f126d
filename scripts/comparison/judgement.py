"""Holds one stored result against a long independent run of the same model."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from comparison.independent_run import Numbers, Run

STATE_ACCURACY = 1e-4
PEAK_ACCURACY = 0.03  # the run's samples miss the very top
NOTHING = 1e-9  # as a share of a variable's peak
WINDOWS = 3  # at the end of the run, that are looked at


class Judgement(Enum):
    AGREES = "agrees"
    OPEN = "the independent run does not get far enough"
    NO_ANSWER = "no answer"
    WRONG = "wrong"


@dataclass
class Answer:
    outcome: str
    state: Numbers
    maximum: Numbers
    decision_time: float


def rests(run: Run) -> bool:
    """Whether every variable is still, or gone, and none is gathering speed."""
    peaks = np.maximum(run.high, -run.low).max(axis=0)
    sizes = np.abs(run.end[-1])
    ranges = (run.high - run.low)[-WINDOWS:]
    still = (ranges.max(axis=0) <= 1e-6 * sizes) & (ranges[-1] <= ranges[0] + 1e-9 * sizes)
    gone = (sizes <= NOTHING * peaks) & (sizes <= np.abs(run.end[-WINDOWS]) + NOTHING**2 * peaks)
    return bool(np.all(still | gone))


def gaps(run: Run, state: Numbers) -> Numbers:
    """For each window, the farthest that a variable is from the state, in allowed errors."""
    peaks = np.maximum(run.high, -run.low).max(axis=0)
    allowed = STATE_ACCURACY * np.abs(state) + NOTHING * peaks + 1e-300
    return np.asarray((np.maximum(run.high - state, state - run.low) / allowed).max(axis=1))


def judge_rest(answer: Answer, run: Run) -> Judgement:
    gap = gaps(run, answer.state)
    # Very late in a run, rounding can carry it off a point at which it had long been at rest.
    if gap[-1] <= 1 or np.sum(gap <= 1) > WINDOWS:
        return Judgement.AGREES
    if rests(run) and run.times[-1] > answer.decision_time:
        return Judgement.AGREES if gap[-1] < 0.9 * gap[-WINDOWS] else Judgement.WRONG
    leaves = gap[-1] > 2 * gap[-WINDOWS] and run.times[-1] > 2**WINDOWS * answer.decision_time
    return Judgement.WRONG if leaves else Judgement.OPEN


def judge(answer: Answer, run: Run) -> Judgement:
    if answer.outcome in ("undecided", "failed"):
        return Judgement.NO_ANSWER
    if len(run.times) <= WINDOWS:
        return Judgement.OPEN
    if answer.outcome in ("equilibrium", "extinct"):
        return judge_rest(answer, run)
    if rests(run):
        return Judgement.WRONG if run.times[-1] > answer.decision_time else Judgement.OPEN
    tops = np.maximum(run.high, -run.low)
    if answer.outcome == "unbounded":
        gains = np.diff(tops[-WINDOWS:], axis=0)
        grows = (gains[0] > 1e-3 * tops[-1]) & (gains[1] >= 0.99 * gains[0])
        return Judgement.AGREES if grows.any() else Judgement.OPEN
    allowed = PEAK_ACCURACY * np.abs(answer.maximum) + 1e-4 * tops.max(axis=0)
    near = np.abs(run.high[-1] - answer.maximum) <= allowed
    return Judgement.AGREES if near.all() else Judgement.OPEN
