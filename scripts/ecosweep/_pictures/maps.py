"""Pictures over two axes: regions, a stored variable, and basin shares."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.patches import Patch

from .._drawing.canvas import (
    FAINT_INK,
    INK,
    Entry,
    Picture,
    is_light,
)
from .._drawing.paint import Painter, fill_panel, hatch_cells, region_style
from .._drawing.quantity import NO_VALUE_COLOUR, Quantity, make_colours
from .._drawing.sheet import Sheet
from .._drawing.view import View
from .._results.attractors import classify_attractors, shares_a_region, start_dimensions
from .._results.basins import attractor_shares, commonest, count_shares
from .._results.coexistence import classify_points
from .._results.names import stored_name
from .._results.regions import NO_ANSWER, Array, Region, classify, outcome_code
from .._results.slices import is_start

MIXED_HATCH = "+++++"
MOST_SHARE_PANELS = 11
MOST_SHARE_COLUMNS = 4


def draw_regions(view: View) -> Picture:
    """With several starts, each point shows the set of attractors that they reach."""
    if view.has_sample:
        places, regions = classify_points(view.result, *classify(view.result))
    elif any(map(is_start, view.axes)):
        places, regions = classify_attractors(view.result)
    else:
        places, regions = classify(view.result)
    painter = Painter(places.values, regions, is_map=True)
    sheet = Sheet(view, [""])
    for facet, (panel,) in sheet.rows:
        painter.paint(panel, sheet.cells(places, facet))
        painter.letter(panel, sheet.cells(places, facet))
    return sheet.finish(painter.entries())


def mark_gaps(panel: Axes, missing: Array, outcomes: Array) -> set[str]:
    """Hatches the cells whose value is missing for want of an answer. Returns the kinds of gap."""
    kinds = set()
    for name in NO_ANSWER:
        mask = missing & (outcomes == outcome_code(name))
        style = region_style(Region(name))
        hatch_cells(panel, mask, style["hatch"], style["edgecolor"], style["facecolor"])
        missing = missing & ~mask
        kinds |= {name} if mask.any() else set()
    return kinds | ({"does not apply"} if missing.any() else set())


def gap_entries(kinds: set[str]) -> list[Entry]:
    blank = {"facecolor": NO_VALUE_COLOUR, "edgecolor": FAINT_INK, "linewidth": 0.4}
    return [
        (Patch(**(region_style(Region(kind)) if kind in NO_ANSWER else blank)), kind)
        for kind in sorted(kinds)
    ]


def draw_variable(view: View, name: str) -> Picture:
    outcomes = view.result["outcome"].compute()
    if view.has_sample:
        outcomes = outcomes.max("sample")  # pending only if all are; failed if any is
    quantity = Quantity.read(view, name, over_sample=view.has_sample)
    colours = quantity.colours()
    sheet = Sheet(view, list(quantity.layers))
    gaps: set[str] = set()
    for facet, panels in sheet.rows:
        for panel, layer in zip(panels, quantity.layers.values(), strict=True):
            cells = sheet.cells(layer, facet)
            fill_panel(panel, colours.of(cells))
            gaps |= mark_gaps(panel, np.isnan(cells), sheet.cells(outcomes, facet))
    colours.add_bar(sheet.picture, sheet.panels, quantity.label)
    return sheet.finish(gap_entries(gaps))


def _mark_mixed(panel: Axes, mixed: Array, leading: Array, regions: list[Region]) -> None:
    on_light = np.array([is_light(region.colour) for region in regions])[leading]
    hatch_cells(panel, mixed & on_light, MIXED_HATCH, INK)
    hatch_cells(panel, mixed & ~on_light, MIXED_HATCH, "white")


def _regions_with_panels(view: View, shares: xr.Dataset) -> list[int]:
    """The commonest regions that there is room for, in the order of the legend."""
    totals = shares["share"].sum([name for name in shares.dims if name != "region"]).values
    room = MOST_SHARE_PANELS if len(view.facets) == 1 else MOST_SHARE_COLUMNS
    ranked = [int(place) for place in np.argsort(-totals, kind="stable") if totals[place] > 0]
    if len(ranked) > room:
        view.notes.append(f"shares of the {room} commonest of {len(ranked)} regions shown")
    return sorted(ranked[:room])


def share_label(view: View, shares: xr.Dataset) -> str:
    worst = float(shares["standard_error"].fillna(0).max())
    return f"share of {view.result.sizes['sample']:,} draws\n(standard error at most {worst:.2g})"


def _draw_attractor_shares(view: View, places: xr.DataArray, regions: list[Region]) -> Picture:
    """The attractors at each point, their number, and where there are several, their shares."""
    places, regions = classify_points(view.result, places, regions)
    painter = Painter(places.values, regions, is_map=True)
    counts = Quantity.read(view, stored_name(view.result, "attractors"), over_sample=False)
    shares = attractor_shares(view.result)
    by_number = shares["share"].where(shares["mixed"] & (shares["share"] > 0))
    numbers = [int(n) for n in by_number[by_number.dims[-1]].values if 0 < n <= MOST_SHARE_COLUMNS]
    titles = [f"share of attractor {number}" for number in numbers]
    sheet = Sheet(view, ["attractors reached", "number of attractors", *titles])
    colours = make_colours(Normalize(0, 1))
    for facet, (first, second, *others) in sheet.rows:
        painter.paint(first, sheet.cells(places, facet))
        painter.letter(first, sheet.cells(places, facet))
        fill_panel(second, counts.colours().of(sheet.cells(counts.layers[""], facet)))
        counts.colours().add_bar(sheet.picture, [second], "")
        for panel, number in zip(others, numbers, strict=True):
            share = by_number.sel({by_number.dims[-1]: number})
            fill_panel(panel, colours.of(sheet.cells(share, facet)))
        colours.add_bar(sheet.picture, others[-1:], "")
    view.notes.append(share_label(view, shares).replace("\n", " ") + " where attractors coexist")
    view.notes.append("they are numbered by rising mean")
    return sheet.finish(painter.entries())


def draw_shares(view: View) -> Picture:
    places, regions = classify(view.result)
    if start_dimensions(view.result) == ["sample"] and shares_a_region(view.result, places):
        return _draw_attractor_shares(view, places, regions)
    shares = count_shares(places, regions)
    leading = commonest(shares)
    painter = Painter(leading.values, regions, is_map=True)
    shown = _regions_with_panels(view, shares)
    sheet = Sheet(view, ["commonest outcome", *(f"share of {painter.label(p)}" for p in shown)])
    colours = make_colours(Normalize(0, 1))
    for facet, (first, *others) in sheet.rows:
        cells = sheet.cells(leading, facet)
        painter.paint(first, cells)
        _mark_mixed(first, sheet.cells(shares["mixed"], facet), cells, regions)
        painter.letter(first, cells)
        for panel, place in zip(others, shown, strict=True):
            share = sheet.cells(shares["share"].isel(region=place), facet)
            fill_panel(panel, colours.of(share))
            mark_gaps(panel, np.isnan(share), np.zeros_like(share))
    colours.add_bar(sheet.picture, sheet.panels, share_label(view, shares))
    entries = painter.entries()
    if shares["mixed"].any():
        mark = Patch(facecolor="white", edgecolor=INK, hatch=MIXED_HATCH, linewidth=0.4)
        entries.append((mark, "several outcomes or survivor sets"))
    return sheet.finish(entries)
