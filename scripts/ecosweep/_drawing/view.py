"""What of a result goes into one picture: the slice, the axes to draw, and the panels."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import xarray as xr

from .._errors import InputError
from .._results.slices import find_name, grid_axes, sampled_quantities
from .axis import label_of
from .located import Located, Rows

MOST_PANELS = 24
MOST_PANELS_OF_ONE_AXIS = 12
CURVE_POINTS = 4000

Scale = Literal["linear", "log"]


@dataclass(frozen=True)
class View:
    result: xr.Dataset  # sliced and thinned, with rising axes
    axes: list[str]  # across and up; sampled quantities if there is no grid
    facets: list[dict[str, int]]  # for each panel, its points on the other axes
    notes: list[str]  # for the heading
    overlays: list[str]
    species: list[str]  # or observables
    scale: Scale | None
    located: Located | None = None  # if boundaries are drawn

    def boundary_rows(self, facet: Mapping[str, int], wants_branches: bool = False) -> Rows | None:
        if self.located is None:
            return None
        return self.located.rows(self.result.isel(facet), self.axes, wants_branches)

    @property
    def has_sample(self) -> bool:
        return "sample" in self.result["outcome"].dims

    def facet_title(self, facet: Mapping[str, int]) -> str:
        return ", ".join(describe(self.result[name][point]) for name, point in facet.items())

    def facet_columns(self) -> int:
        """The last axis runs along a row where it fits."""
        count = len(self.facets)
        last = self.result.sizes[list(self.facets[0])[-1]] if count > 1 else 1
        if 2 < last <= 4 or (last < count and 1 < last <= 6 and count <= 3 * last):
            return last
        return min(math.ceil(math.sqrt(count)), 4)


def equation(name: str, value: float) -> str:
    """With spaces that do not break."""
    return f"{name} = {value:.6g}".replace(" ", "\u00a0").replace("\u00a0-", "\u00a0−")


def describe(point: xr.DataArray) -> str:
    return equation("sample" if point.name == "sample" else label_of(point), float(point))


def choose_axes(result: xr.Dataset, wanted: Sequence[str]) -> list[str]:
    """Those asked for; else the two longest, in the order written."""
    known = grid_axes(result) or sampled_quantities(result) or ["sample"]
    chosen = [find_name(name, known) for name in wanted]
    if len(chosen) > 2 or len(set(chosen)) < len(chosen):
        raise InputError("--axes takes one name, or two that differ")
    longest = sorted(known, key=lambda name: -result[name].size)[:2]
    return chosen or [name for name in known if name in longest]


def _rising(result: xr.Dataset, name: str, most: int) -> xr.Dataset:
    """An axis in rising order, thinned to what the page can show."""
    size = result.sizes[name]
    step = -(-size // most)
    result = result.isel({name: slice((size - 1) % step // 2, None, step)})
    order = np.argsort(result[name].values, kind="stable")
    return result if np.all(np.diff(order) == 1) else result.isel({name: order})


def _few_panels(result: xr.Dataset, names: list[str], most: int) -> tuple[xr.Dataset, list[str]]:
    """Keeps evenly spread values of the axes that get panels, and says where it left some out."""
    counts = {name: min(result.sizes[name], MOST_PANELS_OF_ONE_AXIS) for name in names}
    while math.prod(counts.values()) > most:
        counts[max(counts, key=lambda name: counts[name])] -= 1
    notes = []
    for name, count in counts.items():
        size = result.sizes[name]
        if count < size:
            notes.append(f"{count} of the {size:,} values of {label_of(result[name])} shown")
            spread = np.linspace(0, size - 1, count).round().astype(int)
            result = result.isel({name: spread if count > 1 else size // 2})
    return result, notes


def arrange(
    result: xr.Dataset, axes: list[str], layers: int, dpi: int
) -> tuple[xr.Dataset, list[dict[str, int]], list[str]]:
    """The data to draw, the facets and notes on them, where each facet takes `layers` panels."""
    others = [name for name in grid_axes(result) if name not in axes]
    result, notes = _few_panels(result, others, max(MOST_PANELS // layers, 1))
    others = [name for name in others if name in result.dims]
    points = itertools.product(*(range(result.sizes[name]) for name in others))
    facets = [dict(zip(others, point, strict=True)) for point in points]
    pixels = int(min(6 * dpi, 2400) / math.sqrt(len(facets) * layers))
    for name in set(axes) & set(grid_axes(result)):
        result = _rising(result, name, pixels if len(axes) == 2 else CURVE_POINTS)
    return result, facets, notes
