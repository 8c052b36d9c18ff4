"""Making an arrangement fill its frame, with room for every node."""

import numpy as np
from scipy.spatial import KDTree

from netbuild.kernels.compiling import Array


def turned(points: Array, aspect: float) -> Array:
    """Turn the long side across, and widen toward the picture's shape."""
    points = points - points.mean(axis=0)
    turns = np.linspace(0, np.pi, 180, endpoint=False)
    sample = points[:: 1 + len(points) // 2000]
    turn = turns[np.ptp(sample @ np.array([np.sin(turns), np.cos(turns)]), axis=0).argmin()]
    points = points @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    width, height = np.ptp(points, axis=0)
    if len(points) > 12:
        points[:, 0] *= np.clip(aspect * height / width, 1, 1.7)
    return points


def evened(points: Array, rounds: int = 24) -> Array:
    """Let crowded places grow into empty ones. Part of the way only, so that communities stay apart.

    Each round takes a direction, and moves every node toward where a full frame has the node of its rank.
    """
    size = np.ptp(points, axis=0)
    points = (points - points.min(axis=0)) / size - 0.5
    frame = _frame(len(points))
    for turn in 2.4 * np.arange(rounds):
        direction = np.array([np.cos(turn), np.sin(turn)])
        along = points @ direction
        order = np.argsort(along)
        wanted = np.sort(frame @ direction)
        points[order] += np.outer(0.1 * (wanted - along[order]), direction)
    return points * size


def _frame(count: int) -> Array:
    """Points spread evenly over a square with round corners."""
    turn = np.arange(count) + 0.5
    ray = np.column_stack([np.cos(2.4 * turn), np.sin(2.4 * turn)])
    return 0.5 * np.sqrt(turn / count)[:, None] * ray / np.linalg.norm(ray, 4, axis=1, keepdims=True)


def parted(points: Array, degrees: Array) -> Array:
    """Part nodes that overlap. Past 50 nodes the well-connected are drawn larger, and get more room."""
    room = np.sqrt(np.ptp(points, axis=0).prod() / len(points))
    weights = ((degrees - degrees.min()) / max(np.ptp(degrees), 16)) ** 0.6
    weights *= 0.27 / max(np.median(weights), 0.27)
    radii = room * (
        (0.22 if len(points) < 200 else 0.15) + 0.3 * weights if len(points) > 50 else np.full(len(points), 0.3)
    )
    if len(points) > 1000:
        radii = 0.55 * np.minimum(radii, 0.3 * room)
    for _ in range(min(40, 30_000 // len(points))):
        first, second = KDTree(points).query_pairs(2 * radii.max(), output_type="ndarray").T
        apart = points[first] - points[second]
        short = (radii[first] + radii[second]) / (np.linalg.norm(apart, axis=1) + 1e-9) - 1
        push = apart * np.maximum(short, 0)[:, None] / 3
        np.add.at(points, first, push)
        np.add.at(points, second, -push)
    return points


def thinned(points: Array, rounds: int = 12) -> Array:
    """Let the nodes of a large network flow out of wherever they are far denser than on average."""
    from scipy.ndimage import gaussian_filter  # slow to import, and only for large networks

    cell = np.sqrt(np.ptp(points, axis=0).prod() / 1500)
    points = (points - points.min(axis=0)) / cell + 6
    shape = np.ceil(points.max(axis=0)).astype(int) + 6
    for shift in np.random.default_rng(0).uniform(-1.5, 1.5, (rounds, *points.shape)):
        # Counted on a finer grid and with a shaky hand, so that the cells leave no pattern.
        fine = np.ravel_multi_index((4 * points + shift).astype(int).T, 4 * shape, mode="clip")
        density = gaussian_filter(np.bincount(fine, minlength=16 * shape.prod()).reshape(4 * shape).astype(float), 2.5)
        pressure = np.log(5 + density * 16 * 1500 / len(points))
        points -= 1.2 * np.stack(np.gradient(pressure), axis=-1).reshape(-1, 2)[fine]
    return points
