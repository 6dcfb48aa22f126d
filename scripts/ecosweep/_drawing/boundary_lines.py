"""Boundaries over a picture: named curves on a map, and named places along one axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D

from .._results.regions import Array
from . import geometry
from .axis import Axis
from .canvas import FAINT_INK, INK, Entry, Style, is_light, outline, plain
from .kinds import KINDS, boundary_name, kind_of
from .located import Rows

WIDTH = 1.3
UNNAMED = "other"
FRAGMENT = "fragment"
FAINT_KINDS = (UNNAMED, FRAGMENT)
MOST_BOLD = 24  # curves, beyond which the short ones are drawn faintly
SHORT = 0.1  # of a panel's side
ALWAYS_BOLD = ("invasion", "hopf", "fold")
SMOOTH_POINTS = 400  # along a side of the map
NAME_SIZE = 9  # points, as are the next four
LETTER_WIDTH = 0.56 * NAME_SIZE
NAME_OFFSET = 8
AMPLE_ROOM = 14
DOT_SPACING = 2
PLACES_TRIED = 60
GROUNDS_TRIED = 60  # under a name
MOST_TRIED = 24  # curves
LONG = 0.5  # of a panel's side, for a curve whose name is written already


@dataclass(frozen=True)
class Curve:
    kind: str
    name: str
    cells: Array  # [point, across or up]

    @property
    def is_faint(self) -> bool:
        return self.kind in FAINT_KINDS


def _fade_fragments(curves: list[Curve], shape: tuple[int, ...]) -> list[Curve]:
    """The windows in chaos have countless short edges, which would hide the map and its curves."""
    if len(curves) <= MOST_BOLD:
        return curves
    spans = [np.linalg.norm(np.ptp(curve.cells, axis=0) / shape) for curve in curves]
    return [
        replace(curve, kind=FRAGMENT, name="short boundary")
        if span < SHORT and curve.kind not in ALWAYS_BOLD
        else curve
        for curve, span in zip(curves, spans, strict=True)
    ]


def curves_of(rows: Rows, axes: Sequence[Axis]) -> list[Curve]:
    """Smooth curves over a map. Along an axis of starts, a boundary is a straight line."""
    shape = tuple(len(axis.values) for axis in axes)
    steps = max(SMOOTH_POINTS // min(shape), 1)
    found = []
    for (_, kind), words in rows.words.groupby(["curve", "kind"], sort=False):
        places = rows.places.loc[words.index]
        sides = [
            axis.cells(places[axis.name].values[:, None])
            if axis.name in places
            else np.array([[0.0, len(axis.values) - 1]])
            for axis in axes
        ]
        lines = np.stack(np.broadcast_arrays(*sides), axis=-1)
        lines = lines[np.isfinite(lines).all(axis=(1, 2))]
        if lines.shape[1] == 1 and len(lines):
            points = lines[:, 0] if rows.is_ordered else geometry.chained(lines[:, 0])
            lines = [geometry.smoothed(piece, steps) for piece in geometry.pieces(points)]
        species = words["species"].iloc[0] if words["species"].nunique() == 1 else ""
        found += [Curve(kind, boundary_name(kind, str(species)), line) for line in lines]
    named = [curve for curve in found if curve.kind != UNNAMED]
    joined = geometry.joined_up([curve.cells for curve in named])
    named = [Curve(c.kind, c.name, cells) for c, cells in zip(named, joined, strict=True)]
    return _fade_fragments(named, shape) + [curve for curve in found if curve.kind == UNNAMED]


def _line_style(kind: str) -> Style:
    if kind in FAINT_KINDS:
        return {"color": "black", "linewidth": 0.4, "alpha": 0.55}
    dashes = kind_of(kind).dashes
    return {"color": "black", "linewidth": WIDTH} | ({"dashes": dashes} if dashes else {})


def _best_place(path: Array, half: float, obstacles: Array, size: Array) -> Array | None:
    """The line of the roomiest place for a name beside a curve. All is in points."""
    reach = min(int(half / DOT_SPACING) + 1, (len(path) - 1) // 2)
    best, best_score = None, -np.inf
    for middle in np.unique(np.linspace(reach, len(path) - 1 - reach, PLACES_TRIED).astype(int)):
        chord = path[middle + reach] - path[middle - reach]
        if not chord.any():
            continue
        along = chord / np.linalg.norm(chord) * (-1 if chord[0] < 0 else 1)
        for side in (1, -1):
            normal = side * np.array([-along[1], along[0]])
            bulge = ((path[middle - reach : middle + reach + 1] - path[middle]) @ normal).max()
            centre = path[middle] + (NAME_OFFSET + bulge) * normal
            line = centre + np.linspace(-half, half, 7)[:, None] * along
            gaps = np.linalg.norm(line[:, None] - obstacles, axis=-1).min(initial=AMPLE_ROOM)
            room = min(gaps, line.min(), (size - line).min(), AMPLE_ROOM)
            # Where there is room, a straight stretch near the curve's middle is best.
            score = room - 0.5 * bulge - 3 * abs(middle / len(path) - 0.5) + 0.01 * side
            if room >= 0.55 * NAME_SIZE and score > best_score:
                best, best_score = line, score
    return best


def _grounds(panel: Axes, places: Array) -> list[str]:
    """The map's colours along a line, whose places are shares of the panel."""
    image = np.asarray(panel.images[0].get_array())
    dense = np.linspace(places[0], places[-1], GROUNDS_TRIED)
    across, up = (dense * image.shape[1::-1]).astype(int).T
    return [to_hex(colour / 255) for colour in image[up, across]]


def _ink_over(panel: Axes, places: Array) -> Style:
    """Dark on light and white on dark; with a halo where the ground is mixed or hatched."""
    grounds = _grounds(panel, places)
    is_hatched = any(patch.get_path().contains_points(places).any() for patch in panel.patches)
    if len(set(map(is_light, grounds))) > 1:
        return {"color": INK, "path_effects": outline("white", 2.2)}
    halo = outline(grounds[len(grounds) // 2], 3.5) if is_hatched else []
    return {"color": "black" if is_light(grounds[0]) else "white", "path_effects": halo}


def _write_along(panel: Axes, name: str, line: Array, size: Array) -> None:
    angle = np.degrees(np.arctan2(*(line[-1] - line[0])[::-1]))
    text = panel.text(*(line.mean(axis=0) / size), plain(name), transform=panel.transAxes, zorder=6)
    text.set(fontsize=NAME_SIZE, rotation=angle, rotation_mode="anchor", in_layout=False)
    text.set(horizontalalignment="center", verticalalignment="center_baseline")
    text.set(**_ink_over(panel, line / size))


def _name_curves(panel: Axes, curves: Sequence[Curve], shape: Array) -> None:
    """Names the longest curves that have room, and at most two of one name."""
    size = panel.bbox.size * 72 / panel.figure.dpi
    paths = [
        (curve.name, geometry.resampled(part, DOT_SPACING))
        for curve in curves
        if not curve.is_faint
        for part in geometry.between_corners(curve.cells / (shape - 1) * size)
    ]
    paths.sort(key=lambda path: -len(path[1]))
    taken = [np.array([text.get_position()]) * size for text in panel.texts]
    written: list[str] = []
    for place, (name, path) in enumerate(paths[:MOST_TRIED]):
        half, length = len(name) * LETTER_WIDTH / 2, DOT_SPACING * len(path)
        shortest = [half, LONG * size.max(), np.inf][written.count(name)]
        if length > shortest:
            others = [other for _, other in paths[:place] + paths[place + 1 :]]
            line = _best_place(path, half, np.vstack([np.empty((0, 2)), *others, *taken]), size)
            # A name is repeated only where it is easy to read.
            if line is not None and not (
                name in written and len(set(_grounds(panel, line / size))) > 1
            ):
                _write_along(panel, name, line, size)
                taken += [line + offset for offset in ([0, 4], [0, -4], [4, 0], [-4, 0])]
                written.append(name)


def draw_curves(panel: Axes, curves: Sequence[Curve], axes: Sequence[Axis], named: bool) -> None:
    """With `named`, the panel must have its last size."""
    for curve in curves:
        places = [axis.places(cells) for axis, cells in zip(axes, curve.cells.T, strict=True)]
        style = _line_style(curve.kind) | {"scalex": False, "scaley": False, "zorder": 3.5}
        if not curve.is_faint:
            casing = {"color": "white", "linewidth": 2 * WIDTH, "alpha": 0.55, "zorder": 3.4}
            panel.plot(*places, scalex=False, scaley=False, **casing)
        if len(curve.cells) == 1:
            style |= {"marker": ".", "markersize": 3 * style["linewidth"], "markeredgewidth": 0}
        panel.plot(*places, label=f"_{curve.name}", **style)
    if named:
        _name_curves(panel, curves, np.array([len(axis.values) for axis in axes]))


def curve_entries(curves: Sequence[Curve]) -> list[Entry]:
    """One for each kind, and for each invader if there are few."""
    kinds = {curve.name: curve.kind for curve in curves}
    if list(kinds.values()).count("invasion") > 1:
        kinds = {kind if kind == "invasion" else name: kind for name, kind in kinds.items()}
    if set(FAINT_KINDS) <= set(kinds.values()):
        kinds = {name: kind for name, kind in kinds.items() if kind not in FAINT_KINDS}
        kinds["short or unnamed boundary"] = UNNAMED
    order = [*KINDS, *kinds.values()]
    listed = sorted(kinds.items(), key=lambda item: order.index(item[1]))
    return [(Line2D([], [], **_line_style(kind)), name) for name, kind in listed]


def draw_places(strip: Axes, panels: Sequence[Axes], rows: Rows) -> None:
    """A line through the panels at each boundary, and its name above them where there is room."""
    width = strip.bbox.width * 72 / strip.figure.dpi
    levels: list[list[tuple[float, float]]] = [[], []]
    for place, (kind, species, _) in zip(rows.places.values[:, 0], rows.words.values, strict=True):
        share = (strip.transData + strip.transAxes.inverted()).transform([place, 0])[0]
        if kind == UNNAMED or not 0 <= share <= 1:
            continue
        for panel in panels:
            panel.axvline(place, color=FAINT_INK, linewidth=0.4, alpha=0.5, zorder=0.5)
        strip.axvline(place, color=INK, linewidth=0.8)
        name = boundary_name(kind, species)
        half = len(name) * LETTER_WIDTH / 2 + 1
        middle = float(np.clip(share * width, half, width - half))
        for level, spans in enumerate(levels):
            if all(abs(middle - other) > half + reach for other, reach in spans):
                spans.append((middle, half))
                strip.annotate(
                    plain(name),
                    (middle / width, 1),
                    (0, 3 + 10 * level),
                    xycoords="axes fraction",
                    textcoords="offset points",
                    fontsize=NAME_SIZE,
                    horizontalalignment="center",
                )
                break
    if strip.get_title():
        strip.set_title(strip.get_title(), pad=6 + 10 * sum(map(bool, levels)))
