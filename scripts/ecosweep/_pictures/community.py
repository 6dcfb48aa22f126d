"""Pictures of communities: how many species survive, and the shares of the outcomes."""

import re

import numpy as np
import xarray as xr
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from .._drawing.canvas import INK, Entry, Picture, Style, new_picture
from .._drawing.overlay import DASHES, MAP_POINTS, evaluate
from .._drawing.paint import Painter, fill_panel
from .._drawing.quantity import make_colours
from .._drawing.sheet import Sheet
from .._drawing.stack import BAND, MARKED_POINTS, Stack
from .._drawing.view import View
from .._results.basins import commonest, count_shares
from .._results.communities import richness
from .._results.regions import classify
from .curves import STANDARD_ERROR, draw_share_curves
from .draws import draw_bars
from .maps import gap_entries, mark_gaps, share_label

MOST_BARS = 60
MOST_SHARE_PANELS = 4
SPREAD: Style = {"color": "#7a62d6", **BAND}
THEORY: Style = {"color": "#d55e00", "linewidth": 1.4, "zorder": 4}
PREDICTION = re.compile(r"\s*richness\s*=(?!=)(.*)", re.DOTALL)


def _mean_and_spread(view: View) -> tuple[xr.DataArray, xr.DataArray]:
    """Of the richness, over the draws that have an answer."""
    counts = richness(view.result)
    if not view.has_sample:
        return counts, 0 * counts
    answers = counts.count("sample").where(counts.count("sample") > 0)
    mean = counts.sum("sample") / answers
    return mean, (((counts - mean) ** 2).sum("sample") / answers) ** 0.5


def _note_answers(view: View) -> None:
    if view.has_sample and richness(view.result).isnull().any():
        view.notes.append("richness is that of the draws with an answer")


def _draw_predictions(view: View, stack: Stack) -> list[Entry]:
    """Takes from the view each overlay `richness = EXPR`, which is a curve and not a place."""
    matches = [match for match in map(PREDICTION.match, view.overlays) if match]
    view.overlays[:] = [text for text in view.overlays if not PREDICTION.match(text)]
    places, values = stack.axis.refined(MAP_POINTS)
    entries: list[Entry] = []
    for number, match in enumerate(matches):
        style: Style = {**THEORY, "dashes": DASHES[number % len(DASHES)]}
        for facet, _, panels in stack.facets:
            heights = evaluate(view.result.isel(facet), match[1], {stack.axis.name: values})
            panels[0].plot(places, heights, scalex=False, **style)
        entries.append((Line2D([], [], **style), match[0]))
    return entries


def draw_curves(view: View) -> Picture:
    places, regions = classify(view.result, by_survivors=False)
    painter = Painter(places.values, regions)
    mean, spread = _mean_and_spread(view)
    shares = count_shares(places, regions) if view.has_sample else None
    is_mixed = shares is not None and len(painter.listed) > 1
    draws = f"share of {view.result.sizes.get('sample', 0):,} draws"
    stack = Stack(view, ["richness"] if shares is None else ["mean richness", *[draws] * is_mixed])
    stack.paint_strips(painter, places if shares is None else commonest(shares))
    style: Style = {"marker": "o" if len(stack.axis.values) <= MARKED_POINTS else ""}
    for facet, _, panels in stack.facets:
        middle, reach = mean.isel(facet).values, spread.isel(facet).values
        panels[0].plot(stack.axis.values, middle, color=INK, markersize=3, **style)
        panels[0].set_ylim(0, 1.06 * max(float((mean + spread).fillna(0).max()), 1))
        panels[0].yaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        if shares is not None:
            panels[0].fill_between(stack.axis.values, middle - reach, middle + reach, **SPREAD)
            if is_mixed:
                draw_share_curves(stack, panels[1], painter, shares.isel(facet))
    bands: list[Entry] = [(Patch(**SPREAD), "± one standard deviation")] * view.has_sample
    predictions = _draw_predictions(view, stack)
    _note_answers(view)
    return stack.finish(painter.entries() + bands + [STANDARD_ERROR] * is_mixed + predictions)


def draw_maps(view: View) -> Picture:
    places, regions = classify(view.result, by_survivors=False)
    mean, _ = _mean_and_spread(view)
    shown: list[int] = []
    if view.has_sample:
        shares = count_shares(places, regions)
        totals = shares["share"].sum([name for name in shares.dims if name != "region"]).values
        ranked = [int(place) for place in np.argsort(-totals, kind="stable") if totals[place] > 0]
        shown = sorted(ranked[:MOST_SHARE_PANELS]) if len(ranked) > 1 else []
        places = commonest(shares)
    painter = Painter(places.values, regions, is_map=True)
    names = ["commonest outcome", "mean richness"] if view.has_sample else ["outcome", "richness"]
    is_uniform = len(regions) == 1 and regions[0].is_answer
    sheet = Sheet(
        view, [*names[is_uniform:], *(f"share of {regions[place].outcome}" for place in shown)]
    )
    counts = make_colours(Normalize(0, max(float(mean.fillna(0).max()), 1)), "magma")
    outcomes = view.result["outcome"].compute()
    outcomes = outcomes.max("sample") if view.has_sample else outcomes
    gaps: set[str] = set()
    for facet, panels in sheet.rows:
        second, *others = panels[not is_uniform :]
        if not is_uniform:
            painter.paint(panels[0], sheet.cells(places, facet))
        cells = sheet.cells(mean, facet)
        fill_panel(second, counts.of(cells))
        gaps |= mark_gaps(second, np.isnan(cells), sheet.cells(outcomes, facet))
        counts.add_bar(sheet.picture, [second], "")
        for panel, place in zip(others, shown, strict=True):
            colours = make_colours(Normalize(0, 1))
            fill_panel(panel, colours.of(sheet.cells(shares["share"].isel(region=place), facet)))
            colours.add_bar(sheet.picture, [panel], "")
    if shown:
        view.notes.append(share_label(view, shares).replace("\n", " "))
    _note_answers(view)
    if is_uniform:
        view.notes.append(f"every outcome is {regions[0].outcome}")
        return sheet.finish([])
    listed = {regions[place].outcome for place in painter.listed}
    return sheet.finish(painter.entries() + gap_entries(gaps - listed))


def draw_sample(view: View) -> Picture:
    """At one point: a histogram of richness, stacked by outcome, and the outcomes' shares."""
    places, regions = classify(view.result, by_survivors=False)
    painter = Painter(places.values, regions)
    counts = richness(view.result).values
    picture = new_picture(8.6, 3.4)
    left, right = (picture.add_subplot(1, 2, place) for place in (1, 2))
    known = counts[~np.isnan(counts)]
    if len(known):
        width = np.ptp(known) // MOST_BARS + 1
        edges = np.arange(known.min() - 0.5, known.max() + width, width)
        below = np.zeros(len(edges) - 1)
        for place in (place for place in painter.listed if regions[place].is_answer):
            heights = np.histogram(counts[places.values == place], edges)[0]
            left.bar(edges[:-1] + width / 2, heights, 0.88 * width, below, **painter.style(place))
            below += heights
        left.set_title(f"mean {known.mean():.4g}, standard deviation {known.std():.2g}")
    left.set(xlabel="richness", ylabel="draws")
    for axis in (left.xaxis, left.yaxis):
        axis.set_major_locator(
            MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
        )
    rows = [place for place in painter.listed if regions[place].outcome != "pending"]
    draw_bars(right, painter, rows, count_shares(places, regions))
    slots = max(len(rows), 5)
    right.set_yticks(range(len(rows)), [painter.label(place) for place in rows])
    right.set_ylim((len(rows) + slots) / 2 - 0.5, (len(rows) - slots) / 2 - 0.5)
    _note_answers(view)
    return picture
