"""Basins: how the draws of a sample divide among the regions."""

from typing import Literal

import numpy as np
import xarray as xr

from .._errors import InputError
from .files import FilePath, as_result
from .regions import Region, classify


def count_shares(places: xr.DataArray, found: list[Region]) -> xr.Dataset:
    """As `basin_shares`, from what `classify` gives, and with a share of zero for `pending`."""
    counts = xr.concat(
        [
            (places == place).sum("sample") * (region.outcome != "pending")
            for place, region in enumerate(found)
        ],
        "region",
    ).transpose(..., "region")
    draws = counts.sum("region")
    share = counts / draws.where(draws > 0)
    answers = counts.isel(region=np.array([region.is_answer for region in found])) > 0
    return xr.Dataset(
        {
            "share": share,
            "standard_error": (share * (1 - share) / draws) ** 0.5,
            "draws": draws,
            "mixed": answers.sum("region") > 1,
        },
        {"region": [region.name() for region in found]},
    )


def basin_shares(
    result: xr.Dataset | FilePath, by: Literal["region", "outcome"] = "region"
) -> xr.Dataset:
    """The share of the sample that ends in each region, at every point of the grid.

    The answer has `share` and its binomial `standard_error`, over the grid and `region`; `draws`,
    the number of finished draws that the shares are of; and `mixed`, which is true where they reach
    more than one region other than undecided and failed. With `by="outcome"`, survivors are not
    told apart and the last dimension is `outcome`. A point with no finished draw has NaN shares.
    """
    dataset = as_result(result)
    if by not in ("region", "outcome"):
        raise InputError(f"`by` is 'region' or 'outcome', not {by!r}")
    if "sample" not in dataset["outcome"].dims:
        raise InputError("basin shares need a sweep with a `sample`")
    shares = count_shares(*classify(dataset, by_survivors=by == "region"))
    shares = shares.drop_sel(region="pending", errors="ignore")
    return shares if by == "region" else shares.rename(region=by)
