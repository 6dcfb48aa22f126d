"""The picture of one instance: time series, phase portrait, and the gap between two methods."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._drawing.canvas import (
    FAINT_INK,
    INK,
    SERIES_COLOURS,
    Entry,
    Picture,
    Style,
    add_legend,
    new_picture,
    plain,
)
from .._drawing.quantity import wants_log
from .._drawing.view import Scale
from .._errors import InputError, unknown_name
from .._results.regions import Array
from . import ranks
from .trace import Instance, Trace

METHOD_STYLES: list[Style] = [{"linewidth": 1.3}, {"linewidth": 1.3, "dashes": (3, 2)}]
GENERATION: Style = {"linewidth": 0.5, "marker": "o", "markersize": 2.5}
MARKERS: dict[str, Style] = {
    "stable": {"marker": "o", "markerfacecolor": INK},
    "unstable": {"marker": "o", "markerfacecolor": "white"},
    "neutral": {"marker": "o", "fillstyle": "left", "markerfacecoloralt": "white"},
    "singular": {"marker": "X", "markerfacecolor": "white"},
}
MOST_SPECIES_SEARCHED = 16  # for equilibria, whose number doubles with each
MARKER: Style = {"color": INK, "linestyle": "none", "markersize": 6.5, "zorder": 4}
START: Style = MARKER | {"marker": "s", "color": SERIES_COLOURS[1], "markersize": 5, "zorder": 5}


def _places(names: list[str], wanted: list[str]) -> list[int]:
    for name in wanted:
        if name not in names:
            raise unknown_name("species", name, names)
    return [names.index(name) for name in wanted]


def _trusted(trace: Trace) -> int:
    """The method with the smaller residuals."""
    return int(np.argmin(trace.residuals.max(axis=(1, 2))))


def _bound_view(panel: Axes, side: str, values: Array, trusted: Array) -> None:
    """Keeps a method that runs away from flattening the other."""
    reach = np.ptp(trusted) or np.abs(trusted).max() or 1
    low = max(values.min(), trusted.min() - reach)
    high = min(values.max(), trusted.max() + reach)
    if low > values.min() or high < values.max():
        panel.set(**{f"{side}lim": (low - 0.04 * reach, high + 0.04 * reach)})


def _draw_series(panel: Axes, trace: Trace, shown: list[int], scale: Scale | None) -> list[Entry]:
    states = trace.states[:, :, shown]
    trusted = states[_trusted(trace)]
    # By the peaks over time and over species: one that dies out is no reason for a log scale.
    peaks = [trusted] if scale or np.any(states < 0) else [trusted.max(axis=0), trusted.max(axis=1)]
    is_log = any(wants_log(values, scale) for values in peaks)
    entries: list[Entry] = []
    for column, colour in zip(range(len(shown)), itertools.cycle(SERIES_COLOURS)):
        for path, style in zip(states, METHOD_STYLES, strict=False):
            marks = GENERATION if trace.generations else style
            panel.plot(trace.times, path[:, column], color=colour, **marks)
        entries.append((Line2D([], [], color=colour), trace.names[shown[column]]))
    if is_log:
        panel.set_yscale("log", nonpositive="mask")
    else:
        _bound_view(panel, "y", states, trusted)
    label = plain(", ".join(trace.names[place] for place in shown))
    panel.set(xlabel="t", ylabel=label if len(label) < 30 else "state", xlim=trace.times[[0, -1]])
    if trace.generations:
        panel.set(xlabel="generation", xlim=(0, trace.generations))
    return entries


def _draw_portrait(
    panel: Axes, trace: Trace, pair: list[int], equilibria: list[dict[str, Any]], is_log: bool
) -> list[Entry]:
    paths = trace.states[:, :, pair]
    trusted = paths[_trusted(trace)]
    for path, style in zip(paths, METHOD_STYLES, strict=False):
        marks = (
            {"linestyle": "none", "marker": ".", "markersize": 2} if trace.generations else style
        )
        panel.plot(*path.T, color=INK, **marks)[0].set_linewidth(0.8)
    panel.plot(*paths[0, 0], **START)
    reach = 3 * np.abs(trusted).max(axis=0)
    seen: dict[str, list[Array]] = {}
    for point in equilibria:
        place = np.array([point["state"][trace.names[species]] for species in pair])
        if np.all(np.abs(place) <= reach) and (not is_log or np.all(place > 0)):
            seen.setdefault(point["stability"], []).append(place)
    entries: list[Entry] = [(Line2D([], [], **START), "start")]
    for stability in (kind for kind in reversed(MARKERS) if kind in seen):
        (marks,) = panel.plot(*np.array(seen[stability]).T, **MARKER, **MARKERS[stability])
        entries.insert(1, (marks, f"{stability} equilibrium"))
    points = np.reshape([place for places in seen.values() for place in places], (-1, 2))
    for column, side in enumerate("xy"):
        panel.set(**{f"{side}label": plain(trace.names[pair[column]])})
        if is_log:
            (panel.set_xscale if side == "x" else panel.set_yscale)("log", nonpositive="mask")
        else:
            wanted = np.append(trusted[:, column], points[:, column])
            _bound_view(panel, side, np.append(paths[..., column], wanted), wanted)
    if len(trace.names) > 2:
        panel.set_title("projected on two species", color=FAINT_INK, fontsize=8)
    return entries


def _show_sizes(panel: Axes, times: Array, label: str) -> None:
    has_size = any(np.any(np.asarray(line.get_ydata()) > 0) for line in panel.lines)
    if has_size:
        panel.set_yscale("log", nonpositive="mask")
    panel.set(xlabel="t", ylabel=label, xlim=times[[0, -1]])


def _draw_comparison(
    panels: list[Axes], trace: Trace, methods: list[str], shown: list[int]
) -> list[Entry]:
    entries: list[Entry] = []
    for name, residuals, style in zip(methods, trace.residuals, METHOD_STYLES, strict=True):
        (line,) = panels[0].plot(trace.times, residuals.max(axis=1), color=INK, **style)
        entries.append((line, name))
    _show_sizes(panels[0], trace.times, "largest residual")
    gaps = np.abs(trace.states[0] - trace.states[1])
    for place, colour in zip(shown, itertools.cycle(SERIES_COLOURS)):
        panels[1].plot(trace.times, gaps[:, place], color=colour, **METHOD_STYLES[0])
    _show_sizes(panels[1], trace.times, f"|{methods[0]} − {methods[1]}|")
    return entries


def _draw_few(
    instance: Instance,
    trace: Trace,
    methods: list[str],
    axes: list[str],
    shown: list[int],
    scale: Scale | None,
) -> Picture:
    if axes and (len(axes) != 2 or axes[0] == axes[1]):
        raise InputError("for one instance, --axes takes two species that differ")
    pair = (
        _places(trace.names, axes) or (shown if len(shown) > 1 else [*range(len(trace.names))])[:2]
    )
    rows, columns = len(methods), max(len(pair), len(methods))
    picture = new_picture(5 + 3.2 * (columns - 1), 3.2 + 2.2 * (rows - 1))
    grid = picture.add_gridspec(
        rows, columns, width_ratios=[1.5, 1][:columns], height_ratios=[1.5, 1][:rows]
    )
    series = picture.add_subplot(grid[0, 0] if len(pair) == 2 else grid[0, :])
    entries = _draw_series(series, trace, shown, scale)
    if rows == 2:
        below = [picture.add_subplot(grid[1, column]) for column in range(2)]
        entries += _draw_comparison(below, trace, methods, shown)
    if len(pair) == 2:
        portrait = picture.add_subplot(grid[0, 1])
        equilibria = instance.equilibria() if len(trace.names) <= MOST_SPECIES_SEARCHED else []
        entries += _draw_portrait(portrait, trace, pair, equilibria, scale == "log")
    picture.align_ylabels()
    add_legend(picture, entries)
    return picture


def draw(
    instance: Instance,
    options: Mapping[str, object],
    axes: list[str],
    species: list[str],
    scale: Scale | None,
) -> tuple[Picture, list[str]]:
    """The picture, and its title and notes. `options` are those of `ecosweep trace`."""
    trace = instance.trace(options)
    methods = [str(options.get("method") or "rk4"), str(options.get("compare"))][
        : len(trace.states)
    ]
    changes = [f"{key}={value}" for key, value in (instance.overrides or {}).items()]
    remarks = [remark.removeprefix("nearest instance: ") for remark in trace.remarks]
    changes += [] if trace.generations else [f"method {' against '.join(methods)}"]
    notes = [", ".join(changes), *remarks, *trace.failure]
    if len(trace.names) > len(SERIES_COLOURS) and not (axes or species or len(methods) > 1):
        return ranks.draw(instance, trace, scale), [instance.name, *notes]
    shown = _places(trace.names, species or trace.names[: len(SERIES_COLOURS)])
    if len(shown) < len(trace.names) and not species:
        notes.append(f"the first {len(shown)} of {len(trace.names)} species shown")
    return _draw_few(instance, trace, methods, axes, shown, scale), [instance.name, *notes]
