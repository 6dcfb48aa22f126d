"""The frame of a picture over two axes: maps of one plane, side by side."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from .._results.regions import Array
from .axis import Axis
from .boundary_lines import Curve, curve_entries, curves_of, draw_curves
from .canvas import Entry, Picture, add_legend, label_outer_panels, new_panels, plain
from .geometry import cut_cells, parts_of_cells
from .overlay import Overlays
from .view import View

FINE_CELLS = 1000  # along a side, once the cells have been cut along the boundaries


class Sheet:
    """Maps of one plane: for each facet of a view, a panel for each of some layers."""

    def __init__(self, view: View, layers: Sequence[str]) -> None:
        self._view = view
        self._axes = [Axis.of_cells(view.result[name]) for name in view.axes]
        count = len(view.facets) * len(layers)
        if len(layers) == 1:
            self._columns = view.facet_columns()
        elif len(view.facets) == 1:
            self._columns = {3: 3, 4: 2}.get(count, min(count, 3 if count <= 9 else 4))
        else:
            self._columns = min(len(layers), 6)
        self.picture, self.panels = new_panels(count, self._columns)
        self.rows = [
            (facet, self.panels[place * len(layers) : (place + 1) * len(layers)])
            for place, facet in enumerate(view.facets)
        ]
        width = int(self.picture.get_figwidth() / self._columns * 12)
        for facet, panels in self.rows:
            for panel, layer in zip(panels, layers, strict=True):
                self._axes[0].apply(panel, "x")
                self._axes[1].apply(panel, "y")
                lines = textwrap.wrap(layer, width) + textwrap.wrap(view.facet_title(facet), width)
                panel.set_title(plain("\n".join(lines)))
        self._curves = [self._find_curves(facet) for facet in view.facets]
        self._cuts = self._cut_cells() if view.located else None

    def _cut_cells(self) -> list[Array]:
        """For each facet. The panels then end at the outermost points."""
        shape = tuple(len(axis.values) for axis in self._axes)
        parts = parts_of_cells(shape, FINE_CELLS if len(self.panels) == 1 else FINE_CELLS // 2)
        for side, axis, part in zip("xy", self._axes, parts, strict=True):
            ends = axis.places(np.array([-0.5 / part, len(axis.values) - 1 + 0.5 / part]))
            for panel in self.panels:
                panel.set(**{f"{side}lim": tuple(ends)})
        return [
            cut_cells([curve.cells for curve in curves if not curve.is_faint], shape, parts)
            for curves in self._curves
        ]

    def _find_curves(self, facet: Mapping[str, int]) -> list[Curve]:
        rows = self._view.boundary_rows(facet)
        return curves_of(rows, self._axes) if rows else []

    def cells(self, values: xr.DataArray, facet: dict[str, int]) -> Array:
        """Indexed [across, up], and cut along the boundaries if there are any."""
        cells = values.isel(facet).transpose(*self._view.axes).values
        return cells.ravel()[self._cuts[self._view.facets.index(facet)]] if self._cuts else cells

    def finish(self, entries: list[Entry]) -> Picture:
        overlays = Overlays(self._view, self._axes)
        for facet, panels in self.rows:
            overlays.draw(panels, facet)
        label_outer_panels(self.panels, self._columns)
        if any(self._curves):
            self.picture.lay_out()
        for (_, panels), curves in zip(self.rows, self._curves, strict=True):
            for panel in panels:
                draw_curves(panel, curves, self._axes, named=panel is panels[0])
        entries = entries + curve_entries([curve for curves in self._curves for curve in curves])
        if self._view.located and not any(self._curves):
            self._view.notes.append("no boundary in view")
        add_legend(self.picture, entries + overlays.entries())
        return self.picture
