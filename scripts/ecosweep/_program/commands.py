"""The program's commands as functions, which take Python's values and give datasets and tables."""

import io
import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from .._errors import Error, InputError
from .._results.files import FilePath, load_result, open_result, release_file
from .process import Reply, call
from .progress import showing_progress
from .sources import Source, Sweep, options, places, workspace

KEYWORD_FLAGS = re.compile(r"--(resume|retry|overwrite)\b")
TEMPORARY_RESULT = re.compile(r"^.*/\.ecosweep-\w+/result\.h5: ")


def call_at_length(arguments: Sequence[str], ranks: int | None, quiet: bool) -> Reply:
    """For a command that may take long, and so shows its progress."""
    with showing_progress(quiet) as progress:
        reply = call(arguments, ranks=ranks, on_progress=progress.show)
    if reply.remarks and not reply.error:
        progress.conclude(TEMPORARY_RESULT.sub("", reply.remarks[-1]))
    return reply


def read_table(text: bytes, **layout: str) -> pd.DataFrame:
    """Exactly, and without taking a species that is called `NA` for a missing value."""
    missing = {"keep_default_na": False, "na_values": ["", "nan", "-nan"]}
    return pd.read_csv(io.BytesIO(text), float_precision="round_trip", **missing, **layout)


def run(
    sweep: Sweep,
    output: FilePath | None = None,
    *,
    overrides: Mapping[str, object] | None = None,
    ranks: int | None = None,
    resume: bool = False,
    retry: bool = False,
    overwrite: bool = False,
    quiet: bool = False,
) -> xr.Dataset:
    """Computes the long-run outcome of every instance of a sweep, and returns the result.

    `sweep` is a dictionary with the keys of a sweep file, a path, or a built-in model's name.
    NumPy arrays serve as lists, and a data frame as a table. `overrides` are as `--set`, such as
    `{"K": np.linspace(1, 6, 50), "solver.tolerance": 1e-9}`. `ranks` starts that many under mpirun.

    With no `output` the result is held in memory, and no file is left. A named file that exists
    needs `overwrite`, `resume` or `retry`. After Ctrl-C it holds all that was finished.
    """
    resume = resume or retry
    if output is None and resume:
        raise InputError("`resume` and `retry` go on with a file; name it as `output`")
    with workspace(ranks) as space:
        path = space.folder / "result.h5" if output is None else os.fspath(output)
        words = ["run", *options(output=path, resume=resume, retry=retry, overwrite=overwrite)]
        words += [*space.settings(overrides), "--", space.operand(sweep)]
        if resume:
            release_file(path)
        try:
            space.reworded(call_at_length(words, ranks, quiet)).checked()
        except KeyboardInterrupt:
            if output is None or not Path(path).exists():
                raise
            raise KeyboardInterrupt(f"{path} holds what is finished; resume=True goes on") from None
        except Error as error:
            error.args = (KEYWORD_FLAGS.sub(r"\1=True", str(error)),)
            raise
        return load_result(path) if output is None else open_result(path)


def call_on_instance(
    words: Sequence[str],
    source: Source,
    at: Mapping[str, float] | None,
    overrides: Mapping[str, object] | None,
) -> Reply:
    """Runs a command that takes one instance of a sweep or a result."""
    with workspace() as space:
        choice = [*places(source, at), *space.settings(overrides)]
        reply = space.reworded(call([*words, *choice, "--", space.operand(source)]))
    if reply.error and not reply.output:
        raise reply.error
    return reply


def trace(
    source: Source,
    *,
    at: Mapping[str, float] | None = None,
    overrides: Mapping[str, object] | None = None,
    method: str | None = None,
    end: float | None = None,
    step: float | None = None,
    every: float | None = None,
    terms: int | None = None,
    about: int | None = None,
    compare: str | None = None,
    show: str | Sequence[str] = (),
    stages: bool = False,
    series: bool = False,
    crossings: bool = False,
) -> pd.DataFrame:
    """One instance's path: a row for each time, with `t`, the variables and their residuals.

    `source` is a sweep, as for `run`, or a result. `at` picks the nearest instance where there are
    axes, as slicing a dataset does. The other keywords are the options of `ecosweep trace`. A path
    that breaks off, as at a blow-up, raises an `Error` whose `rows` hold it as far as it goes.
    """
    words = options(method=method, end=end, step=step, every=every, terms=terms, about=about)
    words += options(compare=compare, show=show, stages=stages, series=series, crossings=crossings)
    reply = call_on_instance(["trace", *words], source, at, overrides)
    rows = read_table(reply.output)
    if not (series or crossings):
        rows = rows.astype(float)
    if reply.error:
        reply.error.rows = rows
    reply.checked()
    return rows


def _equilibrium_row(point: Mapping[str, Any]) -> dict[str, Any]:
    row = {name: np.nan if size is None else float(size) for name, size in point["state"].items()}
    facts = {key: value for key, value in point.items() if key not in ("number", "state")}
    pairs = np.array(facts.get("eigenvalues") or [], float).reshape(-1, 2)
    facts["eigenvalues"] = pairs[:, 0] + 1j * pairs[:, 1]
    return row | {f"result_{key}" if key in row else key: value for key, value in facts.items()}


def equilibria(
    source: Source,
    *,
    at: Mapping[str, float] | None = None,
    overrides: Mapping[str, object] | None = None,
    all: bool = False,  # noqa: A002
) -> pd.DataFrame:
    """One instance's equilibria, by number: the variables, `eigenvalues`, `stability` and `type`.

    `source`, `at` and `overrides` are as for `trace`. With `all`, points with a negative abundance
    are listed too. The table's `attrs["complete"]` says whether no point can have been missed.
    """
    reply = call_on_instance(["equilibria", *options(json=True, all=all)], source, at, overrides)
    answer = json.loads(reply.checked())
    points = answer.pop("equilibria")
    numbers = pd.Index([point["number"] for point in points], name="number")
    table = pd.DataFrame([_equilibrium_row(point) for point in points], numbers)
    if not points:
        table = table.reindex(columns=["eigenvalues", "stability", "type"])
    table.attrs |= answer
    return table
