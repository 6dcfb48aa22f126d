"""The set of attractors that a point's starts reach, which a map shows as one region."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from .attractors import has_attractors, read_attractors
from .regions import Region

DARKENING = 0.62  # for each further attractor of one region, so that the zone stands out


@dataclass(frozen=True)
class Coexisting(Region):
    members: tuple[Region, ...] = ()  # one for each attractor

    @property
    def is_several(self) -> bool:
        return True

    @property
    def colour(self) -> str:
        colours = [list(bytes.fromhex(member.colour[1:])) for member in self.members]
        repeats = len(self.members) - len(set(self.members))
        mean = np.mean(colours, axis=0) * DARKENING ** np.log2(1 + repeats)
        return "#" + bytes(mean.round().astype(np.uint8)).hex()

    def name(self, brief: bool = False) -> str:
        counts = {member: self.members.count(member) for member in self.members}
        return "  or  ".join(
            (f"{count}\u00a0×\u00a0" if count > 1 else "") + member.name(brief)
            for member, count in counts.items()
        )


def classify_points(
    result: xr.Dataset, places: xr.DataArray, regions: list[Region]
) -> tuple[xr.DataArray, list[Region]]:
    """From what `classify` gives, the same for whole points, whose starts lie along `sample`."""
    places = places.transpose(..., "sample")
    keys = places.values.astype(np.int64) << 16
    if has_attractors(result):
        keys |= read_attractors(result)[0].transpose(*places.dims).values
    keys = np.sort(keys.reshape(-1, places.shape[-1]), axis=1)
    is_new = np.diff(keys, axis=1, prepend=-1) > 0
    counts = np.zeros((len(keys), len(regions)), np.int32)
    np.add.at(counts, (np.nonzero(is_new)[0], keys[is_new] >> 16), 1)
    # Starts with no answer show only where no start has one.
    is_answer = np.array([region.is_answer for region in regions])
    counts[np.ix_(counts[:, is_answer].any(axis=1), ~is_answer)] = 0
    sets, numbers = np.unique(counts, axis=0, return_inverse=True)
    order = np.lexsort((*(-sets.T[::-1]), sets.sum(axis=1)))
    found: list[Region] = []
    for line in sets[order]:
        members = tuple(regions[place] for place in np.repeat(np.arange(len(regions)), line))
        is_several = len(members) > 1 and members[0].is_answer
        found.append(Coexisting(members[0].outcome, members=members) if is_several else members[0])
    points = places.isel(sample=0, drop=True)
    return points.copy(data=np.argsort(order)[numbers].reshape(points.shape)), found
