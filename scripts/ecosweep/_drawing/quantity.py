"""A stored variable, made ready to draw."""

import textwrap
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LogNorm, Normalize, TwoSlopeNorm, to_rgba

from .._errors import InputError, unknown_name
from .._results.regions import Array
from .canvas import Picture, Style, plain
from .view import View

NO_VALUE_COLOUR = "#f0f0f0"
LOG_SPAN = 300
OUTLIER_PERCENT = 1


def check_variable(result: xr.Dataset, name: str) -> None:
    if name not in result.data_vars:
        raise unknown_name("stored variable", name, map(str, result.data_vars))


def finished_values(result: xr.Dataset, name: str, species: str | None = None) -> xr.DataArray:
    """The variable as floats, with NaN for pending instances."""
    finished = result["outcome"].compute() != 0
    stored = result[name]
    if "species" in stored.dims:
        stored = stored.sel(species=species, drop=True)
    return stored.astype(float).where(finished)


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
    names: list[str]

    def of(self, values: Array) -> Array:
        """RGBA bytes. On a log scale, zero takes the lowest colour."""
        norm = self.mappable.norm
        shown = np.maximum(values, norm.vmin or 0) if isinstance(norm, LogNorm) else values
        colours = np.asarray(self.mappable.cmap(norm(shown), bytes=True))
        colours[np.isnan(values)] = np.round(255 * np.array(to_rgba(NO_VALUE_COLOUR)))
        return colours

    def add_bar(self, picture: Picture, panels: list[Axes], label: str) -> None:
        size: Style = {"aspect": 28, "pad": 0.03, "shrink": min(1, 4.5 / picture.get_figheight())}
        room = int(11 * size["shrink"] * picture.get_figheight())
        label = "\n".join(textwrap.fill(line, room) for line in label.splitlines())
        bar = picture.colorbar(self.mappable, ax=panels, label=plain(label), **size, **self.bar)
        if self.names:
            bar.set_ticks(range(len(self.names)), labels=self.names)
            bar.minorticks_off()


def make_colours(norm: Normalize, name: str = "viridis", **bar: Any) -> Colours:
    names = bar.pop("names", [])
    return Colours(ScalarMappable(norm, colormaps[name]), bar, names)


@dataclass(frozen=True)
class Quantity:
    label: str
    layers: dict[str, xr.DataArray]  # by species, or one under ""
    names: list[str]  # of the values 0, 1, ... of a code; else empty
    is_log: bool

    @staticmethod
    def read(view: View, name: str, over_sample: bool) -> "Quantity":
        """With `over_sample`, the mean of the draws that have a value."""
        stored = view.result[name]
        label = str(stored.attrs.get("long_name", name))
        names = str(stored.attrs.get("flag_meanings", "")).split()
        if over_sample and names:
            raise InputError(f"`{name}` has no mean over the sample; add --at sample=N")
        if over_sample:
            label += ", mean over the sample"
        elif stored.dtype == np.uint8 and not names:
            names = ["0", "1"]
        layers = {}
        for species in view.species if "species" in stored.dims else [""]:
            values = finished_values(view.result, name, species)
            if over_sample:
                count = values.count("sample")
                values = values.sum("sample") / count.where(count > 0)
            layers[species] = values
        every = np.concatenate([layer.values.ravel() for layer in layers.values()])
        is_check = name.endswith(("_gap", "_residual")) and bool(np.any(every > 0))
        scale = view.scale or ("log" if is_check else None)
        return Quantity(label, layers, names, not names and wants_log(every, scale))

    def colours(self) -> Colours:
        if self.names:
            bounds = np.arange(len(self.names) + 1) - 0.5
            return make_colours(BoundaryNorm(bounds, 256), names=self.names)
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
