"""Communities: results with too many species for their survivors to be named."""

import numpy as np
import xarray as xr

from .names import stored
from .regions import NO_ANSWER, Region, classify, outcome_code

MOST_NAMED_SPECIES = 8
MOST_NAMED_REGIONS = 12
SPECIES_AT_ONCE = 64


def _is_large(result: xr.Dataset) -> bool:
    return result.sizes.get("species", 0) > MOST_NAMED_SPECIES


def _most_regions(result: xr.Dataset) -> int | None:
    is_counted = _is_large(result) or stored(result, "richness") is not None
    return MOST_NAMED_REGIONS if is_counted else None


def classify_briefly(result: xr.Dataset) -> tuple[xr.DataArray, list[Region]]:
    """As `classify`, but by outcome alone where many species make many regions."""
    return classify(result, most=_most_regions(result))


def is_community(result: xr.Dataset) -> bool:
    """Whether a picture should count the survivors, and not name them."""
    if _is_large(result) and stored(result, "richness") is not None:
        return True
    if _most_regions(result) is None:
        return False
    regions = classify_briefly(result)[1]
    named = [region for region in regions if region.is_answer and region.outcome != "extinct"]
    return "survives" in result and bool(named) and not named[0].species


def has_answer(result: xr.Dataset) -> xr.DataArray:
    outcome = result["outcome"].compute()
    return outcome.copy(data=~np.isin(outcome.values, [outcome_code(n) for n in NO_ANSWER]))


def richness(result: xr.Dataset) -> xr.DataArray:
    """The number of survivors, as stored or else of all species; NaN where there is no answer."""
    counts = stored(result, "richness")
    if counts is None:
        firsts = range(0, result.sizes["species"], SPECIES_AT_ONCE)
        blocks = (result["survives"].isel(species=slice(k, k + SPECIES_AT_ONCE)) for k in firsts)
        counts = xr.concat([block.sum("species") for block in blocks], "species").sum("species")
    return counts.astype(float).where(has_answer(result))
