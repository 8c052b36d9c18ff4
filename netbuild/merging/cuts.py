"""The fewest ties as a hitting set, whose choices are the pairs of one person from each side.

Put the nodes on levels, x on 0 and y on Δ+1, so that no present tie skips a level. A path of at most Δ hops
from x to y must skip one, so some new tie does: these ties are a *cut*, which every answer hits. That holds
however often the path crosses. A cut is smallest when the levels rise around x, stay flat across most of each
side, and rise again around y.
"""

import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.merging.sides import Sides
from netbuild.merging.whole import Terms, Whole
from netbuild.merging.witnesses import FarPairs
from netbuild.solver.conditions import Conditions
from netbuild.solver.sets import Sets

MOST_PAIRS = 250_000
CUTS_AT_ONCE = 24
FLAT_LEVELS = 12  # tried for each far pair


class Cuts:
    def __init__(self, sides: Sides, terms: Terms) -> None:
        self.sides, self.terms = sides, terms
        self._random = np.random.default_rng(abs(terms.seed))
        a, b = sides.nodes
        self._ends = np.column_stack([np.repeat(a, len(b)), np.tile(b, len(a))])
        heads, tails = self._ends.T
        # Two people who are on both sides are listed twice.
        useless = sides.on_side[1, heads] & sides.on_side[0, tails] & (heads >= tails)
        sources, targets = np.array(sides.graph.edges(), np.int64)
        useless |= np.isin(self._ends.min(1) * sides.size + self._ends.max(1), sources * sides.size + targets)
        outerness = np.zeros(sides.size, np.int64)
        for nodes, network in zip(sides.nodes, sides.networks, strict=True):
            outerness[nodes] = network.eccentricities.all()
        preference = np.lexsort((-sides.degrees[self._ends].sum(1), outerness[self._ends].sum(1)))
        self.conditions = Conditions(np.where(useless, np.inf, 1.0), preference)
        if terms.per_person:
            by_pair = Sets.of_sizes(np.full(len(self._ends), 2), self._ends.ravel())
            self.conditions.groups, self.conditions.capacity = by_pair.transposed(sides.size), terms.per_person
        flat = np.unique(np.linspace(0, terms.delta + 1, FLAT_LEVELS).round().astype(np.int32))
        by_side = np.array([(level, level + step) for level in flat for step in (-1, 0, 1)], np.int32)
        self._flats = by_side.clip(0, terms.delta + 1)[:, (~sides.on_side[0]).astype(int)]

    def check(self, choices: Array) -> bool:
        """If these ties will not do, adds conditions that they break."""
        whole = Whole.numbered(self.sides, choices)
        overloaded = np.flatnonzero(whole.loads > (self.terms.per_person or len(choices)))
        for node in overloaded.tolist():
            self._forbid_load(node, choices)
        if far := FarPairs.of(whole, self.terms):
            self._require_cuts(far)
        return not far and not len(overloaded)

    def _require_cuts(self, far: FarPairs) -> None:
        pairs, top = self._random.permutation(len(far))[: 3 * CUTS_AT_ONCE], self.terms.delta + 1
        from_x, from_y = far.rows[far.x[pairs], None], far.rows[far.y[pairs], None]
        levels = np.minimum(from_x, np.maximum(self._flats, top - from_y))  # by pair, flat level and node
        offsets = (top + 3) * np.arange(len(pairs) * len(self._flats)).reshape(len(pairs), -1, 1) + 1
        in_a, in_b = (
            np.bincount((levels[..., nodes] + offsets).ravel(), minlength=offsets.size * (top + 3))
            for nodes in self.sides.nodes
        )
        spared = (in_a * np.convolve(in_b, [1, 1, 1], "same")).reshape(len(pairs), -1, top + 3).sum(axis=2)
        best = np.argsort(-spared.max(axis=1), kind="stable")[:CUTS_AT_ONCE]
        (a, b), chosen = self.sides.nodes, levels[best, spared.argmax(axis=1)[best]]
        self.conditions.require(Sets.of(np.flatnonzero(abs(level[a, None] - level[b]) > 1) for level in chosen))

    def _forbid_load(self, node: int, choices: Array) -> None:
        """Deal this person's ties into one heap more than the limit: no answer takes from every heap."""
        assert self.terms.per_person
        heaps, own = self.terms.per_person + 1, np.flatnonzero((self._ends == node).any(axis=1))
        taken = np.flatnonzero(np.isin(own, choices))
        for _ in range(min(heaps, 4)):
            heap = self._random.integers(heaps, size=len(own))
            heap[self._random.permutation(taken)] = np.arange(len(taken)) % heaps
            self.conditions.forbid([own[heap == number] for number in range(heaps)])
