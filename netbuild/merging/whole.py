"""Both sides with some new ties, and what is asked of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import Csr, node_array
from netbuild.graph.eccentricity import Eccentricities
from netbuild.graph.search import descend, distances
from netbuild.kernels.compiling import Array
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.merging.sides import Sides, Tie
from netbuild.progress import Found


@dataclass(frozen=True)
class Terms:
    delta: int
    per_person: int | None = None  # the most new ties that one person takes
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    kept: Found | None = None  # where the user stopped the search, which is then not run again


class Whole:
    """It never changes. Each measure is computed when first asked for."""

    def __init__(self, sides: Sides, ties: Iterable[Tie] = ()) -> None:
        self.sides, self.ties = sides, tuple(ties)

    @classmethod
    def numbered(cls, sides: Sides, pairs: ArrayLike) -> "Whole":
        """A search has one number for each pair of a person from A and one from B, in order."""
        in_a, in_b = np.divmod(np.asarray(pairs, np.int64), len(sides.nodes[1]))
        return cls(sides, zip(in_a.tolist(), sides.nodes[1][in_b].tolist(), strict=True))

    @property
    def numbers(self) -> tuple[int, ...]:
        in_b, (heads, tails) = self.sides.nodes[1], self.ends.T
        places = np.zeros(self.sides.size, np.int64)
        places[in_b] = np.arange(len(in_b))
        return tuple((heads * len(in_b) + places[tails]).tolist())

    def plus(self, *ties: Tie) -> "Whole":
        return Whole(self.sides, (*self.ties, *ties))

    def without(self, place: int) -> "Whole":
        return Whole(self.sides, self.ties[:place] + self.ties[place + 1 :])

    @cached_property
    def ends(self) -> Array:
        """One row a new tie."""
        return np.array(self.ties, np.int64).reshape(-1, 2)

    @cached_property
    def graph(self) -> Csr:
        """The new ties come last in their rows, which no search minds, and is ten times as quick as sorting them in."""
        indptr, indices = self.sides.graph
        sources, targets = self.ends.ravel(), self.ends[:, ::-1].ravel()
        order = np.argsort(sources, kind="stable")  # rows without a neighbour share their place with the next
        grown = np.insert(indices, indptr[sources[order] + 1].astype(np.int64), node_array(targets[order]))
        return Csr(indptr + node_array(np.append(0, np.cumsum(self.loads))), grown)

    @cached_property
    def loads(self) -> Array:
        """Each node's number of new ties."""
        return np.bincount(self.ends.ravel(), minlength=self.sides.size)

    def has_room(self, terms: Terms) -> Array:
        """A mask of those who may take another tie."""
        return self.loads < (terms.per_person or self.sides.size)

    @property
    def is_connected(self) -> bool:
        return bool(self.ties) or not self.sides.are_apart

    @cached_property
    def measures(self) -> Eccentricities:
        return Eccentricities(self.graph)

    @property
    def diameter(self) -> int | None:
        """None while the sides are apart."""
        return self.measures.diameter() if self.is_connected else None

    def is_within(self, delta: int) -> bool:
        return self.is_connected and self.measures.within(delta)

    @cached_property
    def longest_path(self) -> tuple[int, ...]:
        """A shortest path between a farthest pair. Empty while the sides are apart."""
        if not self.is_connected:
            return ()
        # Whoever is farthest from the middle usually has such a partner. The whole periphery can take long to find.
        distance = distances(self.graph, distances(self.graph, self.sides.centers).argmax())
        if distance.max() < self.measures.diameter():
            distance = distances(self.graph, self.measures.periphery()[0])
        return tuple(reversed(descend(self.graph, distance, int(distance.argmax()))))
