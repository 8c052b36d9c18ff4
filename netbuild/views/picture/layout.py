"""Where nodes are drawn: where the source puts them, or arranged to fill the frame. y grows downward."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from netbuild.graph.communities import communities
from netbuild.graph.csr import Csr
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED, distances
from netbuild.kernels.compiling import Array
from netbuild.sources.samples import figure_positions
from netbuild.views.picture import filling, packing
from netbuild.views.picture.forces import ALL_PAIRS_UP_TO, arrange

WIDTH = 10_000
ASPECT = 1.85  # of the player's picture on a laptop
PIECE_GAP = 0.8  # where a person in a small piece has an area of about 1
ARRANGING_SECONDS = 3.0  # by a forecast; the small pieces for which that does not last are drawn as rings


class Layout(NamedTuple):
    points: Array  # one row a node, and a last one for the newcomer
    spacing: float  # the usual gap between nearest nodes


def layout(network: Network, groups: Array | None = None) -> Layout:
    """`groups` are the network's communities, if they are at hand."""
    drawing = figure_positions(network)
    if drawing:
        return framed(np.array(drawing))
    return framed(_arranged(network.graph, groups, ASPECT) if network.is_connected else _in_pieces(network, groups))


def given_layout(network: Network) -> Layout | None:
    """The source's own positions, if it has any."""
    if network.positions is None:
        return None
    points = network.positions * (1, -1)
    # Whoever has no position joins the nearest node that has one.
    hops = distances(network.graph, np.flatnonzero(~np.isnan(points[:, 0])))
    for node in np.argsort(hops)[np.count_nonzero(hops == 0) : np.count_nonzero(hops < UNREACHED)]:
        around = network.graph.neighbours(node)
        points[node] = points[around[hops[around].argmin()]]
    if len(adrift := np.flatnonzero(hops == UNREACHED)):
        placed, adrift = points[hops < UNREACHED], adrift[np.argsort(network.pieces[adrift], kind="stable")]
        pitch = 0.6 * np.ptp(placed, axis=0).max() / np.sqrt(ASPECT * len(placed))
        points[adrift] = packing.rows_below(placed, len(adrift), pitch, 1)
    if len(points) > 500 and not is_map(network):
        # A few far outliers are drawn nearer, so that they do not shrink the rest.
        low, high = np.quantile(points, [0.1, 0.9], axis=0)
        bulk = (high - low).mean() or np.ptp(points)
        core = np.clip(points, low - 0.35 * bulk, high + 0.35 * bulk)
        points = core + 0.07 * bulk * np.arcsinh((points - core) / (0.07 * bulk))
    points = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
    # Those who share a spot, such as a city, wind around it like a sunflower's seeds.
    spot = np.unique(points, axis=0, return_inverse=True)[1].ravel()
    order = np.argsort(spot, kind="stable")
    turn = np.arange(len(points)) - np.searchsorted(spot[order], spot[order])
    room = 1 / np.sqrt(ASPECT * len(points))
    points[order] += (0.15 * room * np.sqrt(turn) * np.array([np.cos(2.4 * turn), np.sin(2.4 * turn)])).T
    places = framed(points)
    return places._replace(spacing=max(places.spacing, 0.3 * room * WIDTH))


def is_map(network: Network) -> bool:
    """Whether the positions are longitude and latitude."""
    return any(axis.casefold().startswith("lat") for axis in network.details.axes)


def is_scatter(network: Network, places: Layout) -> bool:
    """Whether neighbours are no nearer than strangers, as in a file that Gephi saved before any layout was run."""
    if network.edge_count < 300 or is_map(network):
        return False
    sources, targets = network.graph.edges()
    strangers = np.random.default_rng(0).permutation(np.append(sources, targets))[: len(sources)]
    tied, untied = (
        np.linalg.norm(places.points[sources] - places.points[ends], axis=1) for ends in (targets, strangers)
    )
    return bool(tied.mean() > 0.96 * untied.mean())


def side_by_side(network: Network, sides: Array, groups: Array) -> Layout:
    """Side 0 on the left and side 1 on the right, each arranged on its own. Each must be connected."""
    members = [np.flatnonzero(sides == side) for side in (0, 1)]
    share = float(np.clip(len(members[0]) ** 0.5 / sum(len(nodes) ** 0.5 for nodes in members), 0.3, 0.7))
    points = np.zeros((network.node_count, 2))
    for nodes, width, middle in zip(members, (share, 1 - share), (share / 2, 0.68 + share / 2), strict=True):
        part = _arranged(network.graph.induced(nodes), groups[nodes], 1) if len(nodes) > 1 else np.zeros((1, 2))
        part -= (part.min(axis=0) + part.max(axis=0)) / 2
        scales = np.array([width, 1.18 / ASPECT]) / np.maximum(np.ptp(part, axis=0), 1e-9)
        points[nodes] = part * np.minimum(scales, 1.5 * scales.min()) + (middle, 0)
    return framed(points)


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
    across = (0.5, 0.47, 0.53, 0.44, 0.56, 0.38, 0.62)
    spots = np.array([(width * x, y) for y in (0.1 * height, 0, -room / 3, -2 * room / 3, -room) for x in across])
    spot = spots[np.argmax(tree.query(spots)[0] >= 0.99 * room)]
    return Layout(np.vstack([points, spot]), max(spacing, 10))


def _in_pieces(network: Network, groups: Array | None) -> Array:
    """The largest piece in the middle, the others around it by falling size, and those without a tie below."""
    sizes, lone = np.array(network.piece_sizes), network.degrees == 0
    sizes = sizes[sizes > 1]
    points = np.zeros((network.node_count, 2))
    if len(sizes):
        # A piece that stands out gets more room for each person, since that is where most ties run.
        roomier = min(sizes[0] / sizes[:2].min(), 2.5) if network.node_count > 50 else 1
        areas = np.append(roomier * sizes[0], sizes[1:])
        extents, pieces = 0.8 * np.sqrt(areas) - 0.5, network.pieces[~lone]
        shapes = _shapes(network, groups, ASPECT if sizes[0] > 0.7 * sizes.sum() else 1.3)
        middle = np.ptp(shapes[network.pieces == 0], axis=0)
        extents[0] /= np.sqrt(max(middle.prod(), 0.25))
        aspect = ASPECT * (1 + lone.sum() / areas.sum())
        centers = packing.around(middle * extents[0] + 2 * PIECE_GAP, extents[1:] + PIECE_GAP, aspect)
        points[~lone] = shapes[~lone] * extents[pieces, None] + np.vstack([(0, 0), centers])[pieces]
    if lone.any():
        points[lone] = packing.rows_below(points[~lone], int(lone.sum()), PIECE_GAP, ASPECT)
    return points


def _shapes(network: Network, groups: Array | None, aspect: float) -> Array:
    """Each piece on its own, around the origin, with a longer side of 1. Only the largest has the `aspect`."""
    points, order = np.zeros((network.node_count, 2)), np.argsort(network.pieces, kind="stable")
    points[order] = packing.rings(network.pieces[order])
    seconds = 0.0
    for rank, size in enumerate(network.piece_sizes):
        if size <= 3 or (seconds > ARRANGING_SECONDS and size <= ALL_PAIRS_UP_TO):
            break
        nodes, graph = network.piece_nodes(rank), network.piece(rank).graph
        own = None if groups is None else np.unique(groups[nodes], return_inverse=True)[1]
        part = _arranged(graph, own, 1 if rank else aspect)
        points[nodes] = (part - (part.min(axis=0) + part.max(axis=0)) / 2) / np.ptp(part, axis=0).max()
        seconds += 0.006 + 2e-7 * min(size, ALL_PAIRS_UP_TO) ** 2
    return points


def _arranged(graph: Csr, groups: Array | None, aspect: float) -> Array:
    most = graph.degrees().max()
    if graph.degrees().min() == graph.size - 1 and 2 < graph.size <= 60:
        return _ring(np.arange(graph.size))
    if most <= 2:
        return _chain(graph, aspect)
    if graph.size <= 30 or most <= 4:
        groups = np.zeros(graph.size, int)  # a lattice has no communities but those that a method imposes on it
    points = filling.turned(arrange(graph, communities(graph) if groups is None else groups), aspect)
    if graph.size > 50 and most > 4:
        points = filling.evened(points)
    if graph.size > ALL_PAIRS_UP_TO and most > 4:
        points = filling.thinned(points)
    return filling.parted(points, graph.degrees())


def _ring(places: Array) -> Array:
    angle = 2 * np.pi * places / len(places)
    return np.column_stack([-np.cos(angle) * (1.5 if len(places) > 8 else 1), -np.sin(angle)])


def _chain(graph: Csr, aspect: float) -> Array:
    """A cycle as a ring; a path as a line, folded into rows if it is long."""
    size, degrees = graph.size, graph.degrees()
    if degrees.min() == 2:
        # With node 0 taken out, the rest is a path.
        rest = graph.induced(np.arange(1, size))
        return _ring(np.append(0, 1 + distances(rest, graph.neighbours(0)[0] - 1)))
    columns = size if size <= 14 and aspect > 1 else int(np.ceil(np.sqrt(aspect * size)))
    row, column = np.divmod(distances(graph, int(degrees.argmin())), columns)
    return np.column_stack([np.where(row % 2, columns - 1 - column, column), row]).astype(float)
