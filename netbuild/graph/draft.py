"""A graph as it was read or edited, before one component is chosen to work on."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from netbuild.errors import InputError
from netbuild.graph.csr import Array, Csr, node_array
from netbuild.graph.network import Network, fingerprint
from netbuild.limits import check_size
from netbuild.wording import count


def label_order(label: Hashable) -> tuple[int, int, str]:
    """Integers first, by value; then the others, by text."""
    if isinstance(label, int | np.integer) and not isinstance(label, bool):
        return 0, int(label), ""
    return 1, 0, str(label)


@dataclass(frozen=True, eq=False)
class Draft:
    """A simple undirected graph with its nodes in label order. It may be empty, or in several pieces."""

    labels: Sequence[Hashable]
    graph: Csr
    notes: tuple[str, ...] = ()

    @classmethod
    def from_edges(
        cls, labels: Sequence[Hashable], sources: ArrayLike, targets: ArrayLike, notes: Iterable[str] = ()
    ) -> "Draft":
        """`sources` and `targets` are places in `labels`, which are distinct and in any order.

        Loops and repeats are dropped, and counted in the notes.
        """
        starts, ends = node_array(sources), node_array(targets)
        check_size(nodes=len(labels))
        if not isinstance(labels, range):
            plain = len(kinds := set(map(type, labels))) == 1 and kinds <= {int, str}
            keys: Sequence[Any] = labels if plain else list(map(label_order, labels))
            order = sorted(range(len(labels)), key=keys.__getitem__)
            number = np.empty(len(labels), np.uint32)
            number[order] = np.arange(len(labels))
            labels, starts, ends = tuple(labels[place] for place in order), number[starts], number[ends]
        graph = Csr.from_edges(len(labels), starts, ends)
        check_size(edges=graph.edge_count)
        loops = int((starts == ends).sum())
        repeats = len(starts) - loops - graph.edge_count
        notes = list(notes)
        if loops:
            notes.append(f"Dropped {count(loops, 'loop')} (a node tied to itself).")
        if repeats:
            notes.append(f"Dropped {count(repeats, 'repeated edge')} (the same pair, in either direction).")
        return cls(labels, graph, tuple(notes))

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> "Draft":
        """Keeps the graph's own node objects as labels."""
        labels = list(graph)
        place = {label: number for number, label in enumerate(labels)}
        ends = np.fromiter((place[end] for edge in graph.edges() for end in edge), np.uint32)
        notes = []
        if graph.is_directed():
            notes.append(f"Dropped the direction of {count(len(ends) // 2, 'edge')}.")
        if weighted := sum(weight is not None for *_, weight in graph.edges(data="weight")):
            notes.append(f"Dropped the weights of {count(weighted, 'edge')}.")
        return cls.from_edges(labels, ends[0::2], ends[1::2], notes)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.labels, self.graph)

    @cached_property
    def _component_ranks(self) -> Array:
        component = self.graph.components()
        by_size = np.argsort(-np.bincount(component), kind="stable")
        return np.argsort(by_size)[component]

    @property
    def component_sizes(self) -> list[int]:
        """Largest first; among equals, the one with the first node."""
        return np.bincount(self._component_ranks).tolist()

    def component_of(self, node: int) -> int:
        return int(self._component_ranks[node])

    def component_nodes(self, component: int) -> Array:
        return np.flatnonzero(self._component_ranks == component)

    def network(self, component: int = 0) -> Network:
        """One component, counted from the largest, as a Network."""
        sizes = self.component_sizes
        if self.graph.size < 2:
            raise InputError(f"The network has {count(self.graph.size, 'node')}; at least 2 are needed.")
        if not self.graph.edge_count:
            raise InputError(f"The network has {count(self.graph.size, 'node')} but no edges between them.")
        if not 0 <= component < len(sizes) or sizes[component] < 2:
            usable = sum(size > 1 for size in sizes)
            raise InputError(f"Component {component + 1} cannot be used; choose from 1 to {usable}.")
        if len(sizes) == 1:
            return Network(self.labels, self.graph, self.notes)
        nodes = self.component_nodes(component)
        graph = self.graph.induced(nodes)
        note = (
            f"Kept {f'component {component + 1}' if component else 'the largest component'}; dropped "
            f"{count(len(sizes) - 1, 'other' if component else 'smaller component')} with "
            f"{count(self.graph.size - graph.size, 'node')} and "
            f"{count(self.graph.edge_count - graph.edge_count, 'edge')}."
        )
        return Network(tuple(self.labels[node] for node in nodes.tolist()), graph, (*self.notes, note))
