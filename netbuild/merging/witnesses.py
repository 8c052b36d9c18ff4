"""Who is still too far from whom, and the tie that helps them most. In a large network, a sample stands for all."""

from collections.abc import Iterable

import numpy as np

from netbuild.graph.search import distances
from netbuild.kernels.compiling import Array, kernel
from netbuild.merging.sides import Tie
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import checkpoint

ALL_UP_TO = 200  # nodes
WITNESSES = 48
BONUS = 2  # in hops, for bringing a pair all the way within Δ


class FarPairs:
    """The pairs more than Δ apart among some witnesses, each given with its distance to every node.

    `x` and `y` are places in `witnesses` and in `rows`.
    """

    def __init__(self, whole: Whole, terms: Terms, rows: dict[int, Array]) -> None:
        self.whole, self.terms, self.delta = whole, terms, min(terms.delta, whole.sides.size)
        self.witnesses = np.array(list(rows), np.int64)
        self.rows = np.array(list(rows.values()), np.int32).reshape(-1, whole.sides.size)
        if not whole.is_connected:
            # No single tie leaves a pair as far apart as this.
            np.minimum(self.rows, 2 * whole.sides.default_delta + self.delta, out=self.rows)
        self.x, self.y = np.nonzero(np.triu(self.rows[:, self.witnesses] > self.delta))

    @classmethod
    def among(cls, whole: Whole, terms: Terms, nodes: Iterable[int]) -> "FarPairs":
        return cls(whole, terms, {node: distances(whole.graph, node) for node in nodes})

    @classmethod
    def of(cls, whole: Whole, terms: Terms) -> "FarPairs":
        """There is one at least, unless the whole is within Δ."""
        size = whole.sides.size
        checkpoint()
        if whole.is_within(terms.delta):
            return cls(whole, terms, {})
        if size <= ALL_UP_TO:
            return cls.among(whole, terms, range(size))
        # Each next witness is too far from some earlier one, and as far as can be from the nearest.
        rows: dict[int, Array] = {}
        node = whole.longest_path[0] if whole.is_connected else 0
        nearest, is_far = np.full(size, size), np.zeros(size, np.bool_)
        while len(rows) < WITNESSES and (not rows or (is_far[node] and nearest[node])):
            checkpoint()
            rows[node] = distances(whole.graph, node)
            np.minimum(nearest, rows[node], out=nearest)
            is_far |= rows[node] > min(terms.delta, size)
            node = int((nearest * is_far).argmax())
        return cls(whole, terms, rows)

    def __len__(self) -> int:
        return len(self.x)

    def best_tie(self, starts: Iterable[int], weights: Array | None = None) -> Tie | None:
        """From each start, go to the best partner, to its best partner, and so on. None if no tie met helps."""
        sides, has_room = self.whole.sides, self.whole.has_room(self.terms)
        weights = np.ones(len(self), np.int64) if weights is None else weights
        best, most, tried = None, 0, set()
        for node in starts:
            while node not in tried and has_room[node]:
                checkpoint()
                tried.add(node)
                gains = _gains(self.rows, self.witnesses, self.x, self.y, weights, self.delta, node)
                partner = int((gains := gains * (sides.opposite(node) & has_room)).argmax())
                if gains[partner] > most:
                    best, most = sides.tie(node, partner), gains[partner]
                node = partner
        return best


@kernel
def _gains(rows: Array, witnesses: Array, x: Array, y: Array, weights: Array, delta: int, end: int) -> Array:
    """For each node, the hops beyond Δ that a tie from `end` to it takes off the pairs, with the bonuses.

    A tie shortens a pair's path in one direction at most, so the gains add up witness by witness.
    """
    top = 0
    for pair in range(len(x)):
        top = max(top, rows[x[pair], witnesses[y[pair]]])
    by_hops = np.zeros((len(rows), top + 1), np.int64)  # for a partner so many hops from this witness
    for pair in range(len(x)):
        apart = rows[x[pair], witnesses[y[pair]]]
        for near, far in ((x[pair], y[pair]), (y[pair], x[pair])):
            for length in range(rows[near, end] + 1, apart):
                saved = apart - length if length > delta else apart - delta + BONUS
                by_hops[far, length - rows[near, end] - 1] += weights[pair] * saved
    gains = np.zeros(rows.shape[1], np.int64)
    for witness in range(len(rows)):
        for node in range(len(gains) if by_hops[witness, 0] else 0):
            gains[node] += by_hops[witness, min(rows[witness, node], top)]
    return gains
