"""The bifurcation diagram: each species' attractors along one axis."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .._drawing.canvas import FAINT_INK, INK, Entry, Picture, Style
from .._drawing.paint import Painter
from .._drawing.quantity import wants_log
from .._drawing.stack import BAND_OPACITY, Stack
from .._drawing.view import Scale, View
from .._results.attractors import classify_attractors, extents, has_attractors
from .._results.basins import count_shares
from .._results.model import is_total
from .._results.regions import Array, Region, classify, species_names
from .._results.slices import is_start
from .branches import Branches, branch_entries
from .curves import STANDARD_ERROR, draw_share_curves
from .orbits import Orbits, has_orbits

ESCAPE: Style = {"marker": "^", "markersize": 3.5, "linestyle": "none", "color": INK}
VALUES = ("state", "minimum", "maximum", "mean")
MOST_STARTS = 32  # that are drawn one by one, where their attractors are not numbered


def _draw_range(
    stack: Stack, panel: Axes, low: Array, high: Array, mask: Array, region: Region
) -> set[str]:
    """Returns the kinds of mark that it used."""
    marks = set()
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


def fit_height(panel: Axes, values: Array, scale: Scale | None) -> None:
    """The same in every facet. A linear scale takes in zero."""
    values = values[np.isfinite(values)]
    # Judged by the upper half, since deep troughs are no reason for a log scale.
    upper = values[values >= np.median(values)] if len(values) and not scale else values
    if wants_log(upper, scale if np.any(values > 0) else None) and (scale or values.min() >= 0):
        panel.set_yscale("log")
        panel.set_ylim(values[values > 0].min() / 1.5, min(values.max(), 1e300) * 1.5)
        return
    low, high = values.min(initial=0), values.max(initial=0)
    high = high if high > low else 1
    panel.set_ylim(low - 0.06 * (high - low), high + 0.06 * (high - low))


class Reached:
    """What the starts reach, with arrays indexed [point, start] and then [species]."""

    def __init__(self, view: View, species: list[str]) -> None:
        self._view, self._species = view, species
        has_starts = view.has_sample or is_start(view.axes[0])
        self.places, self.regions = (classify_attractors if has_starts else classify)(view.result)
        chosen = view.result.sel(species=species) if "species" in view.result.dims else view.result
        self._ranges = extents(chosen, self.regions, self.places)
        self.is_answer = np.array([region.is_answer for region in self.regions])

    def _array(self, values: xr.DataArray, facet: Mapping[str, int], *last: int) -> Array:
        if last and "species" not in values.dims:
            values = values.expand_dims("species")
        lines = values.isel(facet).transpose(self._view.axes[0], ..., *(["species"] * len(last)))
        return lines.values.reshape(len(lines), -1, *last)

    def arrays(self, facet: Mapping[str, int]) -> tuple[Array, Array, Array]:
        """The places among the regions, the minima and the maxima."""
        low, high = (
            self._array(self._ranges[name], facet, len(self._species)) for name in self._ranges
        )
        return self._array(self.places, facet), low, high

    def values(self, row: int) -> Array:
        """Those that set one species' scale. Last states do so only if there is nothing better."""
        places, low, high = (
            np.vstack(side) for side in zip(*map(self.arrays, self._view.facets), strict=True)
        )
        answered = self.is_answer[places] | ~self.is_answer[places].any()
        return np.append(low[answered, row], high[answered, row])


def _draw_reached(
    stack: Stack, panel: Axes, members: Array, low: Array, high: Array, region: Region
) -> set[str]:
    """One attractor or branch, from the starts that `members` marks as reaching it."""
    lowest = np.fmin.reduce(np.where(members, low, np.nan), axis=1)
    highest = np.fmax.reduce(np.where(members, high, np.nan), axis=1)
    if region.outcome in ("equilibrium", "extinct") and members.shape[1] > 1:
        # Starts agree on a limit only to the solver's accuracy; a line of equilibria is wider.
        size = np.nanmax(np.abs(highest), initial=0)
        lowest = np.where(highest - lowest < 1e-3 * size, highest, lowest)
    return _draw_range(stack, panel, lowest, highest, members.any(axis=1), region)


def _draw_facet(
    view: View, stack: Stack, reached: Reached, number: int, species: list[str]
) -> set[str]:
    (facet, _, panels), rows = stack.facets[number], stack.boundaries[number]
    places, low, high = reached.arrays(facet)
    # Beside branches, which show what is what, attractors keep the colours of their regions.
    regions = [Region(r.outcome, r.species, r.lost) if rows else r for r in reached.regions]
    is_left = np.ones(places.shape, bool)
    marks: set[str] = set()
    sweep = view.result.attrs.get("sweep", "")
    followed = [row for row, name in enumerate(species) if not is_total(sweep, name)]
    if rows and rows.branches is not None:
        branches = Branches(rows.branches, species_names(view.result), has_orbits(view.result))
        columns = [branches.species.index(name) for name in species]
        can_follow = np.array(
            [r.outcome in ("extinct", "equilibrium", "cycle") for r in reached.regions]
        )
        covered = branches.covers(
            stack.axis.values, high[..., followed], [columns[row] for row in followed]
        )
        is_left = ~(covered & can_follow[places])
        for row in followed:
            values = np.append(reached.values(row), branches.stable_values(columns[row]))
            fit_height(
                panels[row], values if len(view.facets) == 1 else reached.values(row), view.scale
            )
            branches.draw(panels[row], species[row], stack.axis.values, ~is_left.any(axis=1))
        marks |= branches.marks
    if has_orbits(view.result):
        orbits = Orbits(view, facet, places, reached.regions)
        is_left &= ~orbits.is_drawn
        for row, name in enumerate(species):
            orbits.draw(panels[row], name, regions)
    groups = [slice(start, start + 1) for start in range(min(places.shape[1], MOST_STARTS))]
    for starts in [slice(None)] if has_attractors(view.result) else groups:
        for row in range(len(species)):
            wanted = is_left | (row not in followed)
            sides = low[:, starts, row], high[:, starts, row]
            for place in np.unique(places[:, starts][wanted[:, starts]]):
                members = ((places == place) & wanted)[:, starts]
                marks |= _draw_reached(stack, panels[row], members, *sides, regions[place])
    return marks


def draw(view: View) -> Picture:
    """With several starts and no boundaries, the last panel has each attractor's share of them."""
    species = view.species if any(name in view.result for name in VALUES) else []
    has_shares = view.has_sample and not view.located
    starts = f"share of {view.result.sizes['sample']:,} starts" if has_shares else ""
    stack = Stack(view, [*species, starts] if has_shares else species, with_branches=bool(species))
    reached = Reached(view, species)
    places, regions = classify(view.result) if view.located else (reached.places, reached.regions)
    painter = Painter(places.values, regions)
    stack.paint_strips(painter, places)
    marks: set[str] = set()
    for row in range(len(species)):
        values = reached.values(row)
        for _, _, panels in stack.facets:
            fit_height(panels[row], values, view.scale)
    for number in range(len(view.facets) if species else 0):
        marks |= _draw_facet(view, stack, reached, number, species)
    entries = painter.entries() + branch_entries(marks) + _mark_entries(marks)
    if has_shares:
        shares = count_shares(places, regions)
        for facet, _, panels in stack.facets:
            draw_share_curves(stack, panels[-1], painter, shares.isel(facet), where_present=True)
        entries.append(STANDARD_ERROR)
    return stack.finish(entries)
