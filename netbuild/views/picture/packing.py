"""Putting the pieces of a network together in one picture. It takes time in proportion to their number."""

from itertools import cycle

import numpy as np

from netbuild.kernels.compiling import Array


def around(middle: Array, sides: Array, aspect: float) -> Array:
    """The centers of squares with these falling `sides`, on shelves around a box at the origin of the size `middle`.

    Each shelf goes along the edge that keeps the whole nearest to the `aspect`.
    """
    low, high = -middle / 2, middle / 2
    centers, ends, first = np.zeros((len(sides), 2)), np.cumsum(sides), 0
    turns = cycle((1, -1)), cycle((1, -1))
    while first < len(sides):
        size, depth, start = high - low, sides[first], ends[first] - sides[first]
        outward = int(size[0] + depth / 2 > aspect * (size[1] + depth / 2))
        along, is_high = 1 - outward, next(turns[outward]) > 0
        last = max(int(np.searchsorted(ends, start + size[along], "right")), first + 1)
        shelf = slice(first, last)
        filled = ends[last - 1] - start
        spread = np.clip(size[along] / filled, 1, 1.4)
        centers[shelf, along] = (low + high)[along] / 2 + spread * (ends[shelf] - sides[shelf] / 2 - start - filled / 2)
        centers[shelf, outward] = high[outward] + depth / 2 if is_high else low[outward] - depth / 2
        low = np.minimum(low, (centers[shelf] - sides[shelf, None] / 2).min(axis=0))
        high = np.maximum(high, (centers[shelf] + sides[shelf, None] / 2).max(axis=0))
        first = last
    return centers


def rows_below(points: Array, number: int, pitch: float, aspect: float) -> Array:
    """Places for so many more, at least `pitch` apart, in rows of one length under the `points`."""
    low, high = (points.min(axis=0), points.max(axis=0)) if len(points) else np.zeros((2, 2))
    width, height = high - low
    width = max(width, np.sqrt(aspect * (width * height + number * pitch**2)))
    rows = np.ceil(number / (width // pitch + 1))
    columns = np.ceil(number / rows)
    row, column = np.divmod(np.arange(number), columns)
    across = (column - (columns - 1) / 2) * np.clip(width / columns, pitch, 2.5 * pitch)
    return np.column_stack([(low[0] + high[0]) / 2 + across, high[1] + max(1.3 * pitch, height / 16) + row * pitch])


def rings(pieces: Array) -> Array:
    """Each piece as a ring of diameter 1 around the origin. `pieces` has each node's, in order."""
    place = np.arange(len(pieces)) - np.searchsorted(pieces, pieces)
    angle = 2 * np.pi * place / np.bincount(pieces)[pieces] - np.pi / 6
    return np.column_stack([np.cos(angle), np.sin(angle)]) / 2
