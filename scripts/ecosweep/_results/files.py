"""Opening a result file."""

import fcntl
import importlib.util
import mmap
import os
import weakref
from pathlib import Path
from typing import Any, TypeAlias

import xarray as xr

from .._errors import Error, InputError

FilePath: TypeAlias = str | os.PathLike[str]

FORMAT_VERSION = 1
SIGNATURE = b"\x89HDF\r\n\x1a\n"
IMAGE = "file_image"

_open_files: weakref.WeakKeyDictionary[Any, Path] = weakref.WeakKeyDictionary()


def _has_signature(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(SIGNATURE)) == SIGNATURE


def is_result(source: FilePath) -> bool:
    """Whether `source` is meant as a result, rather than as a sweep file or a model's name."""
    path = Path(source)
    return path.suffix == ".h5" or (path.is_file() and _has_signature(path))


def _takes_locks(path: Path) -> bool:
    """Whether HDF5 would get its lock. Some parallel and network file systems have none."""
    with path.open("rb") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError:
            return False
    return True


def _store(path: Path) -> Any:
    backends: Any = xr.backends  # which have no types
    # Locks are left on where they work, since HDF5 will not open one file both with and without.
    takes_locks = _takes_locks(path)
    if not all(importlib.util.find_spec(name) for name in ("h5netcdf", "h5py")):
        if takes_locks:
            return backends.NetCDF4DataStore.open(str(path))
        # netCDF has no option for locks, but takes none on memory.
        with path.open("rb") as file:
            image = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        opened = importlib.import_module("netCDF4").Dataset(path.name, memory=image)
        return backends.NetCDF4DataStore(opened)
    settings = {"phony_dims": "sort", "decode_vlen_strings": True}
    manager = backends.CachingFileManager(
        importlib.import_module("h5netcdf").File,
        str(path),
        mode="r",
        kwargs=settings | ({} if takes_locks else {"locking": False}),
    )
    _open_files[manager] = path
    return backends.H5NetCDFStore(manager)


def release_file(path: FilePath) -> None:
    """Closes a file that is about to change, or HDF5 would go on answering from what it has read.

    Datasets that use the file open it again by themselves.
    """
    for manager, opened in list(_open_files.items()):
        if opened == Path(path).resolve():
            manager.close()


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
        # Without a cache, what a picture has read is let go, and a running sweep is read afresh.
        result = xr.open_dataset(_store(Path(path).resolve()), cache=False)
    except (OSError, KeyError, RuntimeError, ValueError) as fault:
        if "lock" in str(fault).replace(str(path), "").split():
            raise Error(f"{path}: HDF5 cannot lock it; set HDF5_USE_FILE_LOCKING=FALSE") from fault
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


def load_result(path: FilePath) -> xr.Dataset:
    """A result in memory, which outlives its file. It keeps the file's bytes for the program."""
    with open_result(path) as result:
        result.load()
    result.encoding = {IMAGE: Path(path).read_bytes()}
    return result


def save_image(result: xr.Dataset, path: Path) -> bool:
    """Writes the file that `load_result` read, if the dataset still has it."""
    return IMAGE in result.encoding and path.write_bytes(result.encoding[IMAGE]) > 0


def file_of(result: xr.Dataset) -> Path | None:
    """The file that a dataset came from, unless it is gone or holds another sweep by now."""
    try:
        with open_result(result.encoding.get("source", "")) as stored:
            is_same = stored.attrs["sweep"] == result.attrs.get("sweep")
    except Error:
        return None
    return Path(result.encoding["source"]) if is_same else None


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
