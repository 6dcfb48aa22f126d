"""Regions: an outcome together with the species that survive."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .._errors import InputError
from .files import FilePath, as_result

Array: TypeAlias = NDArray[Any]

NO_ANSWER = ("pending", "undecided", "failed")
BRIEF_NAME_COUNT = 6
LOST_MODULUS = 65521  # as in the program; exact for up to 15 species


@cache
def palette() -> dict[str, list[str]]:
    """The colours of each outcome, with the outcomes in the order of their codes."""
    lines = (Path(__file__).parents[1] / "palette.txt").read_text(encoding="utf-8").splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    return {row[0]: [f"#{digits}" for digits in row[1:]] for row in rows}


def outcome_code(name: str) -> int:
    return list(palette()).index(name)


def _listed(names: list[str], limit: int) -> str:
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more


@dataclass(frozen=True)
class Region:
    outcome: str
    species: tuple[str, ...] = ()  # empty where survivors do not apply or are not stored
    lost: tuple[bool, ...] = ()

    @property
    def is_answer(self) -> bool:
        return self.outcome not in NO_ANSWER

    @property
    def colour(self) -> str:
        colours = palette()[self.outcome]
        number = sum(lost << place for place, lost in enumerate(reversed(self.lost))) % LOST_MODULUS
        return colours[number if number < len(colours) else 1 + number % (len(colours) - 1)]

    @property
    def is_several(self) -> bool:
        """Whether it stands for attractors that coexist."""
        return False

    @property
    def mark(self) -> str:
        """What stands for it on a map, if not a letter."""
        return ""

    def name(self, brief: bool = False) -> str:
        """Such as "cycle: x, y". With `brief`, a long list of species is cut short."""
        if not self.species:
            return self.outcome
        alive = [name for name, lost in zip(self.species, self.lost, strict=True) if not lost]
        gone = [name for name, lost in zip(self.species, self.lost, strict=True) if lost]
        limit = BRIEF_NAME_COUNT if brief else len(self.species)
        if not alive:
            return f"{self.outcome} at zero"
        if len(alive) > limit and not gone:
            return f"{self.outcome}: all {len(alive)}"
        if len(alive) > max(limit, len(gone)):
            return f"{self.outcome}: all but {_listed(gone, limit)}"
        return f"{self.outcome}: {_listed(alive, limit)}"


def species_names(result: xr.Dataset) -> list[str]:
    return [str(name) for name in np.atleast_1d(result["species"].values)]


def _make_region(key: list[int], species: tuple[str, ...]) -> Region:
    outcome = list(palette())[key[0]]
    if outcome in (*NO_ANSWER, "extinct"):
        return Region(outcome)
    bits = np.unpackbits(np.array(key[1:], np.uint8), count=len(species))
    return Region(outcome, species, tuple(bool(bit) for bit in bits))


def _lost_bits(survives: xr.DataArray, first: int) -> Array:
    """One byte for each instance, with a bit for each of eight species from `first` on."""
    block = survives.isel(species=slice(first, first + 8)).compute().transpose(..., "species")
    return np.packbits(block.values == 0, axis=-1)[..., 0]


def classify(
    result: xr.Dataset, by_survivors: bool = True, most: int | None = None
) -> tuple[xr.DataArray, list[Region]]:
    """The regions that occur, in the order of a legend, and each instance's place among them.

    Where survivors would make more than `most` regions, they are not told apart.
    """
    outcome = result["outcome"].compute()
    if outcome.values.max(initial=0) >= len(palette()):
        raise InputError("`outcome` holds an unknown code; the file is damaged, or too new")
    species: tuple[str, ...] = ()
    if by_survivors and "survives" in result and "species" in result["survives"].dims:
        species = tuple(species_names(result))
    bare = np.isin(outcome.values, [outcome_code(name) for name in (*NO_ANSWER, "extinct")])
    present = np.unique(outcome.values)
    keys = [[int(code)] for code in present]
    places = np.searchsorted(present, outcome.values).astype(np.uint32)
    # Each round splits the regions so far by eight more species, so any number of them fits.
    for first in range(0, len(species), 8):
        bits = _lost_bits(result["survives"], first)
        places = places * np.uint32(256) + np.where(bare, np.uint8(0), bits)
        present = np.unique(places)
        if most is not None and len(present) > most:
            return classify(result, by_survivors=False)
        keys = [[*keys[int(code) // 256], int(code) % 256] for code in present]
        places = np.searchsorted(present, places).astype(np.uint32)
    found = [_make_region(key, species) for key in keys]
    return xr.DataArray(places, outcome.coords, outcome.dims), found


def regions(result: xr.Dataset | FilePath) -> xr.DataArray:
    """The name of each instance's region, such as "extinct" or "cycle: x, y".

    `result` is a dataset, whole or sliced, or a file. The answer has the dimensions of `outcome`.
    Its attributes `names` and `colours` list the regions that occur, as the pictures show them.
    """
    places, found = classify(as_result(result))
    names = [region.name() for region in found]
    return xr.DataArray(
        np.array(names, dtype=object)[places.values],
        places.coords,
        places.dims,
        name="region",
        attrs={"names": names, "colours": [region.colour for region in found]},
    )
