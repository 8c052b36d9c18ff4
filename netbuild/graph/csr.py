"""The one inner form of a graph: compressed sparse rows, with each row's neighbours in order."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.kernels.bits import signed
from netbuild.kernels.compiling import Array, kernel


def node_array(nodes: ArrayLike) -> Array:
    """Node numbers in the one type for which the kernels are compiled."""
    return np.array(nodes, dtype=np.uint32, ndmin=1)


class Csr(NamedTuple):
    """Both arrays are unsigned, which spares the kernels a test for negative indices."""

    indptr: Array
    indices: Array

    @classmethod
    def from_edges(cls, size: int, sources: ArrayLike, targets: ArrayLike) -> "Csr":
        """The simple undirected graph of these pairs: loops and repeats are left out."""
        return cls(*_from_edges(size, node_array(sources), node_array(targets)))

    @property
    def size(self) -> int:
        return len(self.indptr) - 1

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    def degrees(self) -> Array:
        return np.diff(self.indptr).astype(np.int32)

    def neighbours(self, node: int) -> Array:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def edges(self) -> tuple[Array, Array]:
        """Each edge once, lower end first, in order."""
        sources = np.repeat(np.arange(self.size, dtype=np.uint32), self.degrees())
        upward = sources < self.indices
        return sources[upward], self.indices[upward]

    def slots(self, sources: ArrayLike, targets: ArrayLike) -> Array:
        """Where in `indices` each of these edges stands, in its source's row."""
        return _slots(*self, node_array(sources), node_array(targets))

    def mirrors(self) -> Array:
        """For each slot, that of the same edge in the other end's row."""
        return _mirrors(*self)

    def induced(self, nodes: ArrayLike) -> "Csr":
        """The subgraph on `nodes`, numbered by their place in that list."""
        return Csr(*_induced(*self, node_array(nodes)))

    def joined(self, ties: ArrayLike) -> "Csr":
        """G⊕u: this graph and one more node, the last, adjacent to `ties`."""
        tied = np.unique(node_array(ties))
        grown = np.zeros(self.size + 2, dtype=np.uint32)
        grown[tied + 1] = 1
        grown[-1] = len(tied)
        indptr = np.append(self.indptr, self.indptr[-1]) + np.cumsum(grown, dtype=np.uint32)
        members = np.insert(self.indices, self.indptr[tied + 1].astype(np.int64), self.size)
        return Csr(indptr, np.concatenate([members, tied]))

    def components(self) -> Array:
        """Each node's component, numbered in the order of their first nodes."""
        return _components(*self)


@kernel
def _from_edges(size: int, sources: Array, targets: Array) -> tuple[Array, Array]:
    start = np.zeros(size + 1, np.uint32)
    for edge in range(len(sources)):
        start[sources[edge] + 1] += 1
        start[targets[edge] + 1] += 1
    for node in range(size):
        start[node + 1] += start[node]
    unsorted = np.empty(start[size], np.uint32)
    end = start.copy()
    for edge in range(len(sources)):
        a, b = sources[edge], targets[edge]
        unsorted[end[a]] = b
        end[a] += 1
        unsorted[end[b]] = a
        end[b] += 1
    # Transposing a symmetric matrix sorts its rows, and puts repeats side by side.
    rows = np.empty(start[size], np.uint32)
    end = start.copy()
    for node in range(size):
        for slot in range(start[node], start[node + 1]):
            other = unsorted[slot]
            if other != node and (end[other] == start[other] or rows[end[other] - 1] != node):
                rows[end[other]] = node
                end[other] += 1
    indptr = np.zeros(size + 1, np.uint32)
    filled = 0
    for node in range(size):
        for slot in range(start[node], end[node]):
            rows[filled] = rows[slot]
            filled += 1
        indptr[node + 1] = filled
    return indptr, rows[:filled].copy()


@kernel
def _slots(indptr: Array, indices: Array, sources: Array, targets: Array) -> Array:
    slots = np.empty(len(sources), np.uint32)
    for edge in range(len(sources)):
        slot, end = signed(indptr[sources[edge]]), signed(indptr[sources[edge] + 1])
        width = end - slot
        while width > 1:
            slot += (width >> 1) * (indices[slot + (width >> 1)] <= targets[edge])
            width -= width >> 1
        slots[edge] = slot
    return slots


@kernel
def _mirrors(indptr: Array, indices: Array) -> Array:
    mirrors, next_slot = np.empty(len(indices), np.uint32), indptr.copy()
    for slot in range(len(indices)):
        mirrors[slot] = next_slot[indices[slot]]
        next_slot[indices[slot]] += 1
    return mirrors


@kernel
def _induced(indptr: Array, indices: Array, nodes: Array) -> tuple[Array, Array]:
    place = np.zeros(len(indptr) - 1, np.uint32)
    room = 0
    for position in range(len(nodes)):
        place[nodes[position]] = position + 1
        room += indptr[nodes[position] + 1] - indptr[nodes[position]]
    new_indptr = np.zeros(len(nodes) + 1, np.uint32)
    new_indices = np.empty(room, np.uint32)
    filled = 0
    for position in range(len(nodes)):
        for slot in range(indptr[nodes[position]], indptr[nodes[position] + 1]):
            if place[indices[slot]]:
                new_indices[filled] = place[indices[slot]] - 1
                filled += 1
        new_indptr[position + 1] = filled
    return new_indptr, new_indices[:filled].copy()


@kernel
def _components(indptr: Array, indices: Array) -> Array:
    size = len(indptr) - 1
    component = np.full(size, -1, np.int32)
    stack = np.empty(size, np.uint32)
    found = 0
    for first in range(size):
        if component[first] >= 0:
            continue
        component[first] = found
        stack[0] = first
        top = 1
        while top:
            top -= 1
            node = stack[top]
            for slot in range(indptr[node], indptr[node + 1]):
                if component[indices[slot]] < 0:
                    component[indices[slot]] = found
                    stack[top] = indices[slot]
                    top += 1
        found += 1
    return component
