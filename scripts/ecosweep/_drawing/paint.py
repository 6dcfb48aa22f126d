"""Painting regions on a panel: their colours, hatching and letters, and their legend."""

import itertools
import string
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from .._results.regions import Array, Region
from .canvas import FAINT_INK, INK, Entry, Style, is_light

NO_ANSWER_HATCHES = {"pending": "....", "undecided": "//////", "failed": "xxxxx"}
SHARED_COLOUR_HATCHES = ["||||", "----", "\\\\\\\\", "oo"]
SEVERAL_HATCH = "\\" * 3
MOST_ENTRIES = len(string.ascii_uppercase)
FEWEST_LETTERED = 4
SPECK = 5e-4  # of a map; the legend gives the size of a region that is this easy to miss
LETTER_GRID = 96
MOST_VECTOR_CELLS = 5000


def fill_panel(panel: Axes, cells: Array, **options: Any) -> None:
    """Spreads cells, indexed [across, up], evenly over a panel whose limits are set."""
    panel.imshow(
        np.swapaxes(cells, 0, 1),
        origin="lower",
        extent=(0, 1, 0, 1),
        transform=panel.transAxes,
        aspect="auto",
        interpolation="nearest",
        **options,
    )


def hatch_cells(panel: Axes, mask: Array, hatch: str, ink: str, fill: str = "none") -> None:
    """Hatches the cells of `mask`, which is laid out as for `fill_panel`."""
    changes = np.diff(np.pad(mask, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    column, bottom = np.nonzero(changes > 0)
    top = np.nonzero(changes < 0)[1]
    if len(column) == 0:
        return
    corners = [[column, bottom], [column + 1, bottom], [column + 1, top], [column, top]]
    path = Path.make_compound_path_from_polys(np.moveaxis(np.array(corners), 2, 0) / mask.shape)
    patch = PathPatch(path, facecolor=fill, edgecolor=ink, linewidth=0, hatch=hatch)
    patch.set(transform=panel.transAxes, rasterized=len(column) > MOST_VECTOR_CELLS, snap=False)
    panel.add_artist(patch)


def _roomiest_place(mask: Array) -> tuple[float, float, int]:
    """The middle of the widest part of a mask, as shares of its sides, and the room around it."""
    depth = 0
    while True:
        padded = np.pad(mask, 1)
        rows = padded[:-2] & padded[1:-1] & padded[2:]
        inner = rows[:, :-2] & rows[:, 1:-1] & rows[:, 2:]
        if not inner.any():
            break
        mask, depth = inner, depth + 1
    cells = np.argwhere(mask)
    best = cells[np.argmin(((cells - cells.mean(axis=0)) ** 2).sum(axis=1))]
    across, up = (best + 0.5) / mask.shape
    return across, up, depth


class Painter:
    """The looks of the regions in one picture. It takes what `classify` gives."""

    def __init__(self, places: Array, regions: list[Region], is_map: bool = False) -> None:
        counts = np.bincount(places.ravel(), minlength=len(regions))
        present = [int(place) for place in np.flatnonzero(counts)]
        ranked = sorted(present, key=lambda place: (regions[place].is_answer, -counts[place]))
        self.regions = regions
        self._specks = {p: counts[p] for p in present if counts[p] < SPECK * places.size and is_map}
        self.listed = sorted(ranked[:MOST_ENTRIES])
        self._unlisted = len(ranked[MOST_ENTRIES:])
        self._colours = np.round(255 * to_rgba_array([r.colour for r in regions])).astype(np.uint8)
        named = [p for p in self.listed if regions[p].is_answer and regions[p].outcome != "extinct"]
        wanted = is_map and len(named) >= FEWEST_LETTERED
        self._letters = dict(zip(named if wanted else [], string.ascii_uppercase, strict=False))
        if any(region.mark for region in regions):
            self._letters = {p: regions[p].mark for p in self.listed if regions[p].mark}
        self._hatches: dict[int, str] = {}
        spare = itertools.cycle(SHARED_COLOUR_HATCHES)
        for rank, place in enumerate(ranked[:MOST_ENTRIES]):
            region = regions[place]
            if not region.is_answer:
                self._hatches[place] = NO_ANSWER_HATCHES[region.outcome]
            elif region.is_several:
                self._hatches[place] = SEVERAL_HATCH
            elif any(regions[other].colour == region.colour for other in ranked[:rank]):
                self._hatches[place] = next(spare)

    def style(self, place: int) -> Style:
        """For any patch that stands for the region."""
        return region_style(self.regions[place], self._hatches.get(place))

    def paint(self, panel: Axes, places: Array) -> None:
        fill_panel(panel, self._colours[places])
        for place, hatch in self._hatches.items():
            hatch_cells(panel, places == place, hatch, self.style(place)["edgecolor"])

    def letter(self, panel: Axes, places: Array) -> None:
        """Puts each region's letter where it has most room, if that is enough."""
        spread = (np.arange(LETTER_GRID) + 0.5) / LETTER_GRID
        coarse = places[np.ix_(*((spread * size).astype(int) for size in places.shape))]
        for place, letter in self._letters.items():
            if np.any(coarse == place):
                across, up, depth = _roomiest_place(coarse == place)
                colour = self.regions[place].colour
                if depth >= 2:
                    text = panel.text(across, up, letter, transform=panel.transAxes, zorder=5)
                    text.set(color=INK if is_light(colour) else "white", fontweight="bold")
                    text.set(horizontalalignment="center", verticalalignment="center_baseline")

    def label(self, place: int) -> str:
        letter = f"{self._letters[place]}\u00a0\u00a0" if place in self._letters else ""
        return letter + self.regions[place].name(brief=True)

    def entries(self) -> list[Entry]:
        order = sorted(self.listed, key=lambda place: self.regions[place].outcome == "pending")
        entries: list[Entry] = []
        for place in order:
            count = self._specks.get(place)
            size = f" ({count}\u00a0point{'s' * int(count > 1)})" if count else ""
            entries.append((Patch(**self.style(place)), self.label(place) + size))
        if self._unlisted:
            entries.append((Patch(visible=False), f"and {self._unlisted:,} rarer sets"))
        return entries


def region_style(region: Region, hatch: str | None = None) -> Style:
    hatch = NO_ANSWER_HATCHES.get(region.outcome, hatch)
    ink = FAINT_INK if is_light(region.colour) else "white" if hatch else region.colour
    return {"facecolor": region.colour, "edgecolor": ink, "hatch": hatch, "linewidth": 0.4}
