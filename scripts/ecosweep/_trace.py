"""One instance's path and equilibria, as the program works them out."""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from ._errors import InputError
from ._files import FilePath
from ._program import call
from ._regions import Array
from ._view import held_values

SMOOTH_ROWS = 8000
MOST_PEAKS = 40
SETTLED = 1e-3  # of a species' range


@dataclass(frozen=True)
class Trace:
    names: list[str]
    times: Array
    states: Array  # [method, time, species]
    residuals: Array
    remarks: list[str]
    warnings: list[str]
    failure: list[str]  # why it stopped early, if it did


def _setting(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=float)


def _telling_span(trace: Trace) -> float:
    """Until a little after the path has settled, or until it has swung often enough."""
    path = trace.states[0]
    moving = np.flatnonzero((np.abs(path - path[-1]) > SETTLED * np.ptp(path, axis=0)).any(axis=1))
    last = min(int(1.3 * moving[-1]) + 2, len(path) - 1) if len(moving) else len(path) - 1
    slope = np.diff(path[:, 0])
    peaks = np.flatnonzero((slope[:-1] > 0) & (slope[1:] < 0))
    end = trace.times[min(last, peaks[MOST_PEAKS]) if len(peaks) > MOST_PEAKS else last]
    return min(float(f"{end:.2g}"), float(trace.times[-1]))


@dataclass(frozen=True)
class Instance:
    name: str
    source: str
    choice: list[str]  # --at and --set

    @staticmethod
    def of_sweep(
        source: FilePath, at: Mapping[str, float], overrides: Mapping[str, object]
    ) -> "Instance":
        choice = [f"--at={name}={float(value)!r}" for name, value in at.items()]
        choice += [f"--set={key}={_setting(value)}" for key, value in overrides.items()]
        return Instance(Path(source).stem, os.fspath(source), choice)

    @staticmethod
    def of_result(result: xr.Dataset, overrides: Mapping[str, object]) -> "Instance":
        """`result` is sliced down to one instance."""
        if "source" not in result.encoding:
            raise InputError("one instance is drawn from its file, and this dataset names none")
        held = held_values(result)
        if "sample" in held:
            # The draw's number stands for its values, which the file lists as `coordinates`.
            drawn = result["outcome"].encoding.get("coordinates", "").split()
            held = {name: value for name, value in held.items() if name not in drawn}
        found = Instance.of_sweep(result.encoding["source"], held, overrides)
        return Instance(str(result.attrs.get("name", found.name)), found.source, found.choice)

    def _read_trace(self, options: Mapping[str, object]) -> Trace:
        """A path that breaks off, as at a blow-up, is given as far as it goes."""
        words = [f"--{name}={value}" for name, value in options.items() if value is not None]
        reply = call(["trace", *self.choice, *words, "--", self.source])
        heading, *rows = reply.output.decode().splitlines() or [""]
        if reply.error and len(rows) < 2:
            raise reply.error
        table = np.loadtxt(rows, delimiter=",", ndmin=2)
        methods = 2 if options.get("compare") else 1
        columns = table[:, 1:].reshape(len(table), methods, 2, -1).transpose(2, 1, 0, 3)
        names = heading.split(",")[1 : 1 + columns.shape[-1]]
        failure = [f"stopped early: {reply.error}"] if reply.error else []
        states, residuals = columns
        return Trace(names, table[:, 0], states, residuals, reply.remarks, reply.warnings, failure)

    def trace(self, options: Mapping[str, object]) -> Trace:
        """With the options of `ecosweep trace`. A lone path is cut and refined to suit the eye."""
        trace = self._read_trace(options)
        if not (options.get("compare") or options.get("step")) and len(trace.times) < SMOOTH_ROWS:
            end = float(trace.times[-1])
            finer = self._read_trace({**options, "end": end, "every": end / SMOOTH_ROWS})
            if options.get("end") is None and not trace.failure and _telling_span(finer) < end:
                end = _telling_span(finer)
                finer = self._read_trace({**options, "end": end, "every": end / SMOOTH_ROWS})
            # More rows would shorten a step that the sweep fixes, and the program warns of that.
            if finer.warnings == trace.warnings:
                trace = replace(finer, failure=trace.failure or finer.failure)
        for warning in trace.warnings + trace.failure:
            warnings.warn(warning, stacklevel=2)
        return trace

    def equilibria(self) -> list[dict[str, Any]]:
        reply = call(["equilibria", *self.choice, "--json", "--", self.source])
        found: list[dict[str, Any]] = json.loads(reply.checked())["equilibria"]
        return found
