"""The network that the algorithms work on."""

import hashlib
import threading
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

import networkx as nx

from netbuild.errors import InputError
from netbuild.graph.betweenness import betweenness
from netbuild.graph.csr import Array, Csr
from netbuild.graph.eccentricity import Eccentricities
from netbuild.progress import holding


class Network:
    """A connected, undirected, unweighted graph of at least two nodes. It never changes.

    Nodes are numbered in label order, so "the first node" is the lowest number. Get one from
    `netbuild.read` or `Draft.network`. Each measure is computed when first asked for, and kept.
    """

    def __init__(self, labels: Sequence[Hashable], graph: Csr, notes: Iterable[str] = ()) -> None:
        self.labels = labels
        self.graph = graph
        self.notes = tuple(notes)
        self.degrees = graph.degrees()
        self.eccentricities = Eccentricities(graph)
        self._betweenness: Array | None = None
        self._betweenness_lock = threading.RLock()
        self._fingerprint = ""

    def __repr__(self) -> str:
        return f"<Network of {self.node_count:,} nodes and {self.edge_count:,} edges>"

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Network, (self.labels, self.graph, self.notes)

    @property
    def node_count(self) -> int:
        return self.graph.size

    @property
    def edge_count(self) -> int:
        return self.graph.edge_count

    @property
    def radius(self) -> int:
        return self.eccentricities.radius()

    @property
    def diameter(self) -> int:
        return self.eccentricities.diameter()

    @property
    def center(self) -> list[Hashable]:
        return self.labels_of(self.eccentricities.center())

    @property
    def periphery(self) -> list[Hashable]:
        return self.labels_of(self.eccentricities.periphery())

    @property
    def is_complete(self) -> bool:
        return 2 * self.edge_count == self.node_count * (self.node_count - 1)

    @property
    def betweenness(self) -> Array:
        with holding(self._betweenness_lock):
            if self._betweenness is None:
                self._betweenness = betweenness(self.graph)
            return self._betweenness

    @property
    def fingerprint(self) -> str:
        """Equal for networks with the same labels and edges, wherever they came from."""
        self._fingerprint = self._fingerprint or fingerprint(self.labels, self.graph)
        return self._fingerprint

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def name(self, node: int) -> str:
        return str(self.labels[node])

    def names(self, nodes: Iterable[int]) -> list[str]:
        return [self.name(node) for node in nodes]

    def labels_of(self, nodes: Iterable[int]) -> list[Hashable]:
        return [self.labels[node] for node in nodes]

    def number_of(self, label: Hashable) -> int:
        if label not in self._numbers:
            raise InputError(f"The network has no node {label!r}.")
        return self._numbers[label]

    def to_networkx(self) -> nx.Graph:
        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        sources, targets = self.graph.edges()
        graph.add_edges_from(zip(self.labels_of(sources), self.labels_of(targets), strict=True))
        return graph


def fingerprint(labels: Sequence[Hashable], graph: Csr) -> str:
    digest = hashlib.sha256(ascii(list(labels)).encode())
    digest.update(graph.indptr.tobytes())
    digest.update(graph.indices.tobytes())
    return digest.hexdigest()[:32]
