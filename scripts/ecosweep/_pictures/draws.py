"""Pictures of a sample at one point of the grid: where its draws end, and in what shares."""

from dataclasses import replace

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._drawing.axis import Axis
from .._drawing.canvas import (
    FAINT_INK,
    INK,
    Entry,
    Picture,
    Style,
    add_legend,
    line_colour,
    new_panels,
    new_picture,
    plain,
)
from .._drawing.overlay import Overlays
from .._drawing.paint import Painter
from .._drawing.quantity import Quantity
from .._drawing.view import View
from .._results.attractors import classify_attractors, has_attractors
from .._results.basins import count_shares
from .._results.communities import classify_briefly
from .._results.regions import Array, Region

MARKERS = {"pending": "+", "undecided": "x", "failed": "1"}
MARGIN = 0.025
LETTER_WIDTH = 0.07  # inches
MOST_DOTS = 50000
MOST_VECTOR_DOTS = 3000


class Dots:
    """The draws that a picture has room for, placed by their sampled values."""

    def __init__(self, view: View) -> None:
        size = view.result.sizes["sample"]
        # At random, since every n-th point of a Sobol sequence lies in a corner of its own.
        self.chosen: Array = np.arange(size)
        if size > MOST_DOTS:
            self.chosen = np.random.default_rng(0).choice(size, MOST_DOTS, replace=False)
            view.notes.append(f"dots for {MOST_DOTS:,} of the {size:,} draws")
        coordinates = [self.pick(view.result[name]) for name in view.axes]
        self.places = [coordinate.values for coordinate in coordinates]
        self.axes = [Axis.of_points(coordinate) for coordinate in coordinates]
        self.overlays = Overlays(view, self.axes)
        self.style: Style = {
            "s": float(np.clip(25000 / len(self.chosen), 1.2, 30)),
            "linewidths": 0,
            "rasterized": len(self.chosen) > MOST_VECTOR_DOTS,
        }

    def pick(self, values: xr.DataArray) -> xr.DataArray:
        """Only the chosen draws, without reading the coordinates of all the others."""
        picked = values.values.take(self.chosen, axis=values.dims.index("sample"))
        return xr.DataArray(picked, dims=values.dims, name=values.name, attrs=values.attrs)

    def prepare(self, panel: Axes) -> None:
        self.axes[0].apply(panel, "x", MARGIN)
        if len(self.axes) == 2:
            self.axes[1].apply(panel, "y", MARGIN)

    def region_style(self, region: Region) -> Style:
        if not region.is_answer:
            marker = MARKERS[region.outcome]
            return self.style | {"marker": marker, "color": FAINT_INK, "linewidths": 0.5}
        return self.style | {"color": line_colour(region.colour)}

    def pending_entry(self, regions: list[Region]) -> list[Entry]:
        mark = Line2D([], [], marker=MARKERS["pending"], color=FAINT_INK, linestyle="none")
        return [(mark, "pending")] if Region("pending") in regions else []


def draw_bars(panel: Axes, painter: Painter, rows: list[int], shares: xr.Dataset) -> None:
    for row, place in enumerate(rows):
        share, error = (float(shares[name][place]) for name in ("share", "standard_error"))
        panel.barh(row, share, 0.6, xerr=error, ecolor=FAINT_INK, capsize=2, **painter.style(place))
        panel.annotate(
            f"{share:.1%} ± {error:.1%}" if share >= 0.001 else f"{share:.2%} ± {error:.2%}",
            (share + error, row),
            (4, 0),
            textcoords="offset points",
            verticalalignment="center",
            color=INK,
        )
    label = f"share of {int(shares['draws']):,} draws ± standard error"
    panel.set(xlim=(0, 1.45), xticks=[0, 0.25, 0.5, 0.75, 1], xlabel=label)
    panel.spines[["top", "right"]].set_visible(False)
    panel.spines["bottom"].set_bounds(0, 1)


def draw_shares(view: View) -> Picture:
    places, regions = classify_attractors(view.result.reset_coords().drop_vars("sample"))
    shares = count_shares(places, regions)
    painter = Painter(places.values, regions)
    rows = [place for place in painter.listed if regions[place].outcome != "pending"]
    dots = Dots(view)
    is_plane = len(dots.axes) == 2
    names = [plain(painter.label(place)) for place in rows]
    width = 7.2 + LETTER_WIDTH * max(map(len, ["equilibrium: x, y, z", *names]))
    picture = new_picture(width, max(0.36 * len(rows) + 1.1, 3.7 if is_plane else 0))
    left = picture.add_subplot(1, 2, 1)
    right = picture.add_subplot(1, 2, 2)
    dots.prepare(left)
    drawn = places.values[dots.chosen]
    # Heights within a row only keep the dots apart.
    spread = np.random.default_rng(0).uniform(-0.3, 0.3, len(drawn))
    for place in np.unique(drawn) if is_plane else rows:
        mask = drawn == place
        heights = dots.places[1][mask] if is_plane else rows.index(place) + spread[mask]
        style = dots.region_style(regions[place])
        style["s"] = style["s"] if is_plane else min(style["s"], 7)
        left.scatter(dots.places[0][mask], heights, **style)
    draw_bars(right, painter, rows, shares)
    slots = max(len(rows), 6 if is_plane else 1)
    for panel in [right] if is_plane else [left, right]:
        panel.set_yticks(range(len(rows)), names if is_plane or panel is left else [""] * len(rows))
        panel.set_ylim((len(rows) + slots) / 2 - 0.5, (len(rows) - slots) / 2 - 0.5)
    if shares["mixed"]:
        reached = "attractor" if has_attractors(view.result) else "outcome or survivor set"
        view.notes.append(f"the draws reach more than one {reached}")
    dots.overlays.draw([left], {})
    add_legend(picture, dots.pending_entry(regions if is_plane else []) + dots.overlays.entries())
    return picture


def draw_variable(view: View, name: str) -> Picture:
    dots = Dots(view)
    needed = [other for other in ("outcome", "survives", name) if other in view.result]
    result = xr.Dataset({other: dots.pick(view.result[other]) for other in needed})
    result = result.assign_coords({d: view.result[d].values for d in result.dims if d != "sample"})
    quantity = Quantity.read(replace(view, result=result), name, over_sample=False)
    places, regions = classify_briefly(result)
    painter = Painter(places.values, regions)
    drawn = places.values
    is_plane = len(dots.axes) == 2
    colours = quantity.colours()
    picture, panels = new_panels(len(quantity.layers), min(len(quantity.layers), 3), not is_plane)
    for panel, (species, layer) in zip(panels, quantity.layers.items(), strict=True):
        dots.prepare(panel)
        values = layer.values
        panel.set_title(plain(species))
        if is_plane:
            panel.scatter(dots.places[0], dots.places[1], c=colours.of(values) / 255, **dots.style)
            waiting = np.array([region.outcome == "pending" for region in regions])[drawn]
            style = dots.region_style(Region("pending"))
            panel.scatter(*(side[waiting] for side in dots.places), **style)
            continue
        panel.set(ylabel=name, yscale="log" if quantity.is_log else "linear")
        for place in np.unique(drawn):
            mask = drawn == place
            panel.scatter(dots.places[0][mask], values[mask], **dots.region_style(regions[place]))
    if is_plane:
        colours.add_bar(picture, panels, quantity.label)
    else:
        view.notes.append(quantity.label)
    dots.overlays.draw(panels, {})
    entries = dots.pending_entry(regions) if is_plane else painter.entries()
    add_legend(picture, entries + dots.overlays.entries())
    return picture
