"""The orbit diagram of a `next:` model: a dot for each generation on each attractor."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from .._drawing.canvas import Style, line_colour
from .._drawing.view import View
from .._program.process import call
from .._program.sources import options, places, workspace
from .._results.attractors import has_attractors, read_attractors
from .._results.model import is_map
from .._results.regions import Array, Region, species_names

DOTS = 400_000  # in a panel, at most
FEWEST_GENERATIONS = 64
MOST_GENERATIONS = 512
MOST_STARTS = 8  # that are followed, where their attractors are not numbered
MOVING = ("cycle", "torus", "chaos")


def has_orbits(result: xr.Dataset) -> bool:
    is_whole = all(
        name in result and "species" in result[name].dims for name in ("state", "survives")
    )
    return is_whole and is_map(result.attrs.get("sweep", ""))


def _follow(result: xr.Dataset, axis: str, rows: Array, generations: int) -> Array:
    """From rows of the axis' value and a state, [row, generation, species]."""
    with workspace() as space:
        words = [*options(axis=axis, generations=generations), *places(result, None)]
        reply = call(["__orbits", *words, space.save_sweep(result.attrs["sweep"])], rows.tobytes())
    if reply.error:
        raise reply.error
    return np.frombuffer(reply.output).reshape(len(rows), generations, rows.shape[1] - 1)


class Orbits:
    """Of one facet. `places` is [point, start], among `regions`."""

    def __init__(
        self, view: View, facet: Mapping[str, int], places: Array, regions: list[Region]
    ) -> None:
        result, axis = view.result.isel(facet), view.axes[0]
        self._species = species_names(result)

        def lines(values: xr.DataArray, *last: str) -> Array:
            return values.transpose(axis, ..., *last).values.reshape(*places.shape, -1)

        states = lines(result["state"], "species")
        # A survivor in a trough too deep for a double would stay at zero; its range is drawn.
        is_sound = np.isfinite(states) & (
            (states != 0) | (lines(result["survives"], "species") == 0)
        )
        self.is_drawn = np.array([r.outcome in MOVING for r in regions])[places] & is_sound.all(
            axis=2
        )
        labels = np.broadcast_to(np.arange(places.shape[1]) % MOST_STARTS, places.shape)
        if has_attractors(result):
            labels = lines(read_attractors(result)[0])[..., 0]
        points, starts = np.nonzero(self.is_drawn)
        firsts = np.unique(np.c_[points, labels[points, starts]], axis=0, return_index=True)[1]
        chosen = points[firsts], starts[firsts]
        self._at, self._places = result[axis].values[chosen[0]], places[chosen]
        generations = int(
            np.clip(DOTS // max(len(firsts), 1), FEWEST_GENERATIONS, MOST_GENERATIONS)
        )
        self._paths = _follow(result, axis, np.c_[self._at, states[chosen]], generations)
        self._spacing = 1 / len(places)

    def draw(self, panel: Axes, name: str, regions: list[Region]) -> None:
        """Dots are as wide as the grid's step, so that a cycle's make lines and chaos a shading."""
        width = float(np.clip(380 * self._spacing, 0.35, 2.5))
        for place in np.unique(self._places):
            region, members = regions[place], self._places == place
            values = self._paths[members, :, self._species.index(name)]
            dots = np.c_[self._at[members].repeat(values.shape[1]), values.ravel()]
            style: Style = {"color": line_colour(region.colour), "markeredgewidth": 0}
            if region.outcome == "cycle":
                dots = np.unique(dots.astype(np.float32), axis=0)
                style |= {"markersize": max(width, 1.1)}
            else:
                style |= {"markersize": min(width, 1.2), "alpha": 0.45}
            panel.plot(*dots.T, "o", rasterized=True, scalex=False, scaley=False, **style)
