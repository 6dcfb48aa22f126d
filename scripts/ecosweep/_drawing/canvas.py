"""The page: its style, panels, heading and legend."""

import colorsys
import io
import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, TypeAlias

import matplotlib.style
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.transforms import blended_transform_factory, offset_copy

from .._errors import unknown_name

Entry: TypeAlias = tuple[Artist, str]  # of a legend
Style: TypeAlias = dict[str, Any]  # keywords for matplotlib

INK = "#222222"
FAINT_INK = "#666666"
# Okabe and Ito's colours, for colour-blind readers.
SERIES_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
    "#999999",
)
PALE = 0.78  # the luma above which a colour is lost on white
STYLE = {
    "font.size": 9,
    "axes.labelsize": 10,
    "axes.titlesize": 9,
    "axes.linewidth": 0.7,
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "hatch.linewidth": 0.5,
    "lines.linewidth": 1.5,
    "agg.path.chunksize": 10000,
    "savefig.bbox": "tight",  # the heading and the legend lie outside the panels' page
    "savefig.pad_inches": 0.08,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.fonttype": "none",  # text stays text
    "svg.hashsalt": "ecosweep",
}


def house_style() -> AbstractContextManager[None]:
    """Our own settings on matplotlib's defaults, whatever the user's are."""
    context: AbstractContextManager[None] = matplotlib.style.context(["default", STYLE])
    return context


class Picture(Figure):  # type: ignore[misc, unused-ignore]
    """A figure that keeps its style when it is saved later, and shows itself in a notebook."""

    def savefig(self, fname: Any, **options: Any) -> None:
        with house_style():
            super().savefig(fname, **options)

    def lay_out(self) -> None:
        """Gives the panels their sizes now, for what must know them."""
        self.get_layout_engine().execute(self)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110)
        return buffer.getvalue()


def plain(text: str) -> str:
    """Text that is drawn as it stands: never as mathematics, and with no control codes."""
    shown = (" " if c != "\n" and unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    return "".join(shown).replace("$", r"\$")


def is_light(colour: str, threshold: float = 0.55) -> bool:
    red, green, blue = to_rgb(colour)
    return bool(0.299 * red + 0.587 * green + 0.114 * blue > threshold)


def outline(colour: str, width: float) -> list[patheffects.AbstractPathEffect]:
    return [patheffects.withStroke(linewidth=width, foreground=colour)]


def line_colour(colour: str) -> str:
    """A region's colour for lines and dots: deepened, if it would be lost on white."""
    if not is_light(colour, PALE):
        return colour
    hue, lightness, saturation = colorsys.rgb_to_hls(*to_rgb(colour))
    return str(to_hex(colorsys.hls_to_rgb(hue, 0.72 * lightness, 0.85 * saturation)))


def new_picture(width: float, height: float) -> Picture:
    return Picture(figsize=(width, height), layout="constrained")


def new_panels(count: int, columns: int, wide: bool = False) -> tuple[Picture, list[Axes]]:
    """A grid of panels, row by row, which shrink as they grow in number."""
    rows = -(-count // columns)
    width = {1: 4.8 if rows == 1 else 3.6, 2: 3.1, 3: 2.4}.get(columns, 2.0)
    height = width * (0.65 if wide else 0.88)
    picture = new_picture(columns * width + 0.4, rows * height + 0.3)
    return picture, [picture.add_subplot(rows, columns, place + 1) for place in range(count)]


def label_outer_panels(panels: Sequence[Axes], columns: int, same_y: bool = True) -> None:
    """Leaves labels only where no panel below, or to the left, has the same."""
    for place, panel in enumerate(panels):
        if place + columns < len(panels):
            panel.set_xlabel("")
            panel.tick_params(which="both", labelbottom=False)
        if same_y and place % columns > 0:
            panel.set_ylabel("")
            panel.tick_params(which="both", labelleft=False)


def relabel(picture: Picture, labels: Mapping[str, str], long_names: Mapping[str, str]) -> None:
    """Rewords axes and colour bars, each known by its present text or by its variable's name."""
    texts = [side.label for panel in picture.axes for side in (panel.xaxis, panel.yaxis)]
    shown = {text: " ".join(text.get_text().split()) for text in texts if text.get_text()}
    for old, new in labels.items():
        chosen = [text for text, present in shown.items() if present == old]
        if not chosen and long_names.get(old, old) != old:
            chosen = [text for text, present in shown.items() if long_names[old] in present]
        if not chosen:
            raise unknown_name("label", old, dict.fromkeys(shown.values()))
        for text in chosen:
            text.set_text(plain(new))


def add_legend(picture: Picture, entries: Sequence[Entry]) -> None:
    """To the right of the panels, level with the first."""
    if not entries:
        return
    legend = picture.legend(
        [handle for handle, _ in entries],
        ["-"] * len(entries),
        loc="upper left",
        bbox_to_anchor=(1 + 0.06 / picture.get_figwidth(), 1),
        bbox_transform=blended_transform_factory(picture.transFigure, picture.axes[0].transAxes),
        frameon=False,
        borderpad=0,
        borderaxespad=0.3,
        handlelength=2.2,
        handleheight=1.3,
    )
    # Set afterwards, since matplotlib drops an entry whose label starts with an underscore.
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        text.set_text(plain(textwrap.fill(label, 40, max_lines=4, placeholder=" …")))


def add_heading(picture: Picture, title: str, notes: Sequence[str]) -> None:
    """The title and, under it in small type, the notes."""
    width = picture.get_figwidth() + (1.2 if picture.legends else -0.6)
    anchor = blended_transform_factory(picture.axes[0].transAxes, picture.transFigure)
    height = 4.0 if picture.axes[0].get_title() else 1.0
    for text, size, colour in [*((note, 8, FAINT_INK) for note in notes[::-1]), (title, 11, INK)]:
        lines = textwrap.wrap(text, int(width * 125 / size), max_lines=3, placeholder=" …")
        if lines:
            picture.text(
                0,
                1,
                plain("\n".join(lines)),
                transform=offset_copy(anchor, picture, y=height, units="points"),
                fontsize=size,
                color=colour,
                verticalalignment="bottom",
            )
            height += 1.2 * size * len(lines) + 2
