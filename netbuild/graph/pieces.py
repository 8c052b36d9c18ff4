"""The connected pieces of a graph, ranked from the largest. Among equals, the one with the first node comes first."""

from functools import cached_property

import numpy as np

from netbuild.graph.csr import Csr
from netbuild.graph.details import Details, Edges
from netbuild.kernels.compiling import Array


class Pieces:
    """`ranks` has one entry a node, and `sizes` one a piece."""

    def __init__(self, graph: Csr) -> None:
        component = graph.components()
        sizes = np.bincount(component)
        by_size = np.argsort(-sizes, kind="stable")
        rank = np.empty(len(sizes), np.int32)
        rank[by_size] = np.arange(len(sizes))
        self.ranks, self.sizes = rank[component], sizes[by_size]

    def nodes(self, rank: int) -> Array:
        order, starts = self._grouped
        return order[starts[rank] : starts[rank + 1]]

    @cached_property
    def _grouped(self) -> tuple[Array, Array]:
        return _grouped(self.ranks, len(self.sizes))


class Cutter:
    """A graph sorted by piece once, so that cutting one out takes time for that piece alone."""

    def __init__(self, pieces: Pieces, graph: Csr, details: Details) -> None:
        self._pieces, self._details = pieces, details
        order, self._starts = pieces._grouped
        self._graph = graph.induced(order)
        self._places = np.empty(graph.size, np.uint32)
        self._places[order] = np.arange(graph.size) - self._starts[pieces.ranks[order]]
        self._rows: dict[Edges, tuple[Array, Array]] = {}

    def graph(self, rank: int) -> Csr:
        first, last = self._starts[rank : rank + 2].tolist()
        indptr = self._graph.indptr[first : last + 1]
        return Csr(indptr - indptr[0], self._graph.indices[indptr[0] : indptr[-1]] - np.uint32(first))

    def details(self, rank: int) -> Details:
        return self._details.cut(self._pieces.nodes(rank), lambda edges: self._within(edges, rank))

    def _within(self, edges: Edges, rank: int) -> Edges:
        if edges not in self._rows:
            ranks, across = self._pieces.ranks, len(self._pieces.sizes)
            keys = np.where(ranks[edges.sources] == ranks[edges.targets], ranks[edges.sources], across)
            self._rows[edges] = _grouped(keys, across)
        order, starts = self._rows[edges]
        return edges.only(order[starts[rank] : starts[rank + 1]]).renumbered(self._places)


def _grouped(keys: Array, groups: int) -> tuple[Array, Array]:
    """The places in the order of their keys, and where each key's begin."""
    return np.argsort(keys, kind="stable"), np.append(0, np.cumsum(np.bincount(keys, minlength=groups)))
