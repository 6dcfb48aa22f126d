"""One instance of a community: every species' path, and the abundances by rank."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .._drawing.axis import use_log_scale
from .._drawing.canvas import (
    SERIES_COLOURS,
    Entry,
    Picture,
    add_legend,
    new_picture,
    plain,
)
from .._drawing.view import Scale
from .._results.communities import has_answer
from .._results.regions import Array
from .trace import Instance, Trace

LOST_COLOUR = "#b8b8b8"
DECADES_SHOWN = 5  # below the commonest species, unless a survivor is rarer
MOST_NAMED = 24
MOST_VECTOR_POINTS = 50000


def _long_run(instance: Instance) -> tuple[Array, Array] | None:
    """Each species' stored abundance and whether it survives, if the result holds them."""
    result = instance.source
    if not isinstance(result, xr.Dataset) or instance.overrides or not has_answer(result):
        return None
    stored = [result[name].values for name in ("mean", "state") if name in result]
    if "survives" not in result or not stored or result["survives"].ndim != 1:
        return None
    return np.where(np.isfinite(stored[0]), stored[0], stored[-1]), result["survives"].values == 1


def _families(names: list[str]) -> dict[str, Array]:
    """The species of each array. Those with no subscript make one family."""
    stems = np.array([name.partition("[")[0] if "[" in name else "" for name in names])
    return {str(stem) or "species": stems == stem for stem in dict.fromkeys(stems)}


def _draw_paths(panel: Axes, trace: Trace, chosen: Array, colour: str, width: float) -> None:
    states = trace.states[0][:, chosen].T
    if panel.get_yscale() == "log":
        states = np.maximum(states, np.finfo(float).tiny)
    paths = np.stack(np.broadcast_arrays(trace.times, states), axis=-1)
    lines = LineCollection(list(paths), colors=colour, linewidths=width, alpha=0.7)
    lines.set_rasterized(states.size > MOST_VECTOR_POINTS)
    panel.add_collection(lines)


def _set_height(panel: Axes, path: Array, ranked: Array, scale: Scale | None) -> None:
    is_log = scale != "linear" and bool(np.all(path >= 0) and np.any(path > 0))
    high = max(path.max(), ranked.max(initial=0))
    if is_log:
        low = min(ranked[ranked > 0].min(initial=np.inf), high * 10.0 ** (1 - DECADES_SHOWN))
        limits = (max(low, path[path > 0].min()) / 2, high * 2)
    else:
        margin = 0.04 * (high - path.min()) or 1
        limits = (path.min() - margin, high + margin)
    panel.set(yscale="log" if is_log else "linear", ylim=limits)


def draw(instance: Instance, trace: Trace, scale: Scale | None) -> Picture:
    picture = new_picture(8.4, 3.3)
    series, ranks = (picture.add_subplot(1, 2, place) for place in (1, 2))
    stored = _long_run(instance)
    sizes, is_alive = stored or (trace.states[0, -1], np.ones(len(trace.names), bool))
    _set_height(series, trace.states[0], sizes[is_alive & (stored is not None)], scale)
    positive = sizes[is_alive & (sizes > 0)]
    if series.get_yscale() == "log" and len(positive):
        # The end of a path holds the lost too, which would squeeze the others into a line.
        low = max(positive.min() / 1.5, min(series.get_ylim()[0], positive.max() / 10))
        use_log_scale(ranks, "y", low, positive.max() * 1.5)
        ranks.set_ylim(low, positive.max() * 1.5)
    width = float(np.clip(8 / len(trace.names) ** 0.5, 0.3, 1.2))
    entries: list[Entry] = []
    _draw_paths(series, trace, ~is_alive, LOST_COLOUR, width)
    families = _families(trace.names)
    for number, (name, members) in enumerate(families.items()):
        colour = SERIES_COLOURS[number % len(SERIES_COLOURS)]
        _draw_paths(series, trace, members & is_alive, colour, width)
        order = np.flatnonzero(members & is_alive)[np.argsort(-sizes[members & is_alive])]
        places = np.arange(1, len(order) + 1)
        ranks.plot(places, sizes[order], "o-", color=colour, markersize=3.5 * width, linewidth=0.6)
        if len(families) == 1 and len(order) <= MOST_NAMED:
            ranks.set_xticks(places, [plain(trace.names[place]) for place in order], rotation=90)
        else:
            ranks.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        count = f"{len(order):,} of {members.sum():,} survive" if stored else f"{len(order):,}"
        entries.append((Line2D([], [], color=colour), f"{name}: {count}"))
    if not is_alive.all():
        entries.append((Line2D([], [], color=LOST_COLOUR), "lost"))
    series.set(xlabel="t", ylabel="abundance", xlim=trace.times[[0, -1]])
    end = f"abundance at t = {trace.times[-1]:g}"
    ranks.set(xlabel="rank", ylabel="long-run mean abundance" if stored else end)
    add_legend(picture, entries)
    return picture
