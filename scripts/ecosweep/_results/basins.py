"""Basins: how the starts of a point divide among regions, or among attractors."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import xarray as xr

from .._errors import InputError
from .attractors import read_attractors, start_dimensions
from .files import FilePath, as_result
from .regions import Region, classify


def _shares(counts: xr.DataArray, dimension: str, mixed: xr.DataArray) -> xr.Dataset:
    draws = counts.sum(dimension)
    share = counts / draws.where(draws > 0)
    error = (share * (1 - share) / draws) ** 0.5
    return xr.Dataset({"share": share, "standard_error": error, "draws": draws, "mixed": mixed})


def count_shares(
    places: xr.DataArray, found: list[Region], over: Sequence[str] = ("sample",)
) -> xr.Dataset:
    """As `basin_shares`, from what `classify` gives, and with a share of zero for `pending`."""
    counts = xr.concat(
        [
            (places == place).sum(over) * (region.outcome != "pending")
            for place, region in enumerate(found)
        ],
        "region",
    ).transpose(..., "region")
    answers = counts.isel(region=np.array([region.is_answer for region in found])) > 0
    shares = _shares(counts, "region", answers.sum("region") > 1)
    return shares.assign_coords(region=[region.name() for region in found])


def commonest(shares: xr.Dataset) -> xr.DataArray:
    """Each point's place among the regions. With no finished draw it is the first, `pending`."""
    return shares["draws"].copy(data=shares["share"].fillna(0).values.argmax(axis=-1))


def attractor_shares(result: xr.Dataset) -> xr.Dataset:
    """As `basin_shares` by attractor."""
    numbers, starts = read_attractors(result)[0], start_dimensions(result)
    if not starts:
        raise InputError("shares by attractor need several starts, and this slice has one")
    dimension = str(numbers.name)
    finished = result["outcome"].compute() != 0
    listed = np.arange(
        0 if np.any(finished & (numbers == 0)) else 1, max(int(numbers.max()), 1) + 1
    )
    places, found = classify(result)
    names = np.array(["", *(region.name() for region in found)], object)
    counts, regions = [], []
    for number in listed:
        members = finished & (numbers == number)
        counts.append(members.sum(starts))
        first = ((places + 1) * members).max(starts)
        regions.append(first.copy(data=names[first.values if number else 0 * first.values]))
    table = (
        xr.concat(counts, dimension).transpose(..., dimension).assign_coords({dimension: listed})
    )
    shares = _shares(table, dimension, (table.where(table[dimension] > 0) > 0).sum(dimension) > 1)
    return shares.assign(region=xr.concat(regions, dimension).transpose(..., dimension))


def basin_shares(
    result: xr.Dataset | FilePath, by: Literal["region", "outcome", "attractor"] = "region"
) -> xr.Dataset:
    """The share of the sample that ends in each region, at every point of the grid.

    The answer has `share` and its binomial `standard_error`, over the grid and `region`; `draws`,
    the number of finished draws that the shares are of; and `mixed`, which is true where they reach
    more than one region other than undecided and failed. With `by="outcome"`, survivors are not
    told apart and the last dimension is `outcome`. A point with no finished draw has NaN shares.

    With `by="attractor"` the shares are of each point's starts, whether drawn or on axes, and the
    last dimension is `attractor`. It has 0, for undecided and failed starts, if there are any.
    `region` then names each attractor's region, and is "" where a point has no such attractor.
    """
    dataset = as_result(result)
    if by not in ("region", "outcome", "attractor"):
        raise InputError(f"`by` is 'region', 'outcome' or 'attractor', not {by!r}")
    if by == "attractor":
        return attractor_shares(dataset)
    if "sample" not in dataset["outcome"].dims:
        raise InputError("basin shares need a sweep with a `sample`")
    shares = count_shares(*classify(dataset, by_survivors=by == "region"))
    shares = shares.drop_sel(region="pending", errors="ignore")
    return shares if by == "region" else shares.rename(region=by)
