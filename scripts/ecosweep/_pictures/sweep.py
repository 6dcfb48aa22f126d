"""Choosing the picture that suits a result over many instances."""

from dataclasses import dataclass

import xarray as xr

from .._drawing.canvas import Picture
from .._drawing.located import Located
from .._drawing.quantity import find_variable, is_of_points, layer_names
from .._drawing.view import Scale, View, arrange, choose_axes, describe, equation
from .._errors import InputError, unknown_name
from .._results.attractors import has_attractors
from .._results.communities import MOST_NAMED_SPECIES, is_community
from .._results.regions import species_names
from .._results.slices import (
    draws_parameters,
    find_name,
    grid_axes,
    held_values,
    is_start,
    pool_starts,
)
from . import community, curves, diagram, draws, maps

MOST_FIXED_SHOWN = 20
SHARE_LAYERS = 4
LONGEST_TITLE = 120


@dataclass(frozen=True)
class Request:
    """The options of `plot` that apply to many instances."""

    variable: str | None
    overlays: list[str]
    axes: list[str]
    species: list[str]
    scale: Scale | None
    dpi: int
    located: Located | None


def _fixed_note(result: xr.Dataset) -> str:
    """What a reader needs to make the picture again: the slice, and the other parameters."""
    words = [describe(result[name]) for name in held_values(result)]
    fixed = [
        equation(name.removeprefix("parameter_"), value)
        for name, value in result.attrs.items()
        if name.startswith("parameter_")
    ]
    return ",  ".join(words + (fixed if len(fixed) <= MOST_FIXED_SHOWN else []))


def _choose_layers(
    result: xr.Dataset, variable: str | None, wanted: list[str]
) -> tuple[list[str], int]:
    """The species or observables to draw, and how many there are."""
    known = layer_names(result[variable]) if variable else []
    known = known or (species_names(result) if "species" in result.coords else [])
    chosen = []
    for name in wanted:
        family = [other for other in known if name in (other, other.partition("[")[0])]
        if not family:
            raise unknown_name("species", name, known)
        chosen += family[:MOST_NAMED_SPECIES]
    return (chosen, len(chosen)) if wanted else (known[:MOST_NAMED_SPECIES], len(known))


def _gather_starts(result: xr.Dataset, request: Request, variable: str | None) -> xr.Dataset:
    """Boundaries and counts belong to whole points, so there the starts get no axis or panels."""
    parameters = [name for name in grid_axes(result) if not is_start(name)]
    if variable and is_of_points(result, variable):
        if result[variable].ndim == 0:
            raise InputError(f"this is one point, with {variable} = {int(result[variable])}")
        return pool_starts(result) if parameters else result
    if request.located is None:
        return result
    if not parameters:
        raise InputError("boundaries lie along the axis of a parameter, and there is none here")
    if draws_parameters(result):
        raise InputError("each draw has boundaries of its own; choose one with --at sample=N")
    asked = [find_name(name, grid_axes(result)) for name in request.axes]
    if asked and all(map(is_start, asked)):
        raise InputError("boundaries lie along the axis of a parameter; name one in --axes")
    return result if any(map(is_start, asked)) else pool_starts(result)


def _draw_variable(view: View, variable: str) -> Picture:
    if not grid_axes(view.result):
        return draws.draw_variable(view, variable)
    if len(view.axes) == 1:
        return curves.draw_variable(view, variable)
    return maps.draw_variable(view, variable)


def _draw_community(view: View) -> Picture:
    if not grid_axes(view.result):
        return community.draw_sample(view)
    return community.draw_curves(view) if len(view.axes) == 1 else community.draw_maps(view)


def _has_diagram(result: xr.Dataset, located: Located | None) -> bool:
    """Whether one axis gets the species' attractors, and not just the shares of a sample."""
    if "sample" not in result["outcome"].dims or located:
        return True
    return has_attractors(result) and not draws_parameters(result)


def _draw_regions(view: View) -> Picture:
    if not grid_axes(view.result):
        return draws.draw_shares(view)
    if len(view.axes) == 1:
        has_diagram = _has_diagram(view.result, view.located)
        return diagram.draw(view) if has_diagram else curves.draw_shares(view)
    has_shares = view.has_sample and not view.located
    return maps.draw_shares(view) if has_shares else maps.draw_regions(view)


def _heading(result: xr.Dataset, notes: list[str]) -> list[str]:
    name, description = (str(result.attrs.get(key, "")) for key in ("name", "description"))
    if 0 < len(description) <= LONGEST_TITLE:
        fixed = ":  ".join(filter(None, [name, _fixed_note(result)]))
        return [description, fixed, "; ".join(notes)]
    return [name, _fixed_note(result), "; ".join(notes)]


def draw(result: xr.Dataset, request: Request) -> tuple[Picture, list[str]]:
    """The picture and its heading: a title, and then notes."""
    variable, named = find_variable(result, request.variable) if request.variable else (None, [])
    if variable == "outcome":
        result, variable = result[["outcome"]], None
    result = _gather_starts(result, request, variable)
    axes = choose_axes(result, request.axes)
    shown, count = _choose_layers(result, variable, named or request.species)
    is_crowd = not (variable or request.species) and is_community(result)
    if variable:
        is_layered = bool(layer_names(result[variable]))
        layers = len(shown) if is_layered else 1
    else:
        is_layered = len(axes) == 1 and not is_crowd and _has_diagram(result, request.located)
        has_shares = "sample" in result["outcome"].dims and not request.located
        layers = SHARE_LAYERS if has_shares else 2 if is_crowd else 1
    result, facets, notes = arrange(result, axes, layers if len(axes) == 2 else 2, request.dpi)
    if is_layered and count > len(shown) and grid_axes(result):
        notes.append(f"the first {len(shown)} of {count:,} species shown")
    view = View(
        result, axes, facets, notes, request.overlays, shown, request.scale, request.located
    )
    if variable:
        picture = _draw_variable(view, variable)
    else:
        picture = _draw_community(view) if is_crowd else _draw_regions(view)
    return picture, _heading(result, notes)
