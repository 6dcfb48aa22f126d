"""The job of job.h, for the peers in Python. They find the generated model on their path."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Doubles = NDArray[np.float64]

# Peers with no view of their own steps look at the path this often while they watch it.
LOOKS = 48
DIED_OUT = 1e-12


@dataclass(frozen=True)
class Job:
    end: float
    watch_from: float
    step: float
    relative: float
    absolute: float
    leg: float
    start: Doubles
    parameters: Doubles

    def save(self, path: str) -> None:
        sizes = [len(self.parameters), len(self.start)]
        settings = [self.end, self.watch_from, self.step, self.relative, self.absolute, self.leg]
        np.concatenate([sizes, settings, self.start, self.parameters.ravel()]).tofile(path)

    @staticmethod
    def load(path: str) -> "Job":
        numbers = np.fromfile(path)
        end, watch_from, step, relative, absolute, leg = numbers[2:8].tolist()
        start, parameters = np.split(numbers[8:], [int(numbers[1])])
        return Job(end, watch_from, step, relative, absolute, leg, start, parameters.reshape(-1, 2))

    def legs(self) -> list[float]:
        """The time at which each ends."""
        return [self.leg * (i + 1) for i in range(round(self.watch_from / self.leg))]

    def looks(self) -> Doubles:
        """Uneven times from `watch_from` on, so that no period can hide between them."""
        return np.geomspace(self.watch_from, self.end, LOOKS if self.watch_from < self.end else 1)

    def blocks(self, size: int) -> Doubles:
        """The parameters as (block, parameter, lane), with the last block filled up."""
        padded = np.pad(self.parameters, [(0, -len(self.parameters) % size), (0, 0)], "edge")
        return np.ascontiguousarray(padded.reshape(-1, size, 2).transpose(0, 2, 1))


def follow(
    job: Job, state: Doubles, advance: Callable[[float], object], watch: Callable[[], Doubles]
) -> Doubles:
    """The ranges of one block. `advance` takes `state`, which is (species, lane), on to a time,
    and `watch` gives the state at each look. Lanes that die out start again, and are ignored."""
    state[:] = job.start[:, None]
    dead = np.zeros(state.shape[1], dtype=bool)
    for time_reached in job.legs():
        advance(time_reached)
        if job.leg < job.watch_from:
            dead |= state.max(axis=0) < DIED_OUT
            if dead.all():
                return np.zeros((len(dead), 2, len(state)))
            state[:, dead] = job.start[:, None]
    path = watch()
    ranges = np.array([path.min(axis=0), path.max(axis=0)]).transpose(2, 0, 1)
    ranges[dead] = 0
    return ranges


def serve(prepare: Callable[[Job], Callable[[], Doubles]]) -> None:
    """A peer's main. `prepare` compiles, and returns the work: it gives (instance, 2, species)."""
    job = Job.load(sys.argv[-2])
    integrate = prepare(job)
    began = time.perf_counter()
    ranges = integrate()
    print(time.perf_counter() - began)
    ranges[: len(job.parameters)].tofile(sys.argv[-1])
