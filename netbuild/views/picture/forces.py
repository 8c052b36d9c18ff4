"""Arranging a connected graph by forces. Seeded, and linear in the size of a large one."""

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.search import distances
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import report

ALL_PAIRS_UP_TO = 1100  # nodes
PIVOTS = 40
BETWEEN_COMMUNITIES = 2.0  # hops


def arrange(graph: Csr, groups: Array) -> Array:
    """One row a node. Nodes of different `groups` are kept further apart."""
    draw = np.random.default_rng(0)
    points = _pivot_scaling(graph) + draw.normal(0, 0.05, (graph.size, 2))
    if graph.size > ALL_PAIRS_UP_TO:
        return _sampled_forces(graph, groups, points, draw)
    first, second = np.triu_indices(graph.size, 1)
    order = draw.permutation(len(first))
    first, second = first[order], second[order]
    hops = np.array([distances(graph, node) for node in range(graph.size)])[first, second].astype(float)
    if groups.any():
        gap = BETWEEN_COMMUNITIES * min(graph.size / 100, 1)  # a small network has large nodes, and no room to spare
        hops = hops**0.85 + gap * (groups[first] != groups[second])
    for rate in np.geomspace(max(hops.max() ** 2 / 4, 1), 0.02, 60 if graph.size < 300 else 20):
        _reduce_stress(points, first, second, hops, rate)
    return points


def _pivot_scaling(graph: Csr) -> Array:
    """A first sketch from the distances to a few far-flung nodes (Brandes and Pich's PivotMDS)."""
    rows = [distances(graph, 0)]
    nearest = rows[0]
    for _ in range(min(PIVOTS, graph.size) - 1):
        rows.append(distances(graph, int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    squares = np.array(rows, dtype=float).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares @ np.linalg.eigh(squares.T @ squares)[1][:, :-3:-1]
    points *= np.where(points[0] > 0, -1, 1)  # an eigenvector's sign is arbitrary
    return points * max(row.max() for row in rows) / max(np.ptp(points), 1e-9)


def _sampled_forces(graph: Csr, groups: Array, points: Array, draw: np.random.Generator) -> Array:
    """Edges pull and random pairs push, which separates communities without looking at all pairs."""
    if np.ptp(points) > 60:
        return points  # a long, thin network: the sketch is already true to it
    sources, targets = graph.edges()
    # Sampling by node rather than by edge keeps hubs from crushing their neighbourhoods.
    degrees = graph.degrees()
    inside = groups[sources] == groups[targets]
    weight = np.cumsum(np.where(inside, 1, 0.15) / np.minimum(degrees[sources], degrees[targets]))
    # Each community starts together, around its middle in the sketch.
    middles = np.column_stack([np.bincount(groups, axis) for axis in points.T]) / np.bincount(groups)[:, None]
    points = 0.75 * middles[groups] + 0.25 * points
    points *= 4 / points.std()
    rounds = int(np.clip(800_000 / graph.size, 36, 160))
    pool = draw.permutation(np.searchsorted(weight, np.sort(draw.random(20 * graph.size)) * weight[-1]))
    sources, targets = sources[pool], targets[pool]
    for done in range(rounds):
        report("Laying out the picture", done / rounds)
        pulled = slice(first := draw.integers(16 * graph.size), first + 4 * graph.size)
        strangers = draw.integers(0, graph.size, (4 * graph.size, 2))
        _pull_and_push(points, sources[pulled], targets[pulled], strangers, 1 - done / rounds)
    # Pull the few outliers in, so that they do not shrink the picture.
    points -= np.median(points, axis=0)
    reach = np.linalg.norm(points, axis=1, keepdims=True) + 1e-9
    rim = 1.5 * np.quantile(reach, 0.95)
    return points * np.tanh(reach / rim) * rim / reach


@kernel
def _reduce_stress(points: Array, first: Array, second: Array, hops: Array, rate: float) -> None:
    """Move each pair toward its distance in hops (Zheng, Pawar and Goodman's stochastic descent)."""
    for pair in range(len(hops)):
        a, b = first[pair], second[pair]
        across, down = points[a, 0] - points[b, 0], points[a, 1] - points[b, 1]
        length = np.sqrt(across * across + down * down) + 1e-9
        share = min(rate / hops[pair] ** 2, 1.0) * (length - hops[pair]) / (2 * length)
        points[a, 0] -= share * across
        points[a, 1] -= share * down
        points[b, 0] += share * across
        points[b, 1] += share * down


@kernel
def _pull_and_push(points: Array, sources: Array, targets: Array, strangers: Array, rate: float) -> None:
    for edge in range(len(sources)):
        a, b = sources[edge], targets[edge]
        across, down = points[a, 0] - points[b, 0], points[a, 1] - points[b, 1]
        square = across * across + down * down
        share = 0.5 * rate * square / (1 + square) / (1 + np.sqrt(square) / 3)
        points[a, 0] -= share * across
        points[a, 1] -= share * down
        points[b, 0] += share * across
        points[b, 1] += share * down
        for side in range(2):
            node, other = b if side else a, strangers[edge, side]
            across, down = points[node, 0] - points[other, 0], points[node, 1] - points[other, 1]
            share = 4 * rate / (1 + across * across + down * down)
            points[node, 0] += share * across
            points[node, 1] += share * down
