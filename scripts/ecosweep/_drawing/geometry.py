"""Curves through a map's cells. Places are in cells, with the grid's points at whole numbers."""

import itertools

import numpy as np

from .._results.regions import Array

LONGEST_LINK = 1.5  # the rows of a curve lie on the sides of one cell, so at most √2 apart
SHORTEST_LINK = 0.05  # rows any nearer would give their errors to the curve's direction
CORNER_COSINE = 0.5  # a sharper turn than 60° is a cusp or a junction, and is not rounded


def chained(points: Array) -> Array:
    """Rows that come in no order, each after its nearest neighbour."""
    left = list(range(1, len(points)))
    order = [0]
    while left:
        gaps = np.linalg.norm(points[left] - points[[order[0], order[-1]], None], axis=-1)
        end, nearest = np.unravel_index(gaps.argmin(), gaps.shape)
        order.insert(len(order) if end else 0, left.pop(nearest))
    return points[order]


def pieces(points: Array) -> list[Array]:
    """Cuts a curve where it leaps, and closes it where it comes back."""
    links = np.linalg.norm(np.diff(points, axis=0), axis=1)
    found = []
    for piece in np.split(points, np.flatnonzero(links > LONGEST_LINK) + 1):
        ends = np.linalg.norm(piece[-1] - piece[0])
        is_round = np.ptp(piece, axis=0).min() > ends / 2 and ends <= LONGEST_LINK
        found.append(np.vstack([piece, piece[0]]) if len(piece) >= 4 and is_round else piece)
    return found


def _hermite(points: Array, steps: int) -> Array:
    """The cubic Hermite curve by chord length, with the slopes of parabolas through neighbours."""
    if len(points) < 3:
        return points
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    slopes = np.gradient(points, np.append(0, lengths.cumsum()), axis=0, edge_order=2)
    s = np.linspace(0, 1, steps, endpoint=False)[:, None, None]
    bends = s * (1 - s) * ((1 - s) * slopes[:-1] - s * slopes[1:]) * lengths[:, None]
    curve = points[:-1] + s * s * (3 - 2 * s) * np.diff(points, axis=0) + bends
    return np.vstack([curve.transpose(1, 0, 2).reshape(-1, 2), points[-1]])


def between_corners(points: Array) -> list[Array]:
    links = np.diff(points, axis=0)
    lengths = np.linalg.norm(links, axis=1)
    is_sharp = (links[1:] * links[:-1]).sum(axis=1) < CORNER_COSINE * lengths[1:] * lengths[:-1]
    ends = itertools.pairwise([0, *(np.flatnonzero(is_sharp) + 1), len(points) - 1])
    return [points[first : last + 1] for first, last in ends]


def smoothed(points: Array, steps: int) -> Array:
    """A curve through the points, with `steps` pieces between each two."""
    kept = [points[0]]
    for point in points[1:]:
        if np.linalg.norm(point - kept[-1]) > SHORTEST_LINK:
            kept.append(point)
    parts = [_hermite(part, steps)[1:] for part in between_corners(np.array(kept))]
    return np.vstack([points[0], *parts])


def _cross(first: Array, second: Array) -> Array:
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _reach(end: Array, direction: Array, starts: Array, sides: Array) -> float:
    """How far a ray goes until it meets a segment, if that is within a cell; else 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        along = _cross(starts - end, sides) / _cross(direction, sides)
        across = _cross(starts - end, direction) / _cross(direction, sides)
    hits = along[(across >= 0) & (across <= 1) & (along >= 0) & (along <= LONGEST_LINK)]
    return float(hits.min()) if len(hits) else 0


def joined_up(curves: list[Array]) -> list[Array]:
    """Carries each curve straight on, within its last cell, to a curve that it runs into."""
    lines = [*curves, np.zeros((1, 2))]
    starts = np.vstack([line[:-1] for line in lines])
    sides = np.vstack([np.diff(line, axis=0) for line in lines])
    owners = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    joined = list(curves)
    for place, curve in enumerate(curves):
        if len(curve) < 2 or np.array_equal(curve[0], curve[-1]):
            continue
        ends = []
        for end, inner in (curve[:2], curve[:-3:-1]):
            direction = (end - inner) / np.linalg.norm(end - inner)
            near = (owners != place) & (abs(starts - end) < 2 * LONGEST_LINK).all(axis=1)
            ends.append(end + direction * _reach(end, direction, starts[near], sides[near]))
        joined[place] = np.vstack([ends[0], curve, ends[1]])
    return joined


def resampled(curve: Array, spacing: float) -> Array:
    """Points at even distances along a curve, no further apart than `spacing`."""
    lengths = np.append(0, np.linalg.norm(np.diff(curve, axis=0), axis=1).cumsum())
    places = np.linspace(0, lengths[-1], int(lengths[-1] / spacing) + 2)
    return np.column_stack([np.interp(places, lengths, side) for side in curve.T])


def parts_of_cells(shape: tuple[int, ...], size: int) -> Array:
    """Along each side, into how many to cut a cell, for about `size` in all. They are odd, so that
    each point of the grid is the middle of one."""
    return np.array([max((size // count - 1) // 2 * 2 + 1, 1) for count in shape])


def cut_cells(curves: list[Array], shape: tuple[int, ...], parts: Array) -> Array:
    """For each part of a cell, the flat index of the nearest point on its side of the curves.

    Colours then change at a boundary, and not halfway between two points. The parts beyond the
    outermost points are left out, since no boundary is known there.
    """
    nearest = np.arange(np.prod(shape)).reshape(shape).repeat(parts[0], 0).repeat(parts[1], 1)
    is_wall = np.zeros(nearest.shape, bool)
    for curve in curves:
        cells = np.floor(resampled((curve + 0.5) * parts, 0.4)).astype(int)
        is_wall[tuple(cells[((cells >= 0) & (cells < nearest.shape)).all(axis=1)].T)] = True
    # A breadth-first search from all points at once, inside a frame of walls.
    inside = tuple(
        slice(part // 2, size - part // 2) for part, size in zip(parts, is_wall.shape, strict=True)
    )
    is_open = np.zeros_like(is_wall)
    is_open[inside] = ~is_wall[inside]
    is_open = np.pad(is_open, 1).ravel()
    owners = np.pad(nearest, 1).ravel()
    width = nearest.shape[1] + 2
    centres = [
        np.arange(count) * part + part // 2 + 1 for count, part in zip(shape, parts, strict=True)
    ]
    front = (centres[0][:, None] * width + centres[1]).ravel()
    front = front[is_open[front]]
    is_open[front] = False
    while len(front):
        reached = []
        for step in (1, -1, width, -width):
            sources = front[is_open[front + step]]
            owners[sources + step] = owners[sources]
            is_open[sources + step] = False
            reached.append(sources + step)
        front = np.concatenate(reached)
    across, up = (slice(line[0], line[-1] + 1) for line in centres)
    return np.asarray(owners.reshape(-1, width)[across, up])
