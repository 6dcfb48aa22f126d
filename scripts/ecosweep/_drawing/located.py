"""The boundaries that a picture shows: found by the program, or read from a table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from .._errors import InputError
from .._program.boundaries import boundaries, boundaries_and_branches, column_name, read_boundaries
from .._results.files import FilePath
from .._results.slices import held_values, is_start

WORDS = ("kind", "species", "curve")
SAME_PLACE = 1e-8  # relative; a spreadsheet keeps about ten digits


@dataclass(frozen=True)
class Rows:
    """The boundaries in one panel."""

    places: pd.DataFrame  # a column for each parameter axis that is drawn
    words: pd.DataFrame  # `kind`, `species` and `curve`
    is_ordered: bool  # along each curve
    branches: pd.DataFrame | None


class Located:
    """`table` is a table of boundaries or its file; with None, the program finds them."""

    def __init__(self, table: pd.DataFrame | FilePath | None) -> None:
        self._name = "the table" if table is None or isinstance(table, pd.DataFrame) else str(table)
        is_file = table is not None and not isinstance(table, pd.DataFrame)
        self._table: pd.DataFrame | None = read_boundaries(self._name) if is_file else table

    def _check(self, table: pd.DataFrame, axes: Sequence[str]) -> None:
        for name in (*(column_name(table, word) for word in WORDS), *axes):
            if name not in table:
                raise InputError(
                    f"{self._name} has no column '{name}', so it is not what "
                    "`ecosweep boundaries` gives for this result"
                )
            if name in axes and len(table) and table[name].dtype.kind not in "fiu":
                raise InputError(f"{self._name}: the column '{name}' must hold numbers alone")

    def rows(self, result: xr.Dataset, drawn: Sequence[str], wants_branches: bool) -> Rows:
        """`result` is sliced down to the panel."""
        axes = [name for name in drawn if not is_start(name)]
        table, branches = self._table, None
        if table is None and wants_branches:
            table, branches = boundaries_and_branches(result)
        elif table is None:
            table = boundaries(result)
        self._check(table, axes)
        table = table.reset_index(drop=True)  # tables that were joined repeat their row labels
        before_words = list(table)[: list(table).index(column_name(table, "kind"))]
        varying = [name for name in before_words if table[name].nunique() > 1]
        for name, value in held_values(result).items():
            if name in table:
                self._check(table, [name])
                table = table[np.isclose(table[name].astype(float), value, SAME_PLACE, 0)]
        words = pd.DataFrame({word: table[column_name(table, word)] for word in WORDS}).fillna("")
        is_ordered = len(varying) <= 2 or set(varying[:2]) == set(axes)
        return Rows(table[axes].astype(float), words, is_ordered, branches)
