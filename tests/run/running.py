"""Sweeps of known cost, and runs that a test can watch, signal and kill."""

import contextlib
import functools
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from support import command_line, ecosweep, environment, load_arrays, write_sweep

STOPPED = 75


def enrichment_map(points, **entries):
    """Cheap instances of several outcomes, with a few far slower ones along the boundaries."""
    return {
        "model": "rosenzweig-macarthur",
        "parameters": {
            "K": {"from": 0.2, "to": 6, "points": points},
            "m": {"from": 0.1, "to": 0.9, "points": points},
        },
        **entries,
    }


@functools.cache
def _map_rate():
    """Instances a second on a free core. Both figures err low: the clock's if other work shares the
    core, and the processor's by the time that the program takes to start."""
    with tempfile.TemporaryDirectory() as folder:
        for points in (2, 200):  # the first compiles the kernel
            sweep = write_sweep(enrichment_map(points), f"{folder}/trial.yaml")
            before = os.times().children_user
            errors = ecosweep("run", sweep, "-o", f"{folder}/{points}.h5", threads=1).stderr
    by_clock = int(re.findall(r"\(([\d,]+)/s\)", errors)[0].replace(",", ""))
    return max(by_clock, points**2 / (os.times().children_user - before))


def map_lasting(seconds, **entries):
    """The same map, of a size that keeps one core of this machine busy for about that long."""
    return enrichment_map(int((seconds * _map_rate()) ** 0.5), **entries)


def oscillators(parameters, **entries):
    """An instance takes steps in proportion to w; at w = 1e9 it never ends."""
    return {
        "equations": {"x": "w*y", "y": "-w*x"},
        "parameters": parameters,
        "initial": {"x": 1, "y": 0},
        "solver": {"end_time": 1, "max_steps": 10**12},
        **entries,
    }


def endless_sweep():
    """40 quick instances and, among them, two that outlast any test."""
    quick = [1 + place / 8 for place in range(40)]
    return oscillators({"w": [1e9, *quick[:30], 2e9, *quick[30:]]})


def wait_until(condition, what, seconds=60, pause=0.01):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
    return value


def files_in(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def stored_count(path):
    if not Path(path).exists():
        return 0
    with h5py.File(path) as file:
        return np.count_nonzero(file["outcome"][()])


def assert_stored_part_matches(path, whole):
    """Wherever `path` has an outcome, all of its values are those of the whole file."""
    part, expected = load_arrays(path), load_arrays(whole)
    stored = part["outcome"] != 0
    for name, values in part.items():
        if values.shape[: stored.ndim] == stored.shape:
            assert values[stored].tobytes() == expected[name][stored].tobytes(), name


def _unshare():
    user = [] if os.geteuid() == 0 else ["--map-root-user"]
    return ["unshare", *user, "--net", "--pid", "--mount-proc", "--kill-child"]


def in_namespaces(words):
    """The command, seeing only loopback and its own processes, and leaving nothing behind."""
    set_up = (
        "PATH=$PATH:/usr/sbin:/sbin; ip link set lo up && ip address add 127.0.0.2/8 dev lo && "
        'mount -t tmpfs tmpfs /dev/shm && TMPDIR=/dev/shm "$@"; exit $?'
    )
    return [*_unshare(), "bash", "-c", set_up, "bash", *map(str, words)]


@functools.cache
def namespace_refusal():
    """Why this machine gives no namespaces, or None."""
    try:
        done = subprocess.run(in_namespaces(["true"]), capture_output=True, text=True, check=False)
    except FileNotFoundError as error:
        return str(error)
    return done.stderr.strip() if done.returncode else None


def require_namespaces():
    if namespace_refusal():
        pytest.skip(f"cannot make namespaces here: {namespace_refusal()}")


def descendants(pid):
    """Parents come before their children."""
    found = []
    with contextlib.suppress(OSError):
        for task in Path(f"/proc/{pid}/task").iterdir():
            for child in map(int, (task / "children").read_text().split()):
                found += [child, *descendants(child)]
    return found


class Run:
    """`ecosweep run` in the background, in namespaces of its own where the machine allows."""

    def __init__(self, *arguments, ranks=None, threads=1):
        words = command_line("run", *arguments, ranks=ranks)
        self.process = subprocess.Popen(
            words if namespace_refusal() else in_namespaces(words),
            env=environment(threads),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        if failure and self.process.poll() is not None and not self.process.stderr.closed:
            print("The run had ended:", *self.finish())
        self.kill()

    def _family(self):
        alive = self.process.poll() is None
        return [self.process.pid, *descendants(self.process.pid)] if alive else []

    def named(self, name):
        """The ids of this run's processes with that name: `ecosweep` for its ranks."""
        found = []
        for pid in self._family():
            with contextlib.suppress(OSError):
                if (
                    Path(f"/proc/{pid}/comm").read_text().strip().replace("prterun", "mpirun")
                    == name
                ):
                    found.append(pid)
        return found

    def kill(self):
        for pid in reversed(self._family()):
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        if not self.process.stderr.closed:
            self.finish()

    def finish(self, seconds=30):
        """The exit status, and what the run wrote on standard error."""
        _, errors = self.process.communicate(timeout=seconds)
        return self.process.returncode, errors
