"""One axis of a sweep, as an axis of a picture."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .._results.regions import Array
from .canvas import plain

FEW_POINTS = 8
MOST_LISTED_TICKS = 12
DIGIT_WIDTH = 0.075  # inches


def _is_even(values: Array) -> bool:
    steps = np.diff(values)
    return bool(steps[0] > 0 and np.allclose(steps, steps[0], rtol=1e-4, atol=0))


def label_of(coordinate: xr.DataArray) -> str:
    return str(coordinate.attrs.get("long_name", coordinate.name))


def use_log_scale(panel: Axes, side: Literal["x", "y"], lowest: float, highest: float) -> None:
    """A log scale, with plain numbers where it spans too few decades for powers of ten."""
    panel.set(**{f"{side}scale": "log"})
    axis = panel.xaxis if side == "x" else panel.yaxis
    if highest < 300 * lowest:
        steps = (1, 2, 5) if highest > 5 * lowest else range(1, 10)
        if highest > 2 * lowest:
            axis.set_major_locator(LogLocator(subs=[float(step) for step in steps]))
            axis.set_minor_formatter(NullFormatter())
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


@dataclass(frozen=True)
class Axis:
    """Rising values. A "listed" axis puts them at even steps, whatever their spacing."""

    name: str
    label: str
    values: Array
    kind: Literal["linear", "log", "listed"]

    @staticmethod
    def of_cells(coordinate: xr.DataArray) -> "Axis":
        """For a map, whose cells are all of one size on the page."""
        values = coordinate.values.astype(float)
        kind: Literal["linear", "log", "listed"] = "listed"
        if len(values) > FEW_POINTS and _is_even(values):
            kind = "linear"
        elif len(values) > FEW_POINTS and values[0] > 0 and _is_even(np.log(values)):
            kind = "log"
        return Axis(str(coordinate.name), label_of(coordinate), values, kind)

    @staticmethod
    def of_points(coordinate: xr.DataArray) -> "Axis":
        """For curves and dots, which stand at their true places."""
        values = np.sort(coordinate.values.astype(float))
        is_log = coordinate.attrs.get("scale") == "log" and values[0] > 0
        return Axis(
            str(coordinate.name), label_of(coordinate), values, "log" if is_log else "linear"
        )

    def _flatten(self, values: Array) -> Array:
        return np.log(values) if self.kind == "log" else values

    def _restore(self, values: Array) -> Array:
        return np.exp(values) if self.kind == "log" else values

    def edges(self) -> Array:
        """The places between the points, and half a step beyond each end."""
        if self.kind == "listed":
            return np.arange(len(self.values) + 1) - 0.5
        flat = self._flatten(self.values)
        padded = np.concatenate([[2 * flat[0] - flat[1]], flat, [2 * flat[-1] - flat[-2]]])
        return self._restore((padded[1:] + padded[:-1]) / 2)

    def cells(self, values: Array) -> Array:
        """Where values lie on a map, with the points at 0, 1, ...; NaN beyond the ends."""
        with np.errstate(divide="ignore", invalid="ignore"):
            flat, points = self._flatten(values), self._flatten(self.values)
        slack = 1e-9 * (points[-1] - points[0])
        is_inside = (flat >= points[0] - slack) & (flat <= points[-1] + slack)
        return np.where(is_inside, np.interp(flat, points, np.arange(len(points))), np.nan)

    def places(self, cells: Array) -> Array:
        """From those cells to the panel's own coordinate."""
        if self.kind == "listed":
            return cells
        first, last = self._flatten(self.values[[0, -1]])
        return self._restore(first + cells * (last - first) / (len(self.values) - 1))

    def refined(self, count: int) -> tuple[Array, Array]:
        """Even places from the first point to the last, and the values that they stand for."""
        if self.kind == "listed":
            places = np.linspace(0, len(self.values) - 1, count)
            return places, np.interp(places, np.arange(len(self.values)), self.values)
        first, last = self._flatten(self.values[[0, -1]])
        places = self._restore(np.linspace(first, last, count))
        return places, places

    def _mark_listed(self, panel: Axes, side: Literal["x", "y"]) -> None:
        count = len(self.values)
        ticks = range(0, count, -(-count // MOST_LISTED_TICKS))
        for digits in (4, 6, 15):
            labels = [f"{self.values[tick]:.{digits}g}".replace("-", "−") for tick in ticks]
            if len(set(labels)) == len(labels):
                break
        (panel.xaxis if side == "x" else panel.yaxis).set_ticks(ticks, labels)
        needed = len(labels) * (max(map(len, labels)) + 0.5) * DIGIT_WIDTH
        if side == "x" and needed > panel.bbox.width / panel.figure.dpi:
            panel.tick_params("x", labelrotation=90)
        for edge in self.edges()[1:-1] if count <= MOST_LISTED_TICKS else []:
            (panel.axvline if side == "x" else panel.axhline)(edge, color="white", linewidth=0.5)

    def apply(self, panel: Axes, side: Literal["x", "y"], margin: float | None = None) -> None:
        """Sets the scale, ticks, label and limits: the cells' edges, or a share beyond the ends."""
        if margin is None:
            ends = self.edges()[[0, -1]]
        else:
            first, last = self._flatten(self.values[[0, -1]])
            ends = self._restore(first + (last - first) * np.array([-margin, 1 + margin]))
        if self.kind == "log":
            use_log_scale(panel, side, *ends)
        elif self.kind == "listed":
            self._mark_listed(panel, side)
        if ends[0] < ends[1]:
            panel.set(**{f"{side}lim": tuple(ends)})
        panel.set(**{f"{side}label": plain(self.label)})
