"""Running the program as a user does, and reading what it writes.

Every test starts in an empty folder of its own, so relative paths are safe. The program is
$ECOSWEEP, else the release build. $ECOSWEEP_TEST_CACHE keeps kernels from one session to the next.
"""

import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import xarray as xr
import yaml

PROJECT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("ECOSWEEP", PROJECT / "build/release/ecosweep")).resolve()

OUTCOMES = (
    "pending",
    "extinct",
    "equilibrium",
    "cycle",
    "torus",
    "chaos",
    "heteroclinic",
    "unbounded",
    "undecided",
    "failed",
)


def command_line(*arguments, ranks=None):
    """The words that start the program: alone, or under mpirun if `ranks` is given."""
    launcher = ["mpirun", "-n", str(ranks)] if ranks else []
    return [*launcher, str(PROGRAM), *map(str, arguments)]


def environment(threads=None, env=None):
    """This process's environment with the changes in `env`, where None removes a name."""
    merged = {**os.environ, "OMP_NUM_THREADS": threads, **(env or {})}
    return {name: str(value) for name, value in merged.items() if value is not None}


def execute(words, *, status=0, timeout=300, **options):
    """Runs any program, with its output as text. Asserts the exit status, unless that is None."""
    defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    if "input" in options:
        del defaults["stdin"]
    done = subprocess.run(
        list(map(str, words)),
        encoding="utf-8",
        errors="backslashreplace",
        timeout=timeout,
        check=False,
        **{**defaults, **options},
    )
    assert status in (None, done.returncode), f"{words}\n{done.stdout}\n{done.stderr}"
    return done


def ecosweep(*arguments, ranks=None, threads=None, env=None, **options):
    """Runs the program. `options` are those of `execute`, such as `status=2` or `cwd`."""
    return execute(command_line(*arguments, ranks=ranks), env=environment(threads, env), **options)


def write_sweep(sweep, path="sweep.yaml"):
    """Saves a dictionary, in its own order, or text or bytes as they are."""
    if isinstance(sweep, dict):
        sweep = yaml.safe_dump(sweep, sort_keys=False, allow_unicode=True)
    path = Path(path).absolute()
    path.write_bytes(sweep.encode() if isinstance(sweep, str) else sweep)
    return path


def run_sweep(sweep, *arguments, output="result.h5", **options):
    """Runs a dictionary, a file or a built-in model, and returns the result file's path."""
    output = Path(output).absolute()
    if isinstance(sweep, dict):
        sweep = write_sweep(sweep, output.with_suffix(".yaml"))
    ecosweep("run", sweep, "-o", output, "--overwrite", "--quiet", *arguments, **options)
    return output


def load(path, engine="h5netcdf"):
    """The whole result as an xarray dataset, with the file closed again."""
    return xr.load_dataset(path, engine=engine)


def load_arrays(path):
    """Every dataset of the file by name, as h5py reads it."""
    with h5py.File(path) as file:
        return {name: item[()] for name, item in file.items() if isinstance(item, h5py.Dataset)}


def outcome_names(result):
    """The `outcome` of a loaded result, as an array of words."""
    return np.array(OUTCOMES)[np.asarray(result["outcome"])]


def assert_same_data(path, other):
    """The two files hold the same datasets, bit for bit."""
    first, second = load_arrays(path), load_arrays(other)
    assert first.keys() == second.keys()
    for name, value in first.items():
        left, right = np.asarray(value), np.asarray(second[name])
        np.testing.assert_array_equal(left, right, err_msg=name)
        assert left.dtype == object or left.tobytes() == right.tobytes(), name
