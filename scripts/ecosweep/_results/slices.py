"""The axes of a result, and slices through it."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from .._errors import unknown_name
from .names import stored


def grid_axes(result: xr.Dataset) -> list[str]:
    return [str(name) for name in result["outcome"].dims if name != "sample"]


def is_start(axis: str) -> bool:
    """A parameter with such a name has the axis `parameter_initial_x`."""
    return axis.startswith("initial_")


def sampled_quantities(result: xr.Dataset) -> list[str]:
    coordinates = result["outcome"].coords
    return [str(n) for n, c in coordinates.items() if c.dims == ("sample",) and n != "sample"]


def held_values(result: xr.Dataset) -> dict[str, float]:
    """The axes and sampled quantities that a slice has fixed."""
    coordinates = result["outcome"].coords
    return {
        str(n): float(c) for n, c in coordinates.items() if c.ndim == 0 and c.dtype.kind in "fiu"
    }


def find_name(name: str, known: Sequence[str]) -> str:
    """An axis by its name in the file, in the equations, or as --set spells it."""
    for form in (name, name.replace(".", "_"), f"parameter_{name}", f"initial_{name}"):
        if form in known:
            return form
    raise unknown_name("axis", name, known)


def _distance(coordinate: xr.DataArray, wanted: float) -> xr.DataArray:
    """From each value to `wanted`, as a share of their span."""
    values = coordinate.values.astype(float)
    if coordinate.attrs.get("scale") == "log" and wanted * values[0] > 0:
        values, wanted = np.log(np.abs(values)), math.log(abs(wanted))
    return xr.DataArray(np.abs(values - wanted) / (np.ptp(values) or 1), dims=coordinate.dims)


def take_slice(result: xr.Dataset, at: Mapping[str, float]) -> xr.Dataset:
    """The slice nearest to `at`, without axes of one point."""
    known = [*map(str, result["outcome"].dims), *sampled_quantities(result)]
    gaps: dict[str, xr.DataArray] = {}
    for name, wanted in at.items():
        gap = _distance(result[find_name(name, known)], wanted) ** 2
        dimension = str(gap.dims[0])
        gaps[dimension] = gaps[dimension] + gap if dimension in gaps else gap
    points = {str(name): 0 for name, size in result["outcome"].sizes.items() if size == 1}
    return result.isel(points | {name: int(np.argmin(gap.values)) for name, gap in gaps.items()})


def pool_starts(result: xr.Dataset) -> xr.Dataset:
    """With the axes over starts made part of the sample, as if their values had been drawn."""
    starts = [name for name in grid_axes(result) if is_start(name)]
    if not starts:
        return result
    pooled = result.drop_vars([*starts, *sampled_quantities(result)])
    if "sample" in result["outcome"].dims:
        pooled, starts = pooled.drop_vars("sample").rename_dims(sample="_draw"), [*starts, "_draw"]
    pooled = pooled.drop_vars("sample", errors="ignore").stack(sample=starts, create_index=False)
    pooled.encoding = result.encoding
    return pooled.assign_coords(sample=np.arange(pooled.sizes["sample"]))


def draws_parameters(result: xr.Dataset) -> bool:
    """Whether the sample changes parameters, so that its draws are not the starts of one point."""
    if "sample" not in result["outcome"].dims:
        return False
    counts = stored(result, "attractors")
    if counts is not None:
        return "sample" in counts.dims
    drawn = sampled_quantities(result)
    return not (drawn and all(map(is_start, drawn)))
