"""A stored variable, made ready to draw."""

import textwrap
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import (
    BoundaryNorm,
    ListedColormap,
    LogNorm,
    Normalize,
    TwoSlopeNorm,
    to_rgba,
)

from .._errors import InputError, unknown_name
from .._results.attractors import check_numbered
from .._results.communities import has_answer
from .._results.names import stored_name
from .._results.regions import Array
from .canvas import Picture, Style, plain
from .view import View

NO_VALUE_COLOUR = "#f0f0f0"
LOG_SPAN = 300
OUTLIER_PERCENT = 1
MOST_COUNTS = 12  # that each get a colour and a tick
POINT_COUNTS = ("attractors", "equilibria", "stable_equilibria")


def find_variable(result: xr.Dataset, wanted: str) -> tuple[str, list[str]]:
    """A stored variable, and its one layer if `wanted` names it, as `mean_x` or `yield` do."""
    if wanted in result.data_vars:
        return wanted, []
    for name, values in result.data_vars.items():
        for layer in layer_names(values):
            is_observed = name == stored_name(result, "observed_mean") and wanted == layer
            if wanted == f"{name}_{layer}" or is_observed:
                return str(name), [layer]
    raise unknown_name("stored variable", wanted, map(str, result.data_vars))


def layer_dimension(values: xr.DataArray) -> str | None:
    """That of the species or the observables, if the variable has either."""
    return next((str(name) for name in values.dims if values[name].dtype.kind in "OSUT"), None)


def layer_names(values: xr.DataArray) -> list[str]:
    dimension = layer_dimension(values)
    return [str(name) for name in values[dimension].values] if dimension else []


def is_of_points(result: xr.Dataset, name: str) -> bool:
    """Whether the variable has one value for all the starts of a point."""
    return name in [stored_name(result, plain_name) for plain_name in POINT_COUNTS]


def finished_values(result: xr.Dataset, name: str, layer: str = "") -> xr.DataArray:
    """The variable as floats, with NaN for pending instances, and for counts without an answer."""
    values = result[name]
    if dimension := layer_dimension(values):
        values = values.sel({dimension: layer}, drop=True)
    if name in (stored_name(result, "attractor"), stored_name(result, "attractors")):
        check_numbered(result)
        return values.astype(float).where(values > 0)
    if is_of_points(result, name):
        if result.attrs.get("equilibria_pending", 0):
            raise InputError(
                "the equilibria are not counted yet; `ecosweep run --resume` does that"
            )
        return values.astype(float).where(values >= 0)
    is_count = name == stored_name(result, "richness")
    return values.astype(float).where(
        has_answer(result) if is_count else result["outcome"].compute() != 0
    )


def wants_log(values: Array, scale: str | None) -> bool:
    """As asked; else if the values are never negative, and most are dwarfed by the largest."""
    positive = values[(values > 0) & np.isfinite(values)]
    if scale == "log" and len(positive) == 0:
        raise InputError("--scale log: there is no positive value to draw")
    if scale or len(positive) == 0 or np.any(values < 0):
        return scale == "log"
    return bool(positive.max() > LOG_SPAN * np.median(positive))


def _limits(values: Array) -> tuple[float, float]:
    """The whole range, unless a few outliers would take most of the colours."""
    low, high = np.percentile(values, [OUTLIER_PERCENT, 100 - OUTLIER_PERCENT])
    reach = high - low if high > low else np.inf
    return (
        values.min() if values.min() > low - reach else low,
        values.max() if values.max() < high + reach else high,
    )


@dataclass(frozen=True)
class Colours:
    """A colour scale for some values."""

    mappable: ScalarMappable
    bar: Style
    names: dict[int, str]

    def of(self, values: Array) -> Array:
        """RGBA bytes. On a log scale, zero takes the lowest colour."""
        norm = self.mappable.norm
        shown = np.maximum(values, norm.vmin or 0) if isinstance(norm, LogNorm) else values
        shown = np.nan_to_num(shown) if isinstance(norm, BoundaryNorm) else shown
        colours = np.asarray(self.mappable.cmap(norm(shown), bytes=True))
        colours[np.isnan(values)] = np.round(255 * np.array(to_rgba(NO_VALUE_COLOUR)))
        return colours

    def add_bar(self, picture: Picture, panels: list[Axes], label: str) -> None:
        shrink = min(1, 4.5 / picture.get_figheight()) if len(panels) > 1 else 1
        size: Style = {"aspect": 28, "pad": 0.03, "shrink": shrink}
        room = int(11 * size["shrink"] * picture.get_figheight())
        label = "\n".join(textwrap.fill(line, room) for line in label.splitlines())
        bar = picture.colorbar(self.mappable, ax=panels, label=plain(label), **size, **self.bar)
        if self.names:
            bar.set_ticks(list(self.names), labels=list(self.names.values()))
            bar.minorticks_off()


def make_colours(norm: Normalize, name: str = "viridis", **bar: Any) -> Colours:
    return Colours(ScalarMappable(norm, colormaps[name]), bar, {})


def code_colours(names: dict[int, str]) -> Colours:
    bounds = np.arange(len(names) + 1) - 0.5
    return Colours(ScalarMappable(BoundaryNorm(bounds, 256), colormaps["viridis"]), {}, names)


def count_colours(names: dict[int, str]) -> Colours:
    """From pale for the least to deep for the most."""
    bounds = np.arange(min(names), max(names) + 2) - 0.5
    deepest = min(0.3 + 0.2 * len(names), 1)
    shades = ListedColormap(colormaps["BuPu"](np.linspace(0.16, deepest, len(names))))
    return Colours(ScalarMappable(BoundaryNorm(bounds, len(names)), shades), {}, names)


def _value_names(stored: xr.DataArray, every: Array, is_count: bool) -> dict[int, str]:
    """For a code, a flag, or a count with few values; else empty."""
    if "flag_meanings" in stored.attrs:
        return dict(enumerate(stored.attrs["flag_meanings"].split()))
    known = every[~np.isnan(every)] if is_count else np.arange(2 * (stored.dtype == np.uint8))
    if len(known) == 0 or np.ptp(known) >= MOST_COUNTS:
        return {}
    return {count: str(count) for count in range(int(known.min()), int(known.max()) + 1)}


@dataclass(frozen=True)
class Quantity:
    label: str
    layers: dict[str, xr.DataArray]  # by species or observable, or one under ""
    names: dict[int, str]  # of the values of a code or a small count; else empty
    is_log: bool
    is_count: bool
    is_of_points: bool

    @staticmethod
    def read(view: View, name: str, over_sample: bool) -> "Quantity":
        """With `over_sample`, the mean of the draws that have a value."""
        stored = view.result[name]
        label = str(stored.attrs.get("long_name", name))
        over_sample = over_sample and "sample" in stored.dims
        is_number = name == stored_name(view.result, "attractor")
        if over_sample and (is_number or "flag_meanings" in stored.attrs):
            raise InputError(f"`{name}` has no mean over the sample; add --at sample=N")
        layers = {}
        for layer in view.species if layer_dimension(stored) else [""]:
            values = finished_values(view.result, name, layer)
            if over_sample:
                count = values.count("sample")
                values = values.sum("sample") / count.where(count > 0)
            layers[layer] = values
        every = np.concatenate([layer.values.ravel() for layer in layers.values()])
        of_points = is_of_points(view.result, name)
        is_count = is_number or of_points or name == stored_name(view.result, "richness")
        names = {} if over_sample else _value_names(stored, every, is_count)
        is_check = name.endswith(("_gap", "_residual")) and bool(np.any(every > 0))
        is_log = not names and wants_log(every, view.scale or ("log" if is_check else None))
        label += ", mean over the sample" if over_sample else ""
        return Quantity(label, layers, names, is_log, is_count, of_points and not over_sample)

    def colours(self) -> Colours:
        if self.names:
            return count_colours(self.names) if self.is_count else code_colours(self.names)
        every = np.concatenate([layer.values.ravel() for layer in self.layers.values()])
        every = every[~np.isnan(every)]
        usable = every[np.isfinite(every) & ((every > 0) | (not self.is_log))]
        if len(usable) == 0:
            return make_colours(Normalize(0, 1), ticks=[])
        low, high = 10 ** np.array(_limits(np.log10(usable))) if self.is_log else _limits(usable)
        beyond = (every.min() < low - 1e-9 * abs(low)) + 2 * (every.max() > high + 1e-9 * abs(high))
        ends: tuple[Literal["neither", "min", "max", "both"], ...] = (
            "neither",
            "min",
            "max",
            "both",
        )
        if self.is_log:
            return make_colours(LogNorm(low / 1.0001, high * 1.0001), extend=ends[beyond])
        if low < 0 < high and min(-low, high) > 1e-6 * (high - low):
            return make_colours(TwoSlopeNorm(0, low, high), "RdYlBu_r", extend=ends[beyond])
        margin = 0 if low < high else abs(low) / 10 or 1
        return make_colours(Normalize(low - margin, high + margin), extend=ends[beyond])
