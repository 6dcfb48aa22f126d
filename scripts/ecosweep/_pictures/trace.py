"""One instance's path and equilibria, as the program works them out."""

import csv
import json
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .._errors import Error
from .._program.commands import call_on_instance
from .._program.sources import Source, options
from .._results.model import is_map
from .._results.regions import Array

SMOOTH_ROWS = 8000
MOST_VALUES = 400_000
MOST_PEAKS = 40
PORTRAIT_GENERATIONS = 3000  # enough to fill a closed curve or a strange attractor
MOST_GROWTH = 10  # of a path in those generations, beyond which they would flatten its beginning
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
    generations: int = 0  # of a `next:` model: how many its time series shows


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
    source: Source
    at: Mapping[str, float] | None
    overrides: Mapping[str, object] | None

    @property
    def name(self) -> str:
        if isinstance(self.source, xr.Dataset):
            return str(self.source.attrs.get("name", ""))
        if isinstance(self.source, Mapping):
            return str(self.source.get("name") or Path(self.source.get("model", "")).stem)
        return Path(self.source).stem

    def _read_trace(self, given: Mapping[str, object]) -> Trace:
        """A path that breaks off, as at a blow-up, is given as far as it goes."""
        reply = call_on_instance(["trace", *options(**given)], self.source, self.at, self.overrides)
        heading, *rows = reply.output.decode().splitlines() or [""]
        if reply.error and len(rows) < 2:
            raise reply.error
        table = np.loadtxt(rows, delimiter=",", ndmin=2)
        methods = 2 if given.get("compare") else 1
        columns = table[:, 1:].reshape(len(table), methods, 2, -1).transpose(2, 1, 0, 3)
        names = next(csv.reader([heading]))[1 : 1 + columns.shape[-1]]
        failure = [f"stopped early: {reply.error}"] if reply.error else []
        states, residuals = columns
        return Trace(names, table[:, 0], states, residuals, reply.remarks, reply.warnings, failure)

    def _is_map(self) -> bool:
        reply = call_on_instance(["instance"], self.source, self.at, self.overrides)
        return is_map(reply.output.decode())

    def trace(self, given: Mapping[str, object]) -> Trace:
        """With the options of `ecosweep trace`. A lone path is cut and refined to suit the eye."""
        trace = self._read_trace(given)
        rows = min(SMOOTH_ROWS, MOST_VALUES // len(trace.names))
        if np.all(np.diff(trace.times) == 1) and self._is_map():
            shown = int(trace.times[-1])
            if given.get("end") is None and not trace.failure and rows >= PORTRAIT_GENERATIONS:
                longer = self._read_trace({**given, "end": PORTRAIT_GENERATIONS})
                fits = np.abs(longer.states).max() <= MOST_GROWTH * np.abs(trace.states).max()
                trace = longer if fits and not longer.failure else trace
            trace = replace(trace, generations=shown)
        elif not (given.get("compare") or given.get("step")) and len(trace.times) < rows:
            end = float(trace.times[-1])
            finer = self._read_trace({**given, "end": end, "every": end / rows})
            if given.get("end") is None and not trace.failure and _telling_span(finer) < end:
                end = _telling_span(finer)
                finer = self._read_trace({**given, "end": end, "every": end / rows})
            # More rows would shorten a step that the sweep fixes, and the program warns of that.
            if finer.warnings == trace.warnings:
                trace = replace(finer, failure=trace.failure or finer.failure)
        for warning in trace.warnings + trace.failure:
            warnings.warn(warning, stacklevel=2)
        return trace

    def equilibria(self) -> list[dict[str, Any]]:
        """There are none to draw if the program declines, as it does for a model with events."""
        try:
            reply = call_on_instance(["equilibria", "--json"], self.source, self.at, self.overrides)
        except Error:
            return []
        found: list[dict[str, Any]] = json.loads(reply.output)["equilibria"]
        return found
