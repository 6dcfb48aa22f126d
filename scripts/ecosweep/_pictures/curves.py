"""Pictures over one axis: a stored variable, and the shares of a sample."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from .._drawing.canvas import FAINT_INK, INK, Entry, Picture, Style, line_colour
from .._drawing.paint import Painter
from .._drawing.quantity import Quantity
from .._drawing.stack import BAND, MARKED_POINTS, Stack
from .._drawing.view import View
from .._results.basins import commonest, count_shares
from .._results.communities import classify_briefly

STANDARD_ERROR: Entry = (Patch(color=FAINT_INK, **BAND), "± one standard error")


def draw_variable(view: View, name: str) -> Picture:
    quantity = Quantity.read(view, name, over_sample=view.has_sample)
    places, regions = reached = classify_briefly(view.result)
    if view.has_sample:
        places = commonest(count_shares(*reached))
    is_mean = view.has_sample and not quantity.is_of_points
    view.notes.append(quantity.label + (", by commonest outcome" if is_mean else ""))
    shown = reached[0] if quantity.is_of_points else places
    painter = Painter(shown.values, regions)
    stack = Stack(
        view,
        [
            f"{name.removeprefix('observed_')} of {layer}" if layer else name
            for layer in quantity.layers
        ],
    )
    stack.paint_strips(painter, shown)
    for facet, _, panels in stack.facets:
        line = places.isel(facet).values
        for panel, layer in zip(panels, quantity.layers.values(), strict=True):
            panel.set_yscale("log" if quantity.is_log else "linear")
            if quantity.is_of_points:
                panel.stairs(
                    layer.isel(facet).values,
                    stack.axis.edges(),
                    baseline=None,
                    color=INK,
                    linewidth=1.5,
                )
            for place in [] if quantity.is_of_points else np.unique(line):
                stack.curve(panel, layer.isel(facet).values, line == place, regions[place])
            if quantity.names:
                panel.set_yticks(list(quantity.names), list(quantity.names.values()))
                panel.set_ylim(min(quantity.names) - 0.5, max(quantity.names) + 0.5)
    return stack.finish(painter.entries())


def draw_share_curves(
    stack: Stack, panel: Axes, painter: Painter, shares: xr.Dataset, where_present: bool = False
) -> dict[int, Entry]:
    """Returns the entries for the legend, by region."""
    entries: dict[int, Entry] = {}
    panel.set_ylim(-0.04, 1.04)
    for place in painter.listed:
        region = painter.regions[place]
        if region.outcome == "pending":
            stack.shade(panel, shares["draws"].values == 0, **painter.style(place))
            entries[place] = (Patch(**painter.style(place)), painter.label(place))
            continue
        share, error = (shares[name].values[:, place] for name in ("share", "standard_error"))
        if where_present:
            share = np.where(np.convolve(share > 0, [1, 1, 1])[1:-1] > 0, share, np.nan)
        axis = stack.axis.values
        panel.fill_between(axis, share - error, share + error, color=region.colour, **BAND)
        style: Style = {"color": line_colour(region.colour)}
        style["linestyle"] = "-" if region.is_answer else ":"
        style |= {"marker": "o" if len(share) <= MARKED_POINTS else "", "markersize": 3}
        entries[place] = (panel.plot(axis, share, **style)[0], painter.label(place))
    return entries


def draw_shares(view: View) -> Picture:
    places, regions = classify_briefly(view.result)
    shares = count_shares(places, regions)
    painter = Painter(places.values, regions)
    stack = Stack(view, [f"share of {view.result.sizes['sample']:,} draws"])
    entries: dict[int, Entry] = {}
    for facet, strip, (panel,) in stack.facets:
        stack.shade(strip, shares["mixed"].isel(facet).values, facecolor=FAINT_INK)
        entries |= draw_share_curves(stack, panel, painter, shares.isel(facet))
    mixed = (Patch(color=FAINT_INK), "strip: several outcomes or survivor sets")
    return stack.finish([*entries.values(), STANDARD_ERROR, mixed])
