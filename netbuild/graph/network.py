"""The network that the algorithms work on."""

import hashlib
import threading
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from netbuild.display import Displayed
from netbuild.errors import InputError
from netbuild.graph.betweenness import betweenness
from netbuild.graph.csr import Csr
from netbuild.graph.details import NO_DETAILS, WEIGHT, Details, Edges
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.pieces import Cutter, Pieces
from netbuild.kernels.compiling import Array
from netbuild.progress import holding
from netbuild.wording import Caution, count

if TYPE_CHECKING:
    import pandas as pd


class LeftOut(InputError):
    """Someone was named who is in the source, but in another piece than the one in use."""


class Network(Displayed):
    """Nodes and the ties between them, in one piece or in several. It never changes.

    Nodes are numbered in label order, so "the first node" is the lowest number. Get one from
    `netbuild.read` or `Draft.network`. Each measure is computed when first asked for, and kept.
    Radius, diameter, center and periphery count hops either way, and need one piece.

    labels: the nodes' names, in order.
    notes: what was guessed or dropped in reading it.
    graph, details: its edges as arrays; and what `attributes` and `edges` show as tables.
    everyone: of a piece, the labels of the whole that it was cut from.

    >>> import netbuild
    >>> network = netbuild.read("florentine")
    >>> network.node_count, network.radius, network.diameter
    (15, 3, 5)
    """

    def __init__(
        self,
        labels: Sequence[Hashable],
        graph: Csr,
        notes: Iterable[str] = (),
        details: Details = NO_DETAILS,
        everyone: Sequence[Hashable] = (),
    ) -> None:
        self.labels = labels
        self.graph = graph
        self.notes = tuple(notes)
        self.details = details
        self.degrees = graph.degrees()
        self._everyone = everyone
        self._cut: dict[int, Network] = {}
        self._eccentricities: Eccentricities | None = None
        self._eccentricities_lock = threading.Lock()
        self._betweenness: Array | None = None
        self._betweenness_lock = threading.RLock()
        self._fingerprint = ""

    def __repr__(self) -> str:
        pieces = "" if self.is_connected else f", in {len(self.piece_sizes):,} pieces"
        return f"<Network of {self.node_count:,} nodes and {self.edge_count:,} edges{pieces}>"

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Network, (self.labels, self.graph, self.notes, self.details, self._everyone)

    @property
    def node_count(self) -> int:
        return self.graph.size

    @property
    def edge_count(self) -> int:
        return self.graph.edge_count

    @cached_property
    def _pieces(self) -> Pieces:
        return Pieces(self.graph)

    @cached_property
    def _cutter(self) -> Cutter:
        return Cutter(self._pieces, self.graph, self.details)

    @property
    def is_connected(self) -> bool:
        return len(self._pieces.sizes) == 1

    @property
    def pieces(self) -> Array:
        """Each node's piece: 0 for the largest, then by falling size, and among equals by their first nodes."""
        return self._pieces.ranks

    @cached_property
    def piece_sizes(self) -> list[int]:
        return self._pieces.sizes.tolist()

    def piece_nodes(self, rank: int) -> Array:
        """The numbers, in this network, of the nodes of `piece(rank)`."""
        if not 0 <= rank < len(self.piece_sizes):
            raise InputError(f"There is no piece {rank}; they are ranked from 0 to {len(self.piece_sizes) - 1}.")
        return self._pieces.nodes(rank)

    def piece(self, rank: int = 0) -> "Network":
        """One piece as a network of its own, which may be a lone node.

        >>> import netbuild
        >>> network = netbuild.as_network(nx.Graph(["ab", "xy", "yz"]), component="all")
        >>> network.piece_sizes, network.piece(0).center, network.piece(0).left_out
        ([3, 2], ['y'], ('a', 'b'))
        """
        if self.is_connected and rank == 0:
            return self
        if rank not in self._cut:
            labels = tuple(self.labels_of(self.piece_nodes(rank).tolist()))
            graph, details = self._cutter.graph(rank), self._cutter.details(rank)
            self._cut.setdefault(rank, Network(labels, graph, self.notes, details, self.labels))
        return self._cut[rank]

    def require_one_piece(self, what: str) -> None:
        """`what` begins the message, as in "The goal “center”"."""
        if not self.is_connected:
            raise InputError(
                f"{what} needs a network in one piece, and this one has {len(self.piece_sizes):,} pieces. Choose one: "
                f"component=1 (--component 1) is the largest, with {self.piece_sizes[0]:,} of "
                f"{count(self.node_count, 'person')}."
            )

    @cached_property
    def left_out(self) -> tuple[Hashable, ...]:
        """The labels of those in the source's other pieces."""
        return tuple(label for label in self._everyone if label not in self._numbers)

    @cached_property
    def _names_left_out(self) -> frozenset[str]:
        return frozenset(map(str, self.left_out))

    def refuse_left_out(self, name: object) -> None:
        """Raises LeftOut if that is why the network has nobody of this name."""
        if str(name) in self._names_left_out:
            raise LeftOut(
                f"“{name}” is in another piece of the network, which was left out. "
                'To include everyone, use component="all" (--component all).'
            )

    @property
    def eccentricities(self) -> Eccentricities:
        with self._eccentricities_lock:
            if self._eccentricities is None:
                self.require_one_piece("Measuring the radius, diameter, center or periphery")
                self._eccentricities = Eccentricities(self.graph)
            return self._eccentricities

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
        """The attributes that are worth showing beside a name: all but positions, and ids and names that repeat it."""
        return [name for name in self.details.traits(self.labels) if not self.details.repeats_names(name, self.labels)]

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

        rows = [(self.labels[a], self.labels[b], weight, kind) for a, b, weight, kind, _ in self.listed.merged.rows()]
        return pd.DataFrame(rows, columns=["source", "target", "weight", "type"]).dropna(axis=1, how="all")

    @property
    def listed(self) -> Edges:
        """Every row that is a tie, as the source lists it: by node number, with its direction and its repeats."""
        return self.details.edges or Edges(*self.graph.edges())

    @cached_property
    def has_weights(self) -> bool:
        """Whether some row has a weight other than 1."""
        edges = self.details.edges
        return (
            edges is not None and edges.weights is not None and bool((np.nan_to_num(edges.weights, nan=1) != 1).any())
        )

    @property
    def has_repeats(self) -> bool:
        """Whether some pair has several rows, either way round."""
        return len(self.details.edges or ()) > self.edge_count

    @property
    def has_direction(self) -> bool:
        """Whether some row runs one way. A table's rows do, unless it calls them undirected."""
        return self.details.edges is not None and self.details.edges.one_way is not None

    @property
    def type_names(self) -> tuple[str, ...]:
        return self.details.edges.used_names if self.details.edges else ()

    @property
    def weight_name(self) -> str:
        """The source's own word for the weights, such as "mins"."""
        return self.details.edges.weight_name if self.details.edges else WEIGHT

    def rejections(self, label: Hashable) -> list[Hashable]:
        """Whom this person rejects, by a negative weight or sign or a relation such as dislike. Those are no ties.

        >>> import netbuild
        >>> signed = nx.DiGraph([("Ann", "Bo"), ("Bo", "Cy"), ("Ann", "Cy", {"weight": -1})])
        >>> netbuild.as_network(signed).rejections("Ann")
        ['Cy']
        """
        node, rows = self.number_of(label), self.details.rejections
        if not rows:
            return []
        either_way = rows.sources[(rows.targets == node) & ~rows.filled("one_way")]
        return self.labels_of(np.union1d(rows.targets[rows.sources == node], either_way).tolist())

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
            self.refuse_left_out(label)
            raise InputError(f"The network has no node {label!r}.")
        return self._numbers[label]

    def to_networkx(self) -> nx.Graph:
        """Undirected, with the nodes' attributes, and the edges' `weight` and `type`."""
        graph = nx.Graph()
        graph.add_nodes_from(self.labels)
        for name, values in self.details.attributes.items():
            known = {label: value for label, value in zip(self.labels, values, strict=True) if value is not None}
            nx.set_node_attributes(graph, known, name)
        sources, targets = self.graph.edges()
        graph.add_edges_from(zip(self.labels_of(sources), self.labels_of(targets), strict=True))
        edges = self.details.edges
        has_values = edges and (edges.weights is not None or edges.types is not None)
        for a, b, weight, kind, _ in edges.merged.pairs() if edges and has_values else ():
            known = {name: value for name, value in (("weight", weight), ("type", kind)) if value is not None}
            graph.edges[self.labels[a], self.labels[b]].update(known)
        return graph


def fingerprint(labels: Sequence[Hashable], graph: Csr, details: Details) -> str:
    digest = hashlib.sha256(ascii(list(labels)).encode())
    digest.update(graph.indptr.tobytes())
    digest.update(graph.indices.tobytes())
    digest.update(details.digest)
    return digest.hexdigest()[:32]
