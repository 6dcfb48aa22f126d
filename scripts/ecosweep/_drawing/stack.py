"""The frame of a picture over one axis: panels stacked under a strip."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from .._results.regions import Array, Region
from .axis import Axis
from .boundary_lines import draw_places
from .canvas import (
    FAINT_INK,
    Entry,
    Picture,
    Style,
    add_legend,
    line_colour,
    new_picture,
    plain,
)
from .overlay import Overlays
from .paint import Painter
from .view import View

MARKED_POINTS = 40
ON_A_POINT = 1e-3  # of a cell
JUMP = 0.1  # of the range drawn
BAND_OPACITY = 0.3
STRIP_HEIGHT = 0.16  # inches
MOST_COLUMNS = 4
BAND: Style = {"alpha": BAND_OPACITY, "linewidth": 0}


class Stack:
    """For each facet of a view, a thin strip and under it a panel for each label."""

    def __init__(self, view: View, labels: Sequence[str], with_branches: bool = False) -> None:
        self._view = view
        self.boundaries = [view.boundary_rows(facet, with_branches) for facet in view.facets]
        self.axis = Axis.of_points(view.result[view.axes[0]])
        has_margin = len(self.axis.values) <= MARKED_POINTS and not view.located
        columns = min(view.facet_columns(), MOST_COLUMNS)
        rows = -(-len(view.facets) // columns)
        width = 5.4 if columns == 1 else 3.0 if columns == 2 else 2.4
        height = max(0.6 * width / max(len(labels), 1) ** 0.7, 0.9)
        heights = [STRIP_HEIGHT, *[height] * len(labels)]
        self.picture = new_picture(columns * width + 0.4, rows * (sum(heights) + 0.7))
        grid = self.picture.add_gridspec(rows * len(heights), columns, height_ratios=heights * rows)
        self.facets: list[tuple[Mapping[str, int], Axes, list[Axes]]] = []
        for place, facet in enumerate(view.facets):
            top, column = place // columns * len(heights), place % columns
            stack = [self.picture.add_subplot(grid[top + k, column]) for k in range(len(heights))]
            for panel, label in zip(stack, ["", *labels], strict=True):
                self.axis.apply(panel, "x", None if has_margin else 0)
                panel.set_ylabel(plain(label) if column == 0 else "")
                if panel is not stack[-1]:
                    panel.set_xlabel("")
                    panel.tick_params(which="both", labelbottom=False, bottom=panel is not stack[0])
            stack[0].set(yticks=[], title=plain(view.facet_title(facet)))
            self.facets.append((facet, stack[0], stack[1:]))

    def _edges(self, panel: Axes) -> Array:
        """Between the points: at the boundary where there is one, and else halfway."""
        edges = self.axis.edges()
        for (_, strip, _), rows in zip(self.facets, self.boundaries, strict=True):
            if rows and panel is strip:
                places = rows.places.values[:, 0]
                places = places[(places > self.axis.values[0]) & (places < self.axis.values[-1])]
                edges[np.searchsorted(self.axis.values, places)] = places
                # A boundary on a point of the grid, to rounding, leaves that point no width.
                gaps = np.abs(self.axis.values[:, None] - places)
                for point, row in np.argwhere(
                    gaps <= ON_A_POINT * np.abs(np.diff(self.axis.edges()))[:, None]
                ):
                    edges[point : point + 2] = places[row]
        return edges

    def shade(
        self, panel: Axes, mask: Array, span: tuple[float, float] = (0, 1), **style: object
    ) -> None:
        """Fills the panel's height, or that span of it, over the points of `mask`."""
        low, high = span
        ends = self._edges(panel)[np.flatnonzero(np.diff(np.pad(mask, 1)))].reshape(-1, 2)
        boxes = [[(left, low), (right, low), (right, high), (left, high)] for left, right in ends]
        spans = PolyCollection(boxes, transform=panel.get_xaxis_transform(), antialiased=False)
        spans.set(**{**style, "linewidth": 0})
        panel.add_collection(spans, autolim=False)

    def paint_strip(self, strip: Axes, painter: Painter, present: Array) -> None:
        """`present` is [point, region]. Regions that share a point share the strip's height."""
        ranks, counts = present.cumsum(axis=1), present.sum(axis=1)
        for place in np.flatnonzero(present.any(axis=0)):
            for rank, count in np.unique(np.c_[ranks[:, place], counts][present[:, place]], axis=0):
                mask = present[:, place] & (ranks[:, place] == rank) & (counts == count)
                self.shade(strip, mask, ((rank - 1) / count, rank / count), **painter.style(place))

    def paint_strips(self, painter: Painter, places: xr.DataArray) -> None:
        """With each point's region, or those that its starts reach."""
        for facet, strip, _ in self.facets:
            lines = places.isel(facet).transpose(self.axis.name, ...).values
            present = np.zeros((len(lines), len(painter.regions)), bool)
            present[np.arange(len(lines))[:, None], lines.reshape(len(lines), -1)] = True
            self.paint_strip(strip, painter, present)

    def band(self, panel: Axes, low: Array, high: Array, mask: Array, colour: str) -> None:
        """Fills between two curves, out to the edges of the points, so that neighbours meet."""
        edges = self.axis.edges()
        places = np.stack([edges[:-1], self.axis.values, edges[1:]], axis=1).ravel()
        has_band = low < high
        sides = []
        for values in (low, high):
            padded = np.pad(np.where(has_band, values, np.nan), 1, constant_values=np.nan)
            beside = np.stack([padded[:-2], values, padded[2:]], axis=1)
            own = values[:, None]
            sides.append(np.where(np.isnan(beside), own, (beside + own) / 2).ravel())
        inside = np.repeat(mask & has_band, 3)
        panel.fill_between(places, sides[0], sides[1], where=inside, color=colour, **BAND)

    def curve(self, panel: Axes, values: Array, mask: Array, region: Region) -> None:
        """A line through the points of `mask`, broken where it jumps, with dots for lone points."""
        shown = np.where(mask & np.isfinite(values), values, np.nan)
        if panel.get_yscale() == "log":
            shown = np.where(shown > 0, shown, np.nan)
        if np.isnan(shown).all():
            return
        steps = np.abs(np.diff(shown))
        beside = np.fmax(np.append(steps[1:], 0), np.append(0, steps[:-1]))
        jumps = (steps > JUMP * np.nanmax(np.abs(shown))) & (steps > 5 * beside)
        joined = np.pad(~np.isnan(steps) & ~jumps & region.is_answer, 1)
        style: Style = {"color": line_colour(region.colour) if region.is_answer else FAINT_INK}
        if region.is_answer:
            cuts = np.flatnonzero(jumps) + 1
            places = np.insert(self.axis.values, cuts, np.nan)
            panel.plot(places, np.insert(shown, cuts, np.nan), **style)
        few = len(shown) <= MARKED_POINTS
        dots = ~(joined[1:] | joined[:-1]) | few
        marker = "o" if region.is_answer else "x"
        style |= {"linestyle": "none", "markersize": 3.5 if few else 1.8, "markeredgewidth": 0.5}
        panel.plot(self.axis.values[dots], shown[dots], marker=marker, **style)

    def finish(self, entries: list[Entry]) -> Picture:
        overlays = Overlays(self._view, [self.axis])
        for facet, strip, panels in self.facets:
            overlays.draw([strip, *panels], facet)
        self.picture.align_ylabels()
        if self._view.located:
            self.picture.lay_out()
        for (_, strip, panels), rows in zip(self.facets, self.boundaries, strict=True):
            if rows:
                draw_places(strip, panels, rows)
        add_legend(self.picture, entries + overlays.entries())
        return self.picture
