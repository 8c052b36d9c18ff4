"""The network that the algorithms work on."""

import hashlib
import threading
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import networkx as nx

from netbuild.display import Displayed
from netbuild.errors import InputError
from netbuild.graph.betweenness import betweenness
from netbuild.graph.csr import Csr
from netbuild.graph.details import NO_DETAILS, Details, Edges
from netbuild.graph.eccentricity import Eccentricities
from netbuild.kernels.compiling import Array
from netbuild.progress import holding
from netbuild.wording import Caution

if TYPE_CHECKING:
    import pandas as pd


class Network(Displayed):
    """A connected, undirected graph of at least two nodes, with distances in hops. It never changes.

    Nodes are numbered in label order, so "the first node" is the lowest number. Get one from
    `netbuild.read` or `Draft.network`. Each measure is computed when first asked for, and kept.

    labels: the nodes' names, in order.
    notes: what was guessed or dropped in reading it.
    graph, details: its edges as arrays; and what `attributes` and `edges` show as tables.

    >>> import netbuild
    >>> network = netbuild.read("florentine")
    >>> network.node_count, network.radius, network.diameter
    (15, 3, 5)
    """

    def __init__(
        self, labels: Sequence[Hashable], graph: Csr, notes: Iterable[str] = (), details: Details = NO_DETAILS
    ) -> None:
        self.labels = labels
        self.graph = graph
        self.notes = tuple(notes)
        self.details = details
        self.degrees = graph.degrees()
        self.eccentricities = Eccentricities(graph)
        self._betweenness: Array | None = None
        self._betweenness_lock = threading.RLock()
        self._fingerprint = ""

    def __repr__(self) -> str:
        return f"<Network of {self.node_count:,} nodes and {self.edge_count:,} edges>"

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Network, (self.labels, self.graph, self.notes, self.details)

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
    def warnings(self) -> tuple[str, ...]:
        """Those of the `notes` that suggest that a file was misread."""
        return tuple(note for note in self.notes if isinstance(note, Caution))

    @property
    def attributes(self) -> "pd.DataFrame":
        """All that the source says about the nodes: one row a node, indexed by `labels` and in their order.

        >>> import netbuild
        >>> netbuild.read("karate").attributes.loc[33, "club"]
        'Officer'
        """
        import pandas as pd

        index = pd.Index(list(self.labels), tupleize_cols=False)
        columns = {name: values.tolist() for name, values in self.details.attributes.items()}
        for name, values in columns.items():
            # Left to itself, pandas turns whole numbers with gaps into floats.
            if set(map(type, values)) == {int, type(None)} and all(abs(value or 0) < 2**63 for value in values):
                columns[name] = pd.array(values, "Int64")
        return pd.DataFrame(columns, index)

    @cached_property
    def traits(self) -> list[str]:
        """The attributes that are worth showing beside a name: all but positions and copies of the name."""
        return self.details.traits(self.labels)

    @cached_property
    def positions(self) -> Array | None:
        """The source's x and y of each node, with y upward and NaN where it has none. None if most have none."""
        return self.details.positions()

    @property
    def edges(self) -> "pd.DataFrame":
        """One row for each pair and relation type: `source`, `target`, and `weight` and `type` if there are any.

        >>> import netbuild
        >>> netbuild.read("karate").edges.loc[0].to_dict()
        {'source': 0, 'target': 1, 'weight': 4}
        """
        import pandas as pd

        rows = [(self.labels[a], self.labels[b], weight, kind) for a, b, weight, kind in self.listed.merged.rows()]
        return pd.DataFrame(rows, columns=["source", "target", "weight", "type"]).dropna(axis=1, how="all")

    @property
    def listed(self) -> Edges:
        return self.details.edges or Edges(*self.graph.edges())

    @property
    def fingerprint(self) -> str:
        """Equal for networks with the same labels, edges and details, wherever they came from."""
        self._fingerprint = self._fingerprint or fingerprint(self.labels, self.graph, self.details)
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
        """With the nodes' attributes, and the edges' `weight` and `type`."""
        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        for name, values in self.details.attributes.items():
            known = {label: value for label, value in zip(self.labels, values, strict=True) if value is not None}
            nx.set_node_attributes(graph, known, name)
        sources, targets = self.graph.edges()
        graph.add_edges_from(zip(self.labels_of(sources), self.labels_of(targets), strict=True))
        for a, b, weight, kind in self.details.edges.pairs() if self.details.edges else ():
            known = {name: value for name, value in (("weight", weight), ("type", kind)) if value is not None}
            graph.edges[self.labels[a], self.labels[b]].update(known)
        return graph


def fingerprint(labels: Sequence[Hashable], graph: Csr, details: Details) -> str:
    digest = hashlib.sha256(ascii(list(labels)).encode())
    digest.update(graph.indptr.tobytes())
    digest.update(graph.indices.tobytes())
    digest.update(details.digest)
    return digest.hexdigest()[:32]
