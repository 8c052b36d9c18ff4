"""Better answers by moving one tie at a time. It proves nothing.

The walk keeps one tie fewer than the best answer. It drops a tie that is little missed, and adds the most
helpful one. People who stay too far apart weigh more and more, until helping them is worth a change.
"""

import math

import numpy as np

from netbuild.graph.search import BATCH
from netbuild.graph.ways.layers import Ways
from netbuild.graph.ways.waves import near_bits
from netbuild.kernels.compiling import Array
from netbuild.merging.whole import Terms, Whole
from netbuild.merging.witnesses import ALL_UP_TO, FarPairs
from netbuild.progress import checkpoint
from netbuild.solver.sets import unpacked

WEIGHED = 3  # ties at most, before one is dropped
WITNESSES = 16  # of a large network, in choosing a tie


class Walk:
    def __init__(self, whole: Whole, terms: Terms) -> None:
        self.whole, self.terms = whole, terms
        self._random = np.random.default_rng(abs(terms.seed))
        self._weights = np.zeros(whole.sides.size, np.int64)
        self._is_small = whole.sides.size <= ALL_UP_TO
        # A large network is searched in full only once these, who were too far apart before, are all close.
        self._suspects = np.arange(whole.sides.size if self._is_small else 0)
        self._is_stuck = False

    def step(self, below: float = math.inf) -> Whole | None:
        """Returns the whole that it has come to, if that is within Δ with fewer ties than `below`."""
        far = self._far(self.whole)
        if not len(far):
            found = FarPairs.of(self.whole, self.terms)
            if not len(found) and len(self.whole.ties) < below:
                return self.whole
            fresh = np.setdiff1d(found.witnesses, self._suspects)
            self._suspects = np.append(fresh, self._suspects)[: 2 * ALL_UP_TO]
            far = self._far(self.whole)
        self._weights[far] += 1
        if self._is_stuck or len(self.whole.ties) >= below - 1:
            # Among people with no room, one tie alone could only go back where it was.
            for _ in range(self._random.integers(1, 3) if self.terms.per_person else 1):
                far = self._drop()
        if len(far) and len(self.whole.ties) < below - 1:
            self._add(far)
        return None

    def _far(self, whole: Whole) -> Array:
        """One row for each two suspects who are too far apart."""
        checkpoint()
        suspects, pairs = self._suspects, [np.empty((0, 2), np.int64)]
        for first in range(0, len(suspects), BATCH):
            sources = suspects[first : first + BATCH]
            near = unpacked(near_bits(Ways.of_hops(whole.graph), sources, self.terms.delta)[suspects[first:], None])
            pairs.append(suspects[first + np.argwhere(~near[:, : len(sources)])])
        return np.concatenate(pairs)

    def _drop(self) -> Array:
        """Returns the pairs that are then too far apart."""
        places = self._random.permutation(len(self.whole.ties))[: self._random.integers(WEIGHED) + 1]
        options = [(self._far(whole), whole) for whole in [*map(self.whole.without, places)] or [self.whole]]
        far, self.whole = min(options, key=lambda option: (1 + self._weights[option[0]]).sum())
        return far

    def _add(self, far: Array) -> None:
        nodes = np.unique(far if self._is_small else self._random.permutation(far)[:WITNESSES])
        pairs = FarPairs.among(self.whole, self.terms, nodes.tolist())
        weights = 1 + self._weights[nodes[pairs.x]] + self._weights[nodes[pairs.y]]
        free = np.flatnonzero(self.whole.has_room(self.terms))
        pools = (nodes, nodes, self.whole.ends.ravel(), free)
        tie = pairs.best_tie([int(self._random.choice(pool)) for pool in pools if len(pool)], weights)
        self._is_stuck = tie is None
        if tie:
            self.whole = self.whole.plus(tie)
