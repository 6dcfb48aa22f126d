"""Theory over a picture: the places where an expression of the parameters is zero."""

import itertools
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._errors import InputError
from .._program.process import call
from .._results.regions import Array
from .._results.slices import held_values
from .axis import Axis
from .canvas import Entry, outline
from .view import View

DASHES = [(1, 0), (4, 2), (1, 1.6), (5, 1.6, 1, 1.6), (8, 2), (5, 1.5, 1, 1.5, 1, 1.5)]
WIDTH = 1.1
BESIDE_BOUNDARIES = "#e0007a"
MAP_POINTS = 400
LINE_POINTS = 20000


def evaluate(result: xr.Dataset, expression: str, columns: Mapping[str, Array]) -> Array:
    """The expression wherever the arrays in `columns`, broadcast together, put the axes."""
    if "sweep" not in result.attrs:
        raise InputError("an overlay needs the result's `sweep` attribute, which is gone")
    held = {name: np.array(value) for name, value in held_values(result).items()}
    held.pop("sample", None)
    named = held | dict(columns)
    rows = np.stack(np.broadcast_arrays(*named.values()), axis=-1).astype(float)
    with tempfile.TemporaryDirectory() as folder:
        sweep = Path(folder, "sweep.yaml")
        sweep.write_text(result.attrs["sweep"], encoding="utf-8")
        options = [f"--expression={expression}", *(f"--column={name}" for name in named)]
        reply = call(["__evaluate", str(sweep), *options], rows.tobytes())
    if reply.error:
        raise reply.error
    return np.frombuffer(reply.output).reshape(rows.shape[:-1])


def without_poles(values: Array) -> Array:
    """NaN beside each change of sign that the values run away from: a pole, and not a zero."""
    kept = np.where(np.isfinite(values), values, np.nan)
    for axis in range(values.ndim):
        line = np.moveaxis(values, axis, 0)
        size = np.abs(line)
        flips = np.sign(line[1:-2]) * np.sign(line[2:-1]) < 0
        pole = flips & (size[1:-2] > size[:-3]) & (size[2:-1] > size[3:])
        np.moveaxis(kept, axis, 0)[1:-2][pole] = np.nan
    return kept


def _draw_roots(
    panel: Axes, places: Array, values: Array, dashes: Sequence[float], ink: str
) -> bool:
    before, after = values[:-1], values[1:]
    crossings = np.flatnonzero((np.sign(before) * np.sign(after) <= 0) & (before != after))
    weights = before[crossings] / (before[crossings] - after[crossings])
    for root in np.unique(places[crossings] + weights * np.diff(places)[crossings]):
        line = panel.axvline(root, color=ink, linewidth=WIDTH, dashes=dashes, zorder=4)
        line.set_path_effects(outline("white", 2 * WIDTH))
    return len(crossings) > 0


def _draw_contour(
    panel: Axes, places: Sequence[Array], values: Array, dashes: Sequence[float], ink: str
) -> bool:
    if not (np.any(values < 0) and np.any(values > 0)):
        return False
    for colour, width, style in (("white", 2.2 * WIDTH, "solid"), (ink, WIDTH, (0, dashes))):
        line = {"colors": colour, "linewidths": width, "linestyles": [style]}
        panel.contour(*places, values.T, [0], zorder=4 if colour == ink else 3, **line)
    return True


class Overlays:
    """Draws a view's expressions panel by panel, and then gives their entries for the legend."""

    def __init__(self, view: View, axes: Sequence[Axis]) -> None:
        self._view = view
        count = MAP_POINTS if len(axes) == 2 else LINE_POINTS
        self._places, values = zip(*(axis.refined(count) for axis in axes), strict=True)
        grids = np.meshgrid(*values, indexing="ij", sparse=True)
        self._columns = {axis.name: grid for axis, grid in zip(axes, grids, strict=True)}
        # Boundaries are black, and must show through a theory that agrees with them.
        self._ink = BESIDE_BOUNDARIES if view.located else "black"
        styles = itertools.cycle(DASHES[1:] if view.located else DASHES)
        self._lines = list(zip(view.overlays, styles, strict=False))
        self._seen: set[str] = set()

    def draw(self, panels: Sequence[Axes], facet: Mapping[str, int]) -> None:
        for expression, dashes in self._lines:
            values = without_poles(
                evaluate(self._view.result.isel(facet), expression, self._columns)
            )
            for panel in panels:
                if values.ndim == 1:
                    shows = _draw_roots(panel, self._places[0], values, dashes, self._ink)
                else:
                    shows = _draw_contour(panel, self._places, values, dashes, self._ink)
                if shows:
                    self._seen.add(expression)

    def entries(self) -> list[Entry]:
        return [
            (
                Line2D([], [], color=self._ink, linewidth=WIDTH, dashes=dashes),
                expression
                + ("" if "=" in expression else " = 0")
                + ("" if expression in self._seen else " (nowhere in view)"),
            )
            for expression, dashes in self._lines
        ]
