"""Turning a notebook's dictionaries, arrays, tables and results into the program's input."""

import json
import numbers
import os
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import xarray as xr

from .._errors import InputError
from .._results.files import FilePath, file_of
from .._results.slices import held_values
from .process import Reply, is_in_job

Sweep: TypeAlias = Mapping[str, Any] | FilePath
Source: TypeAlias = Sweep | xr.Dataset

LONGEST_ARGUMENT = 128 * 1024  # Linux's limit, in bytes


@dataclass(frozen=True)
class Workspace:
    """A temporary folder for the files of one call."""

    folder: Path

    def _save_table(self, table: pd.DataFrame) -> str:
        path = self.folder / f"table-{len(list(self.folder.glob('table-*'))) + 1}.csv"
        named = [not isinstance(labels, pd.RangeIndex) for labels in (table.index, table.columns)]
        table.to_csv(path, index=named[0], header=named[1])
        return str(path)

    def _plain(self, value: Any, keys: tuple[str, ...]) -> Any:
        """As JSON can hold it. Paths become absolute, since the sweep file is saved elsewhere."""
        key = keys[-1].rpartition(".")[2].lower() if keys else ""
        if "[" in key:
            value = _with_names_as_table(value)
        if isinstance(value, pd.DataFrame):
            path = self._save_table(value)
            return path if key == "table" else {"table": path}
        if isinstance(value, Mapping):
            return {str(k): self._plain(v, (*keys, str(k))) for k, v in value.items()}
        if isinstance(value, os.PathLike) or (isinstance(value, str) and _is_path(value, keys)):
            return str(Path(value).absolute())
        if isinstance(value, xr.DataArray):
            value = value.values
        if hasattr(value, "tolist"):
            value = value.tolist()
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, numbers.Real):
            return float(value)
        if isinstance(value, Sequence) and not isinstance(value, bytes):
            return [self._plain(item, keys) for item in value]
        raise InputError(
            f"{'.'.join(keys)}: a sweep holds text, numbers, lists, arrays and dictionaries, "
            f"not a {type(value).__name__}"
        )

    def save_sweep(self, text: str) -> str:
        path = self.folder / "sweep"
        path.write_text(text, encoding="utf-8")
        return str(path)

    def operand(self, source: Source) -> str:
        """A name by which the program can read `source`."""
        if isinstance(source, xr.Dataset):
            if "sweep" not in source.attrs:
                raise InputError(
                    "the dataset has lost its `sweep` attribute, and with it its model"
                )
            return str(file_of(source) or self.save_sweep(source.attrs["sweep"]))
        if isinstance(source, Mapping):
            # An entry to a line, so that a mistake is quoted with little around it.
            text = json.dumps(self._plain(source, ()), ensure_ascii=False, indent=1)
            return self.save_sweep(text)
        if not isinstance(source, str | os.PathLike):
            raise InputError(
                "a sweep is a dictionary, a path or a built-in model's name, "
                f"not a {type(source).__name__}"
            )
        return os.fspath(source)

    def settings(self, overrides: Mapping[str, object] | None) -> list[str]:
        """The words of `--set`."""
        words = []
        for key, given in (overrides or {}).items():
            value = self._plain(given, (key,))
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            words.append(f"--set={key}={text}")
            if len(words[-1].encode()) >= LONGEST_ARGUMENT:
                raise InputError(
                    f"the override of '{key}' is too long for a command line; give a range, "
                    "or put the values in a sweep that has this one as its `model`"
                )
        return words

    def _reword(self, message: str) -> str:
        folder = re.escape(f"{self.folder}/")
        return re.sub(folder, "", re.sub(rf"{folder}sweep(:\d+)*: ", "", message))

    def reworded(self, reply: Reply) -> Reply:
        """Without the names of temporary files, or lines and columns in them."""
        return replace(
            reply,
            warnings=[self._reword(warning) for warning in reply.warnings],
            error=reply.error and type(reply.error)(self._reword(str(reply.error))),
        )


def _with_names_as_table(value: Any) -> Any:
    """An array's elements that carry names are matched by name, as those of a table are."""
    if isinstance(value, xr.DataArray) and value.ndim in (1, 2):
        labelled = value.to_pandas()
        is_named = any(labels.inferred_type == "string" for labels in labelled.axes)
        value = labelled if is_named else value
    if isinstance(value, pd.Series) and value.index.inferred_type == "string":
        return value.to_frame("value")
    return value


def _is_path(text: str, keys: tuple[str, ...]) -> bool:
    *above, key = ".".join(keys).lower().split(".")
    if key == "model" and not above:
        return "." in text or "/" in text  # else it is a built-in name
    # An entry of these sections is an expression, even if it is called `table`.
    return key == "table" and above not in ([], ["equations"], ["next"], ["define"], ["parameters"])


@contextmanager
def workspace(ranks: int | None = None) -> Iterator[Workspace]:
    # Ranks on other nodes share the current folder, but not the temporary one.
    place = Path.cwd() if ranks and is_in_job() else None
    with tempfile.TemporaryDirectory(prefix=".ecosweep-", dir=place) as folder:
        yield Workspace(Path(folder))


def places(source: Source, at: Mapping[str, float] | None) -> list[str]:
    """The words of `--at`: those asked for, and what a sliced dataset has fixed."""
    held = held_values(source) if isinstance(source, xr.Dataset) and "outcome" in source else {}
    if isinstance(source, xr.Dataset) and "sample" in held:
        # The draw's number stands for its values, which the file lists as `coordinates`.
        drawn = source["outcome"].encoding.get("coordinates", "").split()
        held = {name: value for name, value in held.items() if name not in drawn}
    return [f"--at={name}={float(value)!r}" for name, value in (held | dict(at or {})).items()]


def options(**given: object) -> list[str]:
    """The words of options that are set: a flag for True, and a word for each entry of a list."""
    words = []
    for name, value in given.items():
        option = "--" + name.replace("_", "-")
        if value is True:
            words.append(option)
        elif value is not None and value is not False:
            values = value if isinstance(value, list | tuple) else [value]
            words += [f"{option}={one}" for one in values]
    return words
