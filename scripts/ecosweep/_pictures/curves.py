"""Pictures over one axis: a bifurcation diagram, a stored variable, and basin shares."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._drawing.axis import Axis
from .._drawing.canvas import (
    FAINT_INK,
    INK,
    Entry,
    Picture,
    Style,
    add_legend,
    line_colour,
    new_picture,
    plain,
)
from .._drawing.overlay import Overlays
from .._drawing.paint import Painter
from .._drawing.quantity import Quantity, finished_values, wants_log
from .._drawing.view import Scale, View
from .._results.basins import count_shares
from .._results.regions import Array, Region, classify

MARKED_POINTS = 40
JUMP = 0.1  # of the range drawn
BAND_OPACITY = 0.3
STRIP_HEIGHT = 0.16  # inches
MOST_COLUMNS = 4
BAND: Style = {"alpha": BAND_OPACITY, "linewidth": 0}
ESCAPE: Style = {"marker": "^", "markersize": 3.5, "linestyle": "none", "color": INK}


class Stack:
    """For each facet of a view, a thin strip and under it a panel for each label."""

    def __init__(self, view: View, labels: Sequence[str]) -> None:
        self._view = view
        self.axis = Axis.of_points(view.result[view.axes[0]])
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
                self.axis.apply(panel, "x", None if len(self.axis.values) <= MARKED_POINTS else 0)
                panel.set_ylabel(plain(label) if column == 0 else "")
                if panel is not stack[-1]:
                    panel.set_xlabel("")
                    panel.tick_params(which="both", labelbottom=False, bottom=panel is not stack[0])
            stack[0].set(yticks=[], title=plain(view.facet_title(facet)))
            self.facets.append((facet, stack[0], stack[1:]))

    def shade(self, panel: Axes, mask: Array, **style: object) -> None:
        """Fills the panel's height over the points of `mask`."""
        ends = self.axis.edges()[np.flatnonzero(np.diff(np.pad(mask, 1)))].reshape(-1, 2)
        boxes = [[(left, 0), (right, 0), (right, 1), (left, 1)] for left, right in ends]
        spans = PolyCollection(boxes, transform=panel.get_xaxis_transform(), antialiased=False)
        spans.set(**{**style, "linewidth": 0})
        panel.add_collection(spans, autolim=False)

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
        add_legend(self.picture, entries + overlays.entries())
        return self.picture


def _paint_strips(stack: Stack, painter: Painter, places: xr.DataArray) -> None:
    for facet, strip, _ in stack.facets:
        line = places.isel(facet).values
        for place in np.unique(line):
            stack.shade(strip, line == place, **painter.style(place))


def _extremes(view: View, species: str, regions: list[Region], places: xr.DataArray) -> xr.Dataset:
    """The lowest and highest value on the attractor, from whichever variables are stored."""
    stored = {
        name: finished_values(view.result, name, species)
        for name in ("state", "minimum", "maximum", "mean")
        if name in view.result
    }
    missing = xr.full_like(places, np.nan, float)
    kinds = ("extinct", "equilibrium", "undecided")
    has_state = places.copy(data=np.array([r.outcome in kinds for r in regions])[places.values])
    state = stored.get("state", missing).where(has_state)
    return xr.Dataset(
        {
            name: state.fillna(stored.get(name, stored.get("mean", missing)))
            for name in ("minimum", "maximum")
        }
    )


def _draw_branches(
    stack: Stack, panel: Axes, extremes: xr.Dataset, places: Array, regions: list[Region]
) -> set[str]:
    """Returns the kinds of mark that it used."""
    low, high = extremes["minimum"].values, extremes["maximum"].values
    marks = set()
    for place in np.unique(places):
        region, mask = regions[place], places == place
        stack.curve(panel, high, mask, region)
        if region.is_answer and np.any(mask & (low < high)):
            stack.curve(panel, low, mask, region)
            stack.band(panel, low, high, mask, region.colour)
            marks.add("band")
        escapes = mask & ~np.isfinite(high) & (region.outcome == "unbounded")
        if escapes.any():
            stack.shade(panel, escapes, facecolor=region.colour, alpha=0.45, zorder=0)
            places_of_arrows = stack.axis.values[escapes][:: max(len(mask) // 24, 1)]
            arrows = Line2D(places_of_arrows, np.full(len(places_of_arrows), 0.93), **ESCAPE)
            arrows.set_transform(panel.get_xaxis_transform())
            panel.add_artist(arrows)
            marks.add("escape")
        if region.outcome == "undecided" and np.any(mask & np.isfinite(high)):
            marks.add("last")
    return marks


def _mark_entries(marks: set[str]) -> list[Entry]:
    band = Patch(facecolor=(0.5, 0.5, 0.5, BAND_OPACITY), edgecolor=FAINT_INK, linewidth=1.2)
    last = Line2D([], [], marker="x", markersize=4, linestyle="none", color=FAINT_INK)
    entries: dict[str, Entry] = {
        "band": (band, "minimum to maximum"),
        "escape": (Line2D([], [], **ESCAPE), "grows without limit"),
        "last": (last, "last state, where undecided"),
    }
    return [entry for mark, entry in entries.items() if mark in marks]


def _fit_height(panel: Axes, values: Array, scale: Scale | None) -> None:
    """The same in every facet. A linear scale takes in zero."""
    # Judged by the upper half, since deep troughs are no reason for a log scale.
    upper = values[values >= np.median(values)] if len(values) and not scale else values
    if wants_log(upper, scale if np.any(values > 0) else None) and (scale or values.min() >= 0):
        panel.set_yscale("log")
        panel.set_ylim(values[values > 0].min() / 1.5, min(values.max(), 1e300) * 1.5)
        return
    low, high = values.min(initial=0), values.max(initial=0)
    high = high if high > low else 1
    panel.set_ylim(low - 0.06 * (high - low), high + 0.06 * (high - low))


def draw_bifurcation(view: View) -> Picture:
    places, regions = classify(view.result)
    painter = Painter(places.values, regions)
    has_values = any(name in view.result for name in ("state", "minimum", "maximum", "mean"))
    species = view.species if has_values else []
    stack = Stack(view, species)
    _paint_strips(stack, painter, places)
    marks: set[str] = set()
    for row, name in enumerate(species):
        extremes = _extremes(view, name, regions, places)
        # Last states set the scale only where there is nothing better.
        answered = np.array([region.is_answer for region in regions])[places.values]
        values = np.stack([extremes["minimum"].values, extremes["maximum"].values])
        values = values[:, answered] if answered.any() else values
        for facet, _, panels in stack.facets:
            _fit_height(panels[row], values[np.isfinite(values)], view.scale)
            marks |= _draw_branches(
                stack, panels[row], extremes.isel(facet), places.isel(facet).values, regions
            )
    return stack.finish(painter.entries() + _mark_entries(marks))


def draw_variable(view: View, name: str) -> Picture:
    quantity = Quantity.read(view, name, over_sample=view.has_sample)
    places, regions = classify(view.result)
    if view.has_sample:
        shares = count_shares(places, regions)
        places = shares["draws"].copy(data=shares["share"].fillna(0).values.argmax(axis=-1))
    view.notes.append(quantity.label + (", by commonest outcome" if view.has_sample else ""))
    painter = Painter(places.values, regions)
    stack = Stack(view, [f"{name} of {layer}" if layer else name for layer in quantity.layers])
    _paint_strips(stack, painter, places)
    for facet, _, panels in stack.facets:
        line = places.isel(facet).values
        for panel, layer in zip(panels, quantity.layers.values(), strict=True):
            panel.set_yscale("log" if quantity.is_log else "linear")
            for place in np.unique(line):
                stack.curve(panel, layer.isel(facet).values, line == place, regions[place])
            if quantity.names:
                panel.set_yticks(range(len(quantity.names)), quantity.names)
                panel.set_ylim(-0.5, len(quantity.names) - 0.5)
    return stack.finish(painter.entries())


def draw_shares(view: View) -> Picture:
    places, regions = classify(view.result)
    shares = count_shares(places, regions)
    painter = Painter(places.values, regions)
    stack = Stack(view, [f"share of {view.result.sizes['sample']:,} draws"])
    entries: dict[int, Entry] = {}
    for facet, strip, (panel,) in stack.facets:
        part = shares.isel(facet)
        stack.shade(strip, part["mixed"].values, facecolor=FAINT_INK)
        panel.set_ylim(-0.04, 1.04)
        for place in painter.listed:
            region = regions[place]
            if region.outcome == "pending":
                stack.shade(panel, part["draws"].values == 0, **painter.style(place))
                entries[place] = (Patch(**painter.style(place)), painter.label(place))
                continue
            share, error = (part[name].values[:, place] for name in ("share", "standard_error"))
            panel.fill_between(
                stack.axis.values, share - error, share + error, color=region.colour, **BAND
            )
            style: Style = {"color": line_colour(region.colour)}
            style["linestyle"] = "-" if region.is_answer else ":"
            style |= {"marker": "o" if len(share) <= MARKED_POINTS else "", "markersize": 3}
            entries[place] = (
                panel.plot(stack.axis.values, share, **style)[0],
                painter.label(place),
            )
    return stack.finish(
        [
            *entries.values(),
            (Patch(color=FAINT_INK, **BAND), "± one standard error"),
            (Patch(color=FAINT_INK), "strip: several outcomes or survivor sets"),
        ]
    )
