"""One tool on one problem: how it is made ready, and how one timing of it is taken."""

import os
import shlex
import shutil
import statistics
import subprocess
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np
import yaml
from numpy.typing import NDArray

from . import labels, sources
from .peers.job import Doubles
from .problems import PROJECT, Problem

PROGRAM = Path(os.environ.get("ECOSWEEP", PROJECT / "build/release/ecosweep")).resolve()
PEER_FOLDER = Path(__file__).parent / "peers"
HAND_LOOP = "hand-written"
LONGEST_RUN = 300  # seconds

ONE_MACHINE = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
}


def timed(words: list[str], cores: int, settings: dict[str, str]) -> tuple[float, str]:
    """The wall time and the output of a whole process that may use so many cores."""
    allowed = ",".join(map(str, sorted(os.sched_getaffinity(0))[-cores:]))
    began = time.perf_counter()
    done = subprocess.run(
        ["timeout", str(LONGEST_RUN), "taskset", "-c", allowed, *words],
        env=os.environ | settings,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise RuntimeError(f"{shlex.join(words)} failed or timed out:\n{done.stderr}")
    return time.perf_counter() - began, done.stdout


class Entrant(ABC):
    def __init__(self, name: str, problem: Problem, work: Path) -> None:
        self.name, self.problem = name, problem
        self.folder = work / problem.name
        self.folder.mkdir(parents=True, exist_ok=True)
        self.timings: list[float] = []
        self.instances: NDArray[np.int64] = np.arange(problem.count)  # those that it computes
        self.states: Doubles = np.empty(0)
        self.labels: labels.Labels = np.empty(0, dtype=np.int64)

    @abstractmethod
    def prepare(self) -> None:
        """Compiles and fills caches, which no timing includes."""

    @abstractmethod
    def measure(self) -> float:
        """The seconds for the whole problem. It also leaves the states and labels."""

    @property
    def seconds(self) -> float:
        return statistics.median(self.timings)

    @property
    def wrong(self) -> float | None:
        """The share of labels that the closed rule forbids, where there is one."""
        if not self.problem.rule:
            return None
        allowed = self.problem.rule(self.problem.grid()[self.instances], self.labels)
        return float(np.mean(~allowed & (self.labels != labels.UNDECIDED)))

    @property
    def undecided(self) -> float:
        return float(np.mean(self.labels == labels.UNDECIDED))


class Ecosweep(Entrant):
    """Always the whole problem, as a whole process that writes every variable."""

    def __init__(
        self,
        problem: Problem,
        work: Path,
        variant: str = "",
        layout: tuple[int, int] = (1, 1),
        cold: bool = False,
    ) -> None:
        super().__init__(f"ecosweep, {variant}" if variant else "ecosweep", problem, work)
        self.ranks, self.threads = layout
        self.cold = cold
        self.sweep = self.folder / "sweep.yaml"
        self.cache = self.folder / ("cold-cache" if cold else "cache")

    def _run(self, *options: str) -> float:
        result = self.folder / "result.h5"
        result.unlink(missing_ok=True)
        words = [str(PROGRAM), "run", str(self.sweep), "-o", str(result), "--quiet", *options]
        settings = {"ECOSWEEP_CACHE": str(self.cache), "OMP_NUM_THREADS": str(self.threads)}
        if self.ranks > 1:
            words = ["mpirun", "-n", str(self.ranks), "--bind-to", "none", *words]
            settings |= ONE_MACHINE
        seconds, _ = timed(words, self.ranks * self.threads, settings)
        with h5py.File(result) as file:
            outcome = file["outcome"][()].ravel()
            self.states = file["state"][()].reshape(len(outcome), -1)
            self.labels = labels.from_result(
                outcome, file["survives"][()].reshape(len(outcome), -1)
            )
        result.unlink()
        return seconds

    def prepare(self) -> None:
        self.sweep.write_text(yaml.safe_dump(self.problem.sweep(), sort_keys=False))
        self._run(*(f"--set={n}=[{a}, {b}]" for n, (a, b) in self.problem.axes.items()))

    def measure(self) -> float:
        if self.cold:
            shutil.rmtree(self.cache)
        return self._run()


# From a problem's folder to the command lines of a peer's variants, compiling what they need.
Variants = Callable[[Path], list[list[str]]]


def _compiled(compiler: str, source: str, *choices: str, libraries: str = "") -> Variants:
    def build(folder: Path) -> list[list[str]]:
        inputs = [PEER_FOLDER / source, PEER_FOLDER / "job.h", folder / "model.h"]
        flags = ["-O3", "-march=native", "-DNDEBUG", "-include", str(inputs[2]), str(inputs[0])]
        programs = []
        for choice in choices or [""]:
            program = folder / (Path(source).stem + choice)
            if not program.exists() or program.stat().st_mtime < max(
                path.stat().st_mtime for path in inputs
            ):
                more = [*choice.split(), *libraries.split(), "-lm", "-o", str(program)]
                subprocess.run([compiler, *flags, *more], check=True)
            programs.append([str(program)])
        return programs

    return build


def _interpreted(module: str, *choices: str) -> Variants:
    words = [sys.executable, "-m", f"benchmarks.peers.{module}"]
    return lambda _: [[*words, *choice.split()] for choice in choices or [""]]


FLUSH_TO_ZERO = _compiled("cc", "flush_to_zero.c", libraries="-shared -fPIC")

# Each peer's variants, and the neighbouring instances that it works on together.
PEERS: dict[str, tuple[Variants, int]] = {
    HAND_LOOP: (_compiled("cc", "lorenz.c", *(f"-DDEPTH={n}" for n in (1, 2, 3, 4))), 96),
    "odeint": (_compiled("c++", "odeint.cpp"), 1),
    "gsl": (_compiled("cc", "odeiv2.c", libraries="-lgsl -lgslcblas"), 1),
    "numba": (_interpreted("with_numba"), sources.NUMBA_LANES),
    "scipy": (_interpreted("with_scipy"), 1),
    "heyoka": (_interpreted("with_heyoka", "2", "4"), 16),
}


class Peer(Entrant):
    """Timed on a subsample: its start-up once, plus its integration scaled to the whole."""

    def __init__(self, name: str, problem: Problem, work: Path, budget: float) -> None:
        super().__init__(name, problem, work)
        self.variants, self.block = PEERS[name]
        self.budget = budget
        self.words: list[str] = []
        self.preload: dict[str, str] = {}

    def _choose(self, blocks: int) -> None:
        """Whole blocks of neighbours, in a seeded random order."""
        starts = np.random.default_rng(1).permutation(np.arange(0, self.problem.count, self.block))
        instances = (starts[:blocks, None] + np.arange(self.block)).ravel()
        self.instances = np.sort(instances[instances < self.problem.count])

    def _run(self, words: list[str]) -> tuple[float, float]:
        """The seconds of start-up, and those of integration scaled to the whole problem."""
        job, result = str(self.folder / "job"), str(self.folder / "ranges")
        self.problem.job(self.problem.grid()[self.instances]).save(job)
        settings = {"PYTHONPATH": f"{self.folder}:{PROJECT / 'scripts'}", "OMP_NUM_THREADS": "1"}
        seconds, output = timed([*words, job, result], 1, settings | self.preload)
        ranges = np.fromfile(result).reshape(len(self.instances), 2, -1)
        self.states, self.labels = ranges[:, 0], labels.from_ranges(ranges)
        return seconds - float(output), float(output) * self.problem.count / len(self.instances)

    def prepare(self) -> None:
        """Picks the fastest variant, and a subsample that takes it about the budget."""
        sources.write(self.problem, self.folder)
        ((library,),) = FLUSH_TO_ZERO(self.folder)
        self.preload = {"LD_PRELOAD": library}
        self._choose(16)
        whole, self.words = min((self._run(w)[1], w) for w in self.variants(self.folder))
        self._choose(max(16, int(self.problem.count * self.budget / whole / self.block)))

    def measure(self) -> float:
        return sum(self._run(self.words))
