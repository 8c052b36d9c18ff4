"""Where nodes are drawn. Seeded, and linear in the size of a large network."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from netbuild.graph.csr import Array, Csr, kernel
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.progress import report
from netbuild.sources.samples import figure_positions

WIDTH = 10_000
ASPECT = 1.85  # of the player's picture on a laptop
ALL_PAIRS_UP_TO = 1100  # nodes
PIVOTS = 40


class Layout(NamedTuple):
    points: Array  # one row a node, and a last one for the newcomer
    spacing: float  # the usual gap between nearest nodes


def layout(network: Network) -> Layout:
    drawing = figure_positions(network)
    if drawing:
        return framed(np.array(drawing))
    if network.is_complete and 2 < network.node_count <= 60:
        return framed(_ring(np.arange(network.node_count)))
    if network.degrees.max() <= 2:
        return framed(_chain(network))
    return framed(_landscape(_arrange(network.graph)))


def framed(points: Array, roomy: bool = False) -> Layout:
    """Scale any positions to the player's units, and find a place for the newcomer."""
    points = points - points.min(axis=0)
    points = points * WIDTH / max(points[:, 0].max(), points[:, 1].max() * ASPECT)
    tree = KDTree(points)
    spacing = float(np.quantile(tree.query(points, 2)[0][:, 1], 0.3))
    # The newcomer goes along the top, as low and as near the middle as there is room for.
    width, height = points.max(axis=0)
    if roomy or len(points) <= 12:
        return Layout(np.vstack([points, (width / 2, -1500 if height else -2500)]), spacing)
    room = np.clip(0.9 * spacing, 600, 1200)
    spots = np.array(
        [
            (width * x, y)
            for y in (0.1 * height, 0, -room / 3, -2 * room / 3, -room)
            for x in (0.5, 0.47, 0.53, 0.44, 0.56, 0.38, 0.62)
        ]
    )
    spot = spots[np.argmax(tree.query(spots)[0] >= 0.99 * room)]
    return Layout(np.vstack([points, spot]), max(spacing, 10))


def _ring(places: Array) -> Array:
    angle = 2 * np.pi * places / len(places)
    return np.column_stack([-np.cos(angle) * (1.5 if len(places) > 8 else 1), -np.sin(angle)])


def _chain(network: Network) -> Array:
    """A cycle as a ring; a path as a line, folded into rows if it is long."""
    size, graph = network.node_count, network.graph
    if network.degrees.min() == 2:
        # With node 0 taken out, the rest is a path.
        rest = graph.induced(np.arange(1, size))
        return _ring(np.append(0, 1 + distances(rest, graph.neighbours(0)[0] - 1)))
    columns = size if size <= 14 else int(np.ceil(np.sqrt(ASPECT * size)))
    row, column = np.divmod(distances(graph, int(network.degrees.argmin())), columns)
    return np.column_stack([np.where(row % 2, columns - 1 - column, column), row]).astype(float)


def _arrange(graph: Csr) -> Array:
    draw = np.random.default_rng(0)
    points = _pivot_scaling(graph) + draw.normal(0, 0.05, (graph.size, 2))
    if graph.size > ALL_PAIRS_UP_TO:
        return _sampled_forces(graph, points, draw)
    first, second = np.triu_indices(graph.size, 1)
    order = draw.permutation(len(first))
    first, second = first[order], second[order]
    hops = np.array([distances(graph, node) for node in range(graph.size)])[first, second].astype(float)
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


def _sampled_forces(graph: Csr, points: Array, draw: np.random.Generator, rounds: int = 60) -> Array:
    """Edges pull and random pairs push, which separates communities without looking at all pairs."""
    if np.ptp(points) > 60:
        return points  # a long, thin network: the sketch is already true to it
    sources, targets = graph.edges()
    # Sampling by node rather than by edge keeps hubs from crushing their neighbourhoods.
    degrees = graph.degrees()
    weight = np.cumsum(1 / np.minimum(degrees[sources], degrees[targets]))
    points *= 4 / points.std()
    for done in range(rounds):
        report("Laying out the map", done / rounds)
        pulled = draw.permutation(np.searchsorted(weight, np.sort(draw.random(4 * graph.size)) * weight[-1]))
        strangers = draw.integers(0, graph.size, (len(pulled), 2))
        _pull_and_push(points, sources[pulled], targets[pulled], strangers, 1 - done / rounds)
    # Pull the few outliers in, so that they do not shrink the picture.
    points -= np.median(points, axis=0)
    reach = np.linalg.norm(points, axis=1, keepdims=True) + 1e-9
    rim = 1.5 * np.quantile(reach, 0.95)
    return points * np.tanh(reach / rim) * rim / reach


def _landscape(points: Array) -> Array:
    """Turn the long side across, widen toward the picture's shape, and part nodes that overlap."""
    points = points - points.mean(axis=0)
    turns = np.linspace(0, np.pi, 180, endpoint=False)
    sample = points[:: 1 + len(points) // 2000]
    turn = turns[np.ptp(sample @ np.array([np.sin(turns), np.cos(turns)]), axis=0).argmin()]
    points = points @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    width, height = np.ptp(points, axis=0)
    if len(points) > 12:
        points[:, 0] *= np.clip(ASPECT * height / width, 1, 1.7)
    if len(points) <= ALL_PAIRS_UP_TO:
        gap = 0.6 * np.sqrt(np.ptp(points, axis=0).prod() / len(points))
        for _ in range(40):
            first, second = KDTree(points).query_pairs(gap, output_type="ndarray").T
            apart = points[first] - points[second]
            push = apart * (gap / (np.linalg.norm(apart, axis=1, keepdims=True) + 1e-9) - 1) / 3
            np.add.at(points, first, push)
            np.add.at(points, second, -push)
    return points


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
