"""Reading a drawn figure back: its legend, its colours, and whether its parts collide."""

import itertools

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex


def legend(figure):
    return [text.get_text() for box in figure.legends for text in box.get_texts()]


def rendered(figure):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return canvas


def colours_at(figure, *points):
    pixels = np.asarray(rendered(figure).buffer_rgba())
    places = figure.axes[0].transData.transform(points).astype(int)
    return [to_hex(pixels[-1 - up, across] / 255) for across, up in places]


def assert_nothing_collides(figure):
    renderer = rendered(figure).get_renderer()
    boxes = [
        part.get_tightbbox(renderer) for part in (*figure.axes, *figure.legends, *figure.texts)
    ]
    for first, second in itertools.combinations(boxes, 2):
        assert not first.padded(-1.5).overlaps(second.padded(-1.5))
