"""The boundaries of a result, and the branches along one axis, as tables."""

import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import xarray as xr

from .._errors import InputError
from .._results.files import FilePath, file_of, is_result, save_image
from .commands import call_at_length, read_table, run
from .sources import Source, Workspace, options, places, workspace

WORD_COLUMNS = ("kind", "species", "from", "to", "along", "type", "point")


def column_name(table: pd.DataFrame, name: str) -> str:
    """As the program heads it: with `result_` before it, where an axis has that name."""
    while f"result_{name}" in table:
        name = f"result_{name}"
    return name


def _with_words(table: pd.DataFrame) -> pd.DataFrame:
    """An empty cell among words is an empty word."""
    for name in (column_name(table, name) for name in WORD_COLUMNS):
        if name in table and not (len(table) and table[name].notna().all()):
            table[name] = table[name].astype(object).where(table[name].notna(), "")
    return table


def _result_file(space: Workspace, source: Source, ranks: int | None, quiet: bool) -> str:
    """A file that holds the result of `source`, which is run if it has none."""
    if isinstance(source, str | os.PathLike) and is_result(source):
        return os.fspath(source)
    path = space.folder / "result.h5"
    if isinstance(source, xr.Dataset):
        if stored := file_of(source):
            return str(stored)
        if save_image(source, path):
            return str(path)
    run(space.operand(source), path, ranks=ranks, quiet=quiet).close()
    return str(path)


def _find(
    source: Source,
    at: Mapping[str, float] | None,
    wants_branches: bool,
    ranks: int | None,
    quiet: bool,
) -> list[pd.DataFrame]:
    with workspace(ranks) as space:
        paths = [space.folder / name for name in ("boundaries.csv", "branches.csv")]
        words = options(output=paths[0], branches=paths[1] if wants_branches else None)
        words += [*places(source, at), "--", _result_file(space, source, ranks, quiet)]
        space.reworded(call_at_length(["boundaries", *words], ranks, quiet)).checked()
        return [_with_words(read_table(path.read_bytes())) for path in paths if path.exists()]


def _within(table: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Without the rows beyond a dataset that has been cut to a range."""
    if isinstance(source, xr.Dataset):
        for name in set(source["outcome"].dims) & set(table):
            table = table[table[name].between(source[name].values.min(), source[name].values.max())]
    return table.reset_index(drop=True)


def boundaries(
    source: Source,
    *,
    at: Mapping[str, float] | None = None,
    ranks: int | None = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Each place where the long run changes between neighbouring points, located and named.

    `source` is a result, whole or sliced, or a sweep, which is then run first. `at` fixes axes. The
    columns are the parameter axes, `kind`, `species`, the regions `from` and `to`, the `width` of
    the place, and its `curve`. The rows of a curve come in order along it.
    """
    return _within(_find(source, at, False, ranks, quiet)[0], source)


def branches(
    source: Source,
    *,
    at: Mapping[str, float] | None = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """The equilibria and cycles along one parameter axis, stable or not, followed through folds.

    `source` and `at` are as for `boundaries`. The columns are the axis, `branch`, `type`, `stable`,
    the kind of a special `point`, `period`, and each species' minimum and maximum.
    """
    return boundaries_and_branches(source, at, quiet)[1]


def boundaries_and_branches(
    source: Source, at: Mapping[str, float] | None = None, quiet: bool = False
) -> list[pd.DataFrame]:
    return _find(source, at, True, None, quiet)


def read_boundaries(path: FilePath) -> pd.DataFrame:
    """A table that `ecosweep boundaries` saved, also after a spreadsheet has saved it again."""
    try:
        data = Path(path).read_bytes()
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        text = data.decode(encoding, errors="replace")
        separator = max(",;\t", key=text.partition("\n")[0].count)
        marks = [".", ","] if separator != "," else ["."]
        tables = [read_table(text.encode(), sep=separator, decimal=mark) for mark in marks]
    except OSError as fault:
        raise InputError(f"{path}: cannot read it: {fault.strerror}") from None
    except ValueError:
        raise InputError(f"{path}: it is not a table of boundaries") from None
    table = max(tables, key=lambda table: table.select_dtypes("number").shape[1])
    return _with_words(table.dropna(how="all"))
