"""Choosing the right picture for a result or a model, and saving it."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path

import xarray as xr
from matplotlib.figure import Figure

from .._drawing.canvas import Picture, add_heading, house_style
from .._drawing.quantity import check_variable
from .._drawing.view import (
    Scale,
    View,
    arrange,
    choose_axes,
    describe,
    equation,
)
from .._errors import Error, InputError, unknown_name
from .._program.sources import Source
from .._results.files import FilePath, as_result, is_result
from .._results.regions import species_names
from .._results.slices import grid_axes, held_values, take_slice
from . import curves, draws, instance, maps
from .trace import Instance

# Without dates, so that the same picture is the same file.
FORMATS: dict[str, dict[str, None]] = {
    ".png": {},
    ".svg": {"Date": None},
    ".pdf": {"CreationDate": None},
}
MOST_SPECIES = 8
MOST_FIXED_SHOWN = 20
SHARE_LAYERS = 4
LONGEST_TITLE = 120


def _listed(value: str | Sequence[str]) -> list[str]:
    return [value] if isinstance(value, str) else list(value)


def _refuse(options: Mapping[str, object], reason: str) -> None:
    for name, value in options.items():
        if value not in (None, [], {}):
            raise InputError(f"--{name} {reason}")


def _fixed_note(result: xr.Dataset) -> str:
    """What a reader needs to make the picture again: the slice, and the other parameters."""
    words = [describe(result[name]) for name in held_values(result)]
    fixed = [
        equation(name.removeprefix("parameter_"), value)
        for name, value in result.attrs.items()
        if name.startswith("parameter_")
    ]
    return ",  ".join(words + (fixed if len(fixed) <= MOST_FIXED_SHOWN else []))


def _choose_species(result: xr.Dataset, wanted: list[str]) -> list[str]:
    known = species_names(result) if "species" in result.coords else []
    for name in wanted:
        if name not in known:
            raise unknown_name("species", name, known)
    return wanted or known[:MOST_SPECIES]


def _draw_view(view: View, variable: str | None) -> Picture:
    if not grid_axes(view.result):
        return draws.draw_variable(view, variable) if variable else draws.draw_shares(view)
    if len(view.axes) == 1:
        if variable:
            return curves.draw_variable(view, variable)
        return curves.draw_shares(view) if view.has_sample else curves.draw_bifurcation(view)
    if variable:
        return maps.draw_variable(view, variable)
    return maps.draw_shares(view) if view.has_sample else maps.draw_regions(view)


def _draw_sweep(
    result: xr.Dataset,
    variable: str | None,
    overlays: list[str],
    axes: list[str],
    species: list[str],
    scale: Scale | None,
    dpi: int,
) -> tuple[Picture, list[str]]:
    """The picture and its heading: a title, and then notes."""
    if variable:
        check_variable(result, variable)
    if variable == "outcome":
        result, variable = result[["outcome"]], None
    axes = choose_axes(result, axes)
    shown = _choose_species(result, species)
    has_sample = "sample" in result["outcome"].dims
    by_species = (
        "species" in result[variable].dims if variable else len(axes) == 1 and not has_sample
    )
    layers = len(shown) if by_species else SHARE_LAYERS if has_sample and not variable else 1
    result, facets, notes = arrange(result, axes, layers if len(axes) == 2 else 2, dpi)
    if by_species and not species and result.sizes.get("species", 0) > len(shown):
        notes.append(f"the first {len(shown)} of {result.sizes['species']} species shown")
    picture = _draw_view(View(result, axes, facets, notes, overlays, shown, scale), variable)
    name, description = (str(result.attrs.get(key, "")) for key in ("name", "description"))
    if 0 < len(description) <= LONGEST_TITLE:
        fixed = ":  ".join(filter(None, [name, _fixed_note(result)]))
        return picture, [description, fixed, "; ".join(notes)]
    return picture, [name, _fixed_note(result), "; ".join(notes)]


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
    axes: str | Sequence[str] = (),
    species: str | Sequence[str] = (),
    scale: Scale | None = None,
    title: str | None = None,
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
    The keywords are the options of `ecosweep plot`, with `overrides` for `--set`. Those from
    `overrides` on apply to one instance. One instance, and `overlay`, need the ecosweep program.
    """
    if output is not None:
        _check_output(Path(output), source)
    if scale not in (None, "linear", "log"):
        raise InputError(f"--scale is linear or log, not '{scale}'")
    overlays, axes, species = _listed(overlay), _listed(axes), _listed(species)
    tracing = {"method": method, "compare": compare, "end": end, "step": step}
    tracing |= {"terms": terms, "about": about}
    result = None
    if isinstance(source, xr.Dataset) or (not isinstance(source, Mapping) and is_result(source)):
        result = take_slice(as_result(source), at or {})
    with house_style():
        if result is not None and result["outcome"].ndim > 0:
            _refuse(tracing | {"set": overrides}, "is for one instance; choose one with --at")
            picture, heading = _draw_sweep(result, variable, overlays, axes, species, scale, dpi)
        else:
            _refuse(
                {"variable": variable, "overlay": overlays}, "needs a result over many instances"
            )
            chosen = Instance(source, at, overrides)
            if result is not None:
                chosen = Instance(result, None, overrides)
            picture, heading = instance.draw(chosen, tracing, axes, species, scale)
        if title != "":
            add_heading(picture, title or heading[0], heading[1:])
    if output is not None:
        _save(picture, Path(output), dpi)
    return picture
