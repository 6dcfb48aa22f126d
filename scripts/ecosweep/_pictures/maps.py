"""Pictures over two axes: regions, a stored variable, and basin shares."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.patches import Patch

from .._drawing.axis import Axis
from .._drawing.canvas import (
    FAINT_INK,
    INK,
    Entry,
    Picture,
    add_legend,
    is_light,
    label_outer_panels,
    new_panels,
    plain,
)
from .._drawing.overlay import Overlays
from .._drawing.paint import Painter, fill_panel, hatch_cells, region_style
from .._drawing.quantity import NO_VALUE_COLOUR, Quantity, make_colours
from .._drawing.view import View
from .._results.basins import count_shares
from .._results.regions import NO_ANSWER, Array, Region, classify, outcome_code

MIXED_HATCH = "+++++"
MOST_SHARE_PANELS = 11
MOST_SHARE_COLUMNS = 4


class Sheet:
    """Maps of one plane: for each facet of a view, a panel for each of some layers."""

    def __init__(self, view: View, layers: Sequence[str]) -> None:
        self._view = view
        self._axes = [Axis.of_cells(view.result[name]) for name in view.axes]
        count = len(view.facets) * len(layers)
        if len(layers) == 1:
            self._columns = view.facet_columns()
        elif len(view.facets) == 1:
            self._columns = {3: 3, 4: 2}.get(count, min(count, 3 if count <= 9 else 4))
        else:
            self._columns = min(len(layers), 6)
        self.picture, self.panels = new_panels(count, self._columns)
        self.rows = [
            (facet, self.panels[place * len(layers) : (place + 1) * len(layers)])
            for place, facet in enumerate(view.facets)
        ]
        width = int(self.picture.get_figwidth() / self._columns * 12)
        for facet, panels in self.rows:
            for panel, layer in zip(panels, layers, strict=True):
                self._axes[0].apply(panel, "x")
                self._axes[1].apply(panel, "y")
                lines = textwrap.wrap(layer, width) + textwrap.wrap(view.facet_title(facet), width)
                panel.set_title(plain("\n".join(lines)))

    def cells(self, values: xr.DataArray, facet: Mapping[str, int]) -> Array:
        return values.isel(facet).transpose(*self._view.axes).values

    def finish(self, entries: list[Entry]) -> Picture:
        overlays = Overlays(self._view, self._axes)
        for facet, panels in self.rows:
            overlays.draw(panels, facet)
        label_outer_panels(self.panels, self._columns)
        add_legend(self.picture, entries + overlays.entries())
        return self.picture


def draw_regions(view: View) -> Picture:
    places, regions = classify(view.result)
    painter = Painter(places.values, regions, is_map=True)
    sheet = Sheet(view, [""])
    for facet, (panel,) in sheet.rows:
        painter.paint(panel, sheet.cells(places, facet))
        painter.letter(panel, sheet.cells(places, facet))
    return sheet.finish(painter.entries())


def _mark_gaps(panel: Axes, missing: Array, outcomes: Array) -> set[str]:
    """Hatches the cells whose value is missing for want of an answer. Returns the kinds of gap."""
    kinds = set()
    for name in NO_ANSWER:
        mask = missing & (outcomes == outcome_code(name))
        style = region_style(Region(name))
        hatch_cells(panel, mask, style["hatch"], style["edgecolor"], style["facecolor"])
        missing = missing & ~mask
        kinds |= {name} if mask.any() else set()
    return kinds | ({"does not apply"} if missing.any() else set())


def _gap_entries(kinds: set[str]) -> list[Entry]:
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
            gaps |= _mark_gaps(panel, np.isnan(cells), sheet.cells(outcomes, facet))
    colours.add_bar(sheet.picture, sheet.panels, quantity.label)
    return sheet.finish(_gap_entries(gaps))


def _mark_mixed(panel: Axes, mixed: Array, commonest: Array, regions: list[Region]) -> None:
    on_light = np.array([is_light(region.colour) for region in regions])[commonest]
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


def draw_shares(view: View) -> Picture:
    places, regions = classify(view.result)
    shares = count_shares(places, regions)
    # A point with no finished draw takes the first region, which is then `pending`.
    commonest = shares["draws"].copy(data=shares["share"].fillna(0).values.argmax(axis=-1))
    painter = Painter(commonest.values, regions, is_map=True)
    shown = _regions_with_panels(view, shares)
    sheet = Sheet(view, ["commonest outcome", *(f"share of {painter.label(p)}" for p in shown)])
    colours = make_colours(Normalize(0, 1))
    for facet, (first, *others) in sheet.rows:
        cells = sheet.cells(commonest, facet)
        painter.paint(first, cells)
        _mark_mixed(first, sheet.cells(shares["mixed"], facet), cells, regions)
        painter.letter(first, cells)
        for panel, place in zip(others, shown, strict=True):
            share = sheet.cells(shares["share"].isel(region=place), facet)
            fill_panel(panel, colours.of(share))
            _mark_gaps(panel, np.isnan(share), np.zeros_like(share))
    worst = float(shares["standard_error"].fillna(0).max())
    label = f"share of {view.result.sizes['sample']:,} draws\n(standard error at most {worst:.2g})"
    colours.add_bar(sheet.picture, sheet.panels, label)
    entries = painter.entries()
    if shares["mixed"].any():
        mark = Patch(facecolor="white", edgecolor=INK, hatch=MIXED_HATCH, linewidth=0.4)
        entries.append((mark, "several outcomes or survivor sets"))
    return sheet.finish(entries)
