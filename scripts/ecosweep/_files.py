"""Opening a result file."""

import importlib.util
import os
from pathlib import Path
from typing import TypeAlias

import xarray as xr

from ._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]

FORMAT_VERSION = 1
SIGNATURE = b"\x89HDF\r\n\x1a\n"


def _has_signature(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def is_result(source: FilePath) -> bool:
    """Whether `source` is meant as a result, rather than as a sweep file or a model's name."""
    path = Path(source)
    return path.suffix == ".h5" or (path.is_file() and _has_signature(path))


def _read(path: Path) -> xr.Dataset:
    # Without a cache, what a picture has read is let go again, and a running sweep is read afresh.
    if all(importlib.util.find_spec(name) for name in ("h5netcdf", "h5py")):
        return xr.open_dataset(path, engine="h5netcdf", cache=False, phony_dims="sort")
    return xr.open_dataset(path, engine="netcdf4", cache=False)


def open_result(path: FilePath) -> xr.Dataset:
    """Opens a result file as an xarray dataset, whose values are read when they are used.

    A file that is missing, truncated, foreign or of a later format raises `InputError`. Where
    `outcome` is 0 (pending), the other values mean nothing.
    """
    refusal = f"{path}: cannot read it as a result"
    try:
        if not _has_signature(Path(path)):
            raise InputError(f"{refusal}: it is not an HDF5 file")
    except OSError as fault:
        raise InputError(f"{refusal}: {fault.strerror}") from None
    try:
        result = _read(Path(path).resolve())
    except (OSError, KeyError, RuntimeError, ValueError) as fault:
        raise InputError(f"{refusal}: it is truncated or damaged") from fault
    version = result.attrs.get("format_version")
    if "sweep" not in result.attrs or "outcome" not in result or version is None:
        result.close()
        raise InputError(f"{refusal}: it is an HDF5 file, but not one that ecosweep wrote")
    if version != FORMAT_VERSION:
        result.close()
        raise InputError(f"{path}: it has format version {version}; use a newer ecosweep")
    result.encoding["source"] = str(Path(path).resolve())
    return result


def as_result(source: xr.Dataset | FilePath) -> xr.Dataset:
    """A dataset as it is, or a file opened."""
    result = source if isinstance(source, xr.Dataset) else open_result(source)
    if "outcome" not in result:
        raise InputError("the dataset has no `outcome`, so it is not a result of ecosweep")
    if result["outcome"].size == 0:
        raise InputError("the dataset is an empty slice")
    if result["outcome"].dtype.kind == "f":
        # What `where` has masked counts as pending.
        masked = result["outcome"]
        result = result.assign(outcome=masked.copy(data=masked.fillna(0).values.astype("uint8")))
    return result
