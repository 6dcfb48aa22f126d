"""The branches of a bifurcation diagram: stable solid, unstable dashed, and special points."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._drawing.canvas import FAINT_INK, INK, Entry, Style, line_colour
from .._drawing.kinds import KINDS, kind_of
from .._drawing.stack import BAND
from .._program.boundaries import column_name
from .._results.regions import Array, Region

STABLE: Style = {"linewidth": 2, "solid_capstyle": "round", "zorder": 3}
UNSTABLE: dict[str, Style] = {
    "equilibrium": {"color": INK, "linewidth": 1, "dashes": (4, 2.5)},
    "cycle": {"color": FAINT_INK, "linewidth": 1, "dashes": (1, 1.6)},
}
JUMP: Style = {"arrowstyle": "-|>", "color": FAINT_INK, "linewidth": 0.9, "mutation_scale": 10}
SAME_ATTRACTOR = 0.02  # of a species' largest value; straight lines between rows are this near
SHORTEST_JUMP = 0.1  # of a panel's height


def _runs(mask: Array) -> list[slice]:
    """For each run of segments, the rows that it joins."""
    ends = np.flatnonzero(np.diff(np.pad(mask, 1))).reshape(-1, 2)
    return [slice(first, last + 1) for first, last in ends]


class Branches:
    """Reads what `ecosweep boundaries --branches` writes. A segment joins a row to the next."""

    def __init__(self, table: pd.DataFrame, species: list[str], has_orbits: bool) -> None:
        """With `has_orbits`, stable cycles are left to the dots of an orbit diagram."""

        def column(name: str) -> Array:
            return np.asarray(table[column_name(table, name)])

        self.species, self._has_orbits = species, has_orbits
        self.places = np.asarray(table.iloc[:, 0], float)
        values = np.asarray(table.iloc[:, -2 * len(species) :], float)
        self.low, self.high = np.split(values, 2, axis=1)
        self._types, self._points = column("type"), column("point")
        self._is_joined = np.diff(column("branch")) == 0
        self._is_stable = (
            (column("stable")[1:] == 1) & (column("stable")[:-1] == 1) & self._is_joined
        )
        self._drawn: set[str] = set()

    def stable_at(self, place: float) -> tuple[Array, Array]:
        """The minima and maxima of the stable branches there, as [branch, species]."""
        first, last = self.places[:-1], self.places[1:]
        hits = np.flatnonzero(
            self._is_stable & ((first - place) * (last - place) <= 0) & (first != last)
        )
        weights = ((place - first[hits]) / (last[hits] - first[hits]))[:, None]
        low, high = (
            (1 - weights) * side[hits] + weights * side[hits + 1] for side in (self.low, self.high)
        )
        return low, high

    def covers(self, axis: Array, highs: Array, columns: list[int]) -> Array:
        """Which attractors of the result, given as [point, start, species], are on a branch."""
        slack = SAME_ATTRACTOR * np.abs(self.high[:, columns]).max(axis=0, initial=0)
        covered = np.zeros(highs.shape[:2], bool)
        for point, place in enumerate(axis):
            gaps = np.abs(highs[point, :, None] - self.stable_at(place)[1][:, columns])
            covered[point] = (gaps <= slack + 1e-300).all(axis=2).any(axis=1)
        return covered

    def stable_values(self, column: int) -> Array:
        is_end = np.append(self._is_stable, False) | np.append(False, self._is_stable)
        return (
            np.append(self.low[is_end, column], self.high[is_end, column])
            if len(self.low)
            else np.empty(0)
        )

    def _region(self, rows: slice) -> Region:
        middle = (rows.start + rows.stop - 1) // 2
        sizes = np.fmax(np.abs(self.low), np.abs(self.high))[middle : middle + 2].max(axis=0)
        lost = tuple(bool(size == 0) for size in sizes)
        kind = str(self._types[middle + 1])
        return Region("extinct") if all(lost) else Region(kind, tuple(self.species), lost)

    def _draw_run(self, panel: Axes, column: int, rows: slice, is_stable: bool) -> None:
        region = self._region(rows)
        kind = "cycle" if region.outcome == "cycle" else "equilibrium"
        if is_stable and kind == "cycle" and self._has_orbits:
            return
        style = STABLE | {"color": line_colour(region.colour)} if is_stable else UNSTABLE[kind]
        places, low, high = self.places[rows], self.low[rows, column], self.high[rows, column]
        panel.plot(places, high, scalex=False, scaley=False, **style)
        if np.any(low < high):
            panel.plot(places, low, scalex=False, scaley=False, **style)
            if is_stable:
                panel.fill_between(places, low, high, color=region.colour, **BAND)
                self._drawn.add("band")
        self._drawn.add("stable" if is_stable else kind)

    def _draw_jumps(self, panel: Axes, column: int, is_known: Array) -> None:
        """An arrow from a fold to the one attractor that is left, which shows the hysteresis."""
        is_end = np.append(self._is_stable, False) | np.append(False, self._is_stable)
        heights = panel.transData + panel.transAxes.inverted()
        for row in np.flatnonzero((self._points == "fold") & is_end & is_known):
            place = self.places[row]
            beside = self.places[row + 1 if self._is_stable[row : row + 1].any() else row - 1]
            low, high = self.stable_at(place + 1e-6 * (place - beside))
            if len(high) == 1 and np.array_equal(low, high):
                ends = [(place, high[0, column]), (place, self.high[row, column])]
                if np.ptp(heights.transform(ends)[:, 1]) > SHORTEST_JUMP:
                    panel.annotate("", *ends, arrowprops=JUMP | {"shrinkA": 6, "shrinkB": 3})

    def draw(self, panel: Axes, name: str, axis: Array, is_covered: Array) -> None:
        """`is_covered` says at which points of `axis` the branches hold all that was reached."""
        column = self.species.index(name)
        if len(self.places) < 2:
            return
        for is_stable in (False, True):
            for rows in _runs(self._is_joined & (self._is_stable == is_stable)):
                # Who is present may change at a special point, and with that the colour.
                cuts = np.flatnonzero(self._points[rows][1:-1] != "") + rows.start + 1
                for first, last in zip([rows.start, *cuts], [*cuts, rows.stop - 1], strict=True):
                    self._draw_run(panel, column, slice(first, last + 1), is_stable)
        self._draw_jumps(panel, column, np.interp(self.places, axis, is_covered) == 1)
        is_in_view = (self.places >= axis[0]) & (self.places <= axis[-1])
        for kind in set(self._points[is_in_view]) - {""}:
            marked = self._points == kind
            places, values = np.tile(self.places[marked], 2), [self.low[marked], self.high[marked]]
            style = kind_of(kind).point | {"scalex": False, "scaley": False, "zorder": 5}
            panel.plot(places, np.vstack(values)[:, column], label=f"_{kind}", **style)
            self._drawn.add(kind)

    @property
    def marks(self) -> set[str]:
        """What has been drawn so far."""
        return self._drawn


def branch_entries(marks: set[str]) -> list[Entry]:
    entries: dict[str, Entry] = {"stable": (Line2D([], [], color=INK, **STABLE), "stable")}
    entries |= {
        kind: (Line2D([], [], **line), f"unstable {kind}") for kind, line in UNSTABLE.items()
    }
    entries |= {word: (Line2D([], [], **kind.point), kind.name) for word, kind in KINDS.items()}
    return [entry for mark, entry in entries.items() if mark in marks]
