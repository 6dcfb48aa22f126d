"""Choosing the right picture for a result or a model, and saving it."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from .._drawing.canvas import Picture, add_heading, house_style, relabel
from .._drawing.located import Located
from .._drawing.view import Scale
from .._errors import Error, InputError
from .._program.sources import Source
from .._results.files import FilePath, as_result, is_result
from .._results.slices import take_slice
from . import instance, sweep
from .trace import Instance

# Without dates, so that the same picture is the same file.
FORMATS: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}


def _listed(value: str | Sequence[str]) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def _refuse(options: Mapping[str, object], reason: str) -> None:
    for name, value in options.items():
        if value not in (None, [], {}):
            raise InputError(f"--{name} {reason}")


def _long_names(result: xr.Dataset | None) -> dict[str, str]:
    variables = {} if result is None else result.variables
    return {str(name): str(item.attrs.get("long_name", name)) for name, item in variables.items()}


def _check_output(output: Path, source: Source) -> None:
    if output.suffix.lower() not in FORMATS:
        raise InputError(f"{output}: a picture's name must end in .png, .svg or .pdf")
    origin = source.encoding.get("source", "") if isinstance(source, xr.Dataset) else source
    is_file = not isinstance(origin, Mapping) and Path(origin).is_file()
    if is_file and output.is_file() and output.samefile(str(origin)):
        raise InputError(f"{output}: that is the input, and the picture would replace it")


def _save(picture: Picture, output: Path, dpi: int) -> None:
    """Draws in memory first, so that a failure leaves an older picture as it was."""
    suffix = output.suffix.lower()
    drawn = io.BytesIO()
    picture.savefig(drawn, format=suffix[1:], dpi=dpi, metadata=FORMATS[suffix])
    try:
        output.write_bytes(drawn.getvalue())
    except OSError as fault:
        raise Error(f"{output}: cannot write it: {fault.strerror}") from None


def plot(
    source: Source,
    output: FilePath | None = None,
    *,
    at: Mapping[str, float] | None = None,
    variable: str | None = None,
    overlay: str | Sequence[str] = (),
    boundaries: bool | pd.DataFrame = False,
    boundaries_from: pd.DataFrame | FilePath | None = None,
    axes: str | Sequence[str] = (),
    species: str | Sequence[str] = (),
    scale: Scale | None = None,
    title: str | None = None,
    labels: Mapping[str, str] | None = None,
    dpi: int = 200,
    overrides: Mapping[str, object] | None = None,
    method: str | None = None,
    compare: str | None = None,
    end: float | None = None,
    step: float | None = None,
    terms: int | None = None,
    about: int | None = None,
) -> Figure:
    """Draws a result, or one instance of a model, and saves it if `output` is given.

    `source` is a dataset (whole or sliced), a result file, or a sweep as `run` takes it.
    The keywords are the options of `ecosweep plot`, with `labels` for `--label` and `overrides`
    for `--set`. Those from `overrides` on apply to one instance. `boundaries_from` is a file, or
    the table that `ecosweep.boundaries` gave. One instance, `overlay` and `boundaries` need the
    ecosweep program.
    """
    if output is not None:
        _check_output(Path(output), source)
    if scale not in (None, "linear", "log"):
        raise InputError(f"--scale is linear or log, not '{scale}'")
    overlays, axes, species = _listed(overlay), _listed(axes), _listed(species)
    tracing = {"method": method, "compare": compare, "end": end, "step": step}
    tracing |= {"terms": terms, "about": about}
    if isinstance(boundaries, pd.DataFrame):
        boundaries, boundaries_from = False, boundaries
    if boundaries and boundaries_from is not None:
        raise InputError("give --boundaries or --boundaries-from, not both")
    located = Located(boundaries_from) if boundaries or boundaries_from is not None else None
    result = None
    if isinstance(source, xr.Dataset) or (not isinstance(source, Mapping) and is_result(source)):
        result = take_slice(as_result(source), at or {})
    with house_style():
        if result is not None and result["outcome"].ndim > 0:
            _refuse(tracing | {"set": overrides}, "is for one instance; choose one with --at")
            request = sweep.Request(variable, overlays, axes, species, scale, dpi, located)
            picture, heading = sweep.draw(result, request)
        else:
            _refuse(
                {"variable": variable, "overlay": overlays, "boundaries": located},
                "needs a result over many instances",
            )
            chosen = Instance(source, at, overrides)
            if result is not None:
                chosen = Instance(result, None, overrides)
            picture, heading = instance.draw(chosen, tracing, axes, species, scale)
        relabel(picture, labels or {}, _long_names(result))
        if title != "":
            add_heading(picture, title or heading[0], heading[1:])
    if output is not None:
        _save(picture, Path(output), dpi)
    return picture
