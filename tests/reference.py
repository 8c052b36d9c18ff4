"""The algorithms once more, in plain NetworkX and brute force. It shares no code with netbuild."""

import random
from functools import cache
from itertools import combinations, islice

import networkx as nx
import numpy as np

NEWCOMER = "the newcomer"
HEURISTICS = ("max", "btw", "ml", "s-max", "s-btw", "s-ml", "center", "imp-center")


@cache
def atlas():
    """All connected graphs of 2 to 7 nodes."""
    return [graph for graph in nx.graph_atlas_g() if len(graph) >= 2 and nx.is_connected(graph)]


def random_graphs(count, least, most, seed=0):
    draw = random.Random(seed)
    models = [
        lambda n: nx.barabasi_albert_graph(n, draw.choice([1, 2, 3]), draw),
        lambda n: nx.newman_watts_strogatz_graph(n, draw.choice([2, 4]), 0.15, draw),
        lambda n: nx.random_labeled_tree(n, seed=draw),
        lambda n: nx.gnp_random_graph(n, 3.5 / n, draw),
        lambda n: nx.random_regular_graph(3, n - n % 2, draw),
        lambda n: nx.random_geometric_graph(n, (2.5 / n) ** 0.5, seed=draw),
    ]
    for place in range(count):
        graph = models[place % len(models)](draw.randint(least, most))
        yield nx.convert_node_labels_to_integers(graph.subgraph(max(nx.connected_components(graph), key=len)))


def order(node):
    return (0, node, "") if isinstance(node, int) else (1, 0, str(node))


def first_best(nodes, score):
    top = max(map(score, nodes))
    return min((node for node in nodes if score(node) >= top - 1e-9 * abs(top)), key=order)


def within(graph, node, hops):
    return set(nx.single_source_shortest_path_length(graph, node, hops))


def walk(graph, start, moves):
    before, here = None, start
    for _ in range(moves):
        onward = [node for node in graph[here] if node != before]
        if not onward:
            break
        before, here = here, first_best(onward, graph.degree)
    return here


def heuristic(graph, key, eccentricity=None):
    eccentricity = eccentricity or nx.eccentricity(graph)
    radius = min(eccentricity.values())
    hub = first_best([node for node in graph if eccentricity[node] == radius], lambda node: -graph.degree(node))
    queue = sorted(graph[hub], key=order)
    if key == "center":
        return queue
    queue.sort(key=lambda node: -graph.degree(node))
    scores = nx.betweenness_centrality(graph, normalized=False) if key == "s-btw" else None
    uncovered, ties = set(graph), []
    while uncovered:
        where = graph.subgraph(uncovered).copy() if key in ("max", "btw", "ml") else graph
        if key.endswith("max"):
            pick = first_best(uncovered, where.degree)
        elif key.endswith("btw"):
            pick = first_best(uncovered, (scores or nx.betweenness_centrality(where, normalized=False)).get)
        elif key.endswith("ml"):
            pick = walk(where, first_best(uncovered, lambda node, where=where: -where.degree(node)), radius - 1)
        else:
            pieces = nx.connected_components(graph.subgraph(uncovered))
            piece = min(pieces, key=lambda nodes: (-len(nodes), min(map(order, nodes))))
            inner = eccentricity if len(piece) == len(graph) else nx.eccentricity(graph.subgraph(piece).copy())
            if min(inner.values()) < radius or not queue:
                pick = first_best(piece, lambda node, inner=inner: -inner[node])
            else:
                pick = queue.pop(0)
        if pick not in ties:
            ties.append(pick)
        uncovered -= within(where, pick, radius - 1)
    return ties


def joined(graph, ties):
    whole = nx.Graph(graph)
    whole.add_edges_from((NEWCOMER, tie) for tie in ties)
    return whole


def verdict(graph, ties, before=None):
    before, after = before or nx.eccentricity(graph), nx.eccentricity(joined(graph, ties))
    center = [node for node in after if after[node] == min(after.values())]
    return {
        "covers": after[NEWCOMER] <= min(before.values()),
        "in_center": NEWCOMER in center,
        "newcomer_eccentricity": after[NEWCOMER],
        "radius_before": min(before.values()),
        "radius_after": min(after.values()),
        "diameter_before": max(before.values()),
        "diameter_after": max(after.values()),
        "more_central": None if NEWCOMER in center else min(center, key=order),
    }


def fewest(graph, goal, delta=None, most=None):
    """The size of the smallest set that meets the goal, by trying all sets; None if it is above `most`."""
    distance = nx.floyd_warshall_numpy(graph, weight=None).astype(np.int16)
    radius = distance.max(axis=1).min()
    for size in range(1, (most or len(graph)) + 1):
        sets = combinations(range(len(graph)), size)
        while batch := list(islice(sets, 2000)):
            to_newcomer = distance[np.array(batch)].min(axis=1) + 1  # one row a set
            far = to_newcomer.max(axis=1)
            if goal == "cover":
                met = far <= radius
            else:
                through = to_newcomer[:, :, None] + to_newcomer[:, None, :]
                members = np.maximum(np.minimum(distance, through).max(axis=2), to_newcomer)
                met = far <= members.min(axis=1) if goal == "center" else members.max(axis=1) <= delta
            if met.any():
                return size
    return None
