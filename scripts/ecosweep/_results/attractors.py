"""Attractors: which one each start reaches, and how they carry on along a parameter's axis."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from .._errors import InputError
from .names import stored
from .regions import Array, Region, classify, palette, species_names

MOST_SPECIES_DESCRIBED = 3
SAME_VALUE = 2e-3  # relative; the ends of a narrower range print alike
NEGLIGIBLE = 1e-7  # of a variable's largest value, below which a limit is rounding


def has_attractors(result: xr.Dataset) -> bool:
    """Whether the starts' attractors are stored, and their numbering is finished."""
    is_stored = all(stored(result, name) is not None for name in ("attractor", "attractors"))
    return is_stored and not result.attrs.get("attractors_pending", 0)


def check_numbered(result: xr.Dataset) -> None:
    if result.attrs.get("attractors_pending", 0):
        raise InputError("the attractors are not numbered yet; `ecosweep run --resume` does that")


def read_attractors(result: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """Each start's attractor, and each point's count of them. 0 stands for no answer."""
    numbers, counts = stored(result, "attractor"), stored(result, "attractors")
    if numbers is None or counts is None:
        raise InputError(
            "this result has no `attractor`: it needs several starts for each point, and "
            "`output.variables` must name it or be left out; an older file must be run again"
        )
    check_numbered(result)
    answered = numbers.fillna(0).where(result["outcome"] != 0, 0)
    return answered.astype(np.uint16), counts.fillna(0).astype(np.uint16)


def start_dimensions(result: xr.Dataset) -> list[str]:
    """Those of the instances that share a point."""
    counts = stored(result, "attractors")
    dimensions = result["outcome"].dims
    return [str(name) for name in dimensions if counts is not None and name not in counts.dims]


def extents(result: xr.Dataset, regions: list[Region], places: xr.DataArray) -> xr.Dataset:
    """The `minimum` and `maximum` on the attractor, from whichever variables are stored."""
    finished = result["outcome"].compute() != 0
    values = {
        name: result[name].where(finished)
        for name in ("state", "minimum", "maximum", "mean")
        if name in result
    }
    missing = xr.full_like(next(iter(values.values()), places), np.nan, float)
    kinds = ("extinct", "equilibrium", "undecided")
    has_state = places.copy(data=np.array([r.outcome in kinds for r in regions])[places.values])
    state = values.get("state", missing).where(has_state)
    return xr.Dataset(
        {
            name: state.fillna(values.get(name, values.get("mean", missing)))
            for name in ("minimum", "maximum")
        }
    )


@dataclass(frozen=True)
class Attractor(Region):
    """One attractor, or a branch of them along an axis, which is drawn as a region is."""

    number: int = 0
    shade: str = ""
    values: str = ""  # such as "x = 1, y = 0.2 to 3"

    @property
    def colour(self) -> str:
        return self.shade

    @property
    def mark(self) -> str:
        return str(self.number) if self.number else ""

    def name(self, brief: bool = False) -> str:
        if not self.values:
            return super().name(brief)
        is_whole = self.lost.count(False) <= MOST_SPECIES_DESCRIBED
        return (
            f"{self.outcome}: {self.values}"
            if is_whole
            else f"{super().name(brief)}; {self.values}"
        )


def _describe(names: list[str], region: Region, low: Array, high: Array, sizes: Array) -> str:
    """The ranges of the first few survivors."""
    words = []
    for place, name in enumerate(names):
        ends = np.array([low[place], high[place]])
        if (region.lost and region.lost[place]) or not np.isfinite(ends).all():
            continue
        first, last = np.where(np.abs(ends) < NEGLIGIBLE * sizes[place], 0, ends)
        is_one = last - first <= SAME_VALUE * abs(last)
        span = f"{last:.3g}" if is_one else f"{first:.3g} to {last:.3g}"
        words.append(f"{name} = {span}".replace(" ", "\u00a0").replace("\u00a0-", "\u00a0−"))
    return "" if region.outcome == "extinct" else ", ".join(words[:MOST_SPECIES_DESCRIBED])


def _free_colour(region: Region, taken: list[str]) -> str:
    """The region's own, else another of its outcome."""
    return next(
        (c for c in [region.colour, *palette()[region.outcome]] if c not in taken), region.colour
    )


def _follow(numbers: Array, features: Array) -> Array:
    """Numbers that last along an axis: an attractor goes on as its mutually nearest neighbour.

    `numbers` is [point, start], and `features` is [point, start, feature].
    """
    sizes = np.nanmax(np.abs(features), axis=(0, 1), initial=0, where=np.isfinite(features))
    features = np.nan_to_num(features / np.where(sizes > 0, sizes, 1), nan=-2, posinf=2, neginf=-2)
    branches = np.zeros(numbers.shape, np.uint32)
    before, count = np.empty((0, features.shape[-1])), 0
    before_branches: list[int] = []
    for point, line in enumerate(numbers):
        present, firsts = np.unique(line, return_index=True)
        present, here = present[present > 0], features[point, firsts[present > 0]]
        gaps = np.linalg.norm(here[:, None] - before[None], axis=-1)
        found = []
        for place, number in enumerate(present):
            nearest = int(gaps[place].argmin()) if len(before) else None
            if nearest is not None and gaps[:, nearest].argmin() == place:
                found.append(before_branches[nearest])
            else:
                count += 1
                found.append(count)
            branches[point, line == number] = found[-1]
        if found:
            before, before_branches = here, found
    return branches


def shares_a_region(result: xr.Dataset, places: xr.DataArray) -> bool:
    """Whether two attractors of some point have one region, so that regions would hide them."""
    starts = start_dimensions(result)
    if not (has_attractors(result) and starts):
        return False
    numbers = read_attractors(result)[0].transpose(..., *starts)
    size = int(np.prod([result.sizes[name] for name in starts]))
    keys = places.transpose(*numbers.dims).values.astype(np.int64) << 16 | numbers.values
    keys = np.sort(keys.reshape(-1, size), axis=1)
    return bool(np.any((np.diff(keys) > 0) & (np.diff(keys >> 16) == 0)))


def _labels(result: xr.Dataset, ranges: xr.Dataset, points: list[str]) -> xr.DataArray:
    """The attractors' numbers; along one axis, those of their branches."""
    numbers = read_attractors(result)[0]
    if len(points) != 1 or "species" not in ranges.dims:
        return numbers
    lines = numbers.transpose(points[0], ...)
    sides = [ranges[name].transpose(*lines.dims, "species").values for name in ranges]
    features = np.concatenate(sides, axis=-1).reshape(len(lines), -1, 2 * ranges.sizes["species"])
    branches = _follow(lines.values.reshape(len(lines), -1), features)
    return lines.copy(data=branches.reshape(lines.shape)).transpose(*numbers.dims)


def classify_attractors(result: xr.Dataset) -> tuple[xr.DataArray, list[Region]]:
    """As `classify`, but by attractor at a single point, and wherever regions would hide one."""
    places, regions = classify(result)
    points = [str(n) for n in result["outcome"].dims if n not in start_dimensions(result)]
    if not has_attractors(result) or (points and not shares_a_region(result, places)):
        return places, regions
    ranges = extents(result, regions, places)
    keys = _labels(result, ranges, points).values.astype(np.int64) * len(regions) + places.values
    # What has no answer comes last, as among regions.
    order = sorted(np.unique(keys), key=lambda key: (key < len(regions), key))
    is_described = len(points) <= 1 and "species" in ranges.dims
    low, high = (ranges[name].transpose(*places.dims, ...).values for name in ranges)
    sizes = np.fmax.reduce(np.fmax(np.abs(low), np.abs(high)).reshape(places.size, -1))
    found: list[Region] = []
    renumbered = np.zeros_like(places.values)
    for key in order:
        (number, place), mask = divmod(int(key), len(regions)), keys == key
        renumbered[mask] = len(found)
        region = regions[place]
        if number:
            ends = np.fmin.reduce(low[mask]), np.fmax.reduce(high[mask])
            values = _describe(species_names(result), region, *ends, sizes) if is_described else ""
            shade = _free_colour(region, [other.colour for other in found])
            number = 0 if len(points) == 1 and is_described else number
            region = Attractor(region.outcome, region.species, region.lost, number, shade, values)
        found.append(region)
    return places.copy(data=renumbered), found
