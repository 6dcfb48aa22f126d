"""Processor time on one core, for ecosweep as a whole process and for a peer's inner work."""

import json
import os
import resource
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ..entrants import PROGRAM

Stored = dict[str, NDArray[Any]]
READ = ("outcome", "survives", "state", "decision_time", "lyapunov")


@dataclass(frozen=True)
class Settings:
    folder: Path
    repeats: int
    scale: float
    baseline: Path | None


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]


def seconds_of(work: Callable[[], object], repeats: int = 1) -> float:
    """The least of some tries, since other load on the machine only adds time."""

    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    timings = []
    for _ in range(repeats):
        began = used()
        work()
        timings.append(used() - began)
    return min(timings)


class Run:
    """One sweep under one build. Making it compiles the kernel, which no timing includes."""

    def __init__(self, sweep: dict[str, Any], folder: Path, program: Path = PROGRAM) -> None:
        self.program, self.result = program, folder / "result.h5"
        self.text, self.source = json.dumps(sweep), folder / "sweep.yaml"
        self.environment = os.environ | {
            "OMP_NUM_THREADS": "1",
            "ECOSWEEP_CACHE": str(folder / "cache"),
        }
        self._call("run", "--set=solver.max_steps=1")

    def _call(self, *words: str) -> None:
        self.source.write_text(self.text)
        files = [str(self.source), "-o", str(self.result), "--overwrite", "--quiet"]
        subprocess.run(
            [self.program, *words, *files],
            env=self.environment,
            stdout=subprocess.DEVNULL,
            check=True,
        )

    def seconds(self, repeats: int = 1) -> float:
        """It also leaves `stored`, with a row for each instance."""
        seconds = seconds_of(lambda: self._call("run"), repeats)
        with h5py.File(self.result) as file:
            shape = file["outcome"].shape
            self.stored: Stored = {
                name: file[name][()].reshape(-1, *file[name].shape[len(shape) :]) for name in READ
            }
            meanings = file["outcome"].attrs["flag_meanings"]
        names = (meanings.decode() if isinstance(meanings, bytes) else meanings).split()
        self.stored["outcome"] = np.array(names)[self.stored["outcome"]]
        return seconds


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.2g}" if value < 10 else f"{value:.0f}"
