"""Answers and bounds for a total of tolls, from a growing pool of promising nodes whose tolls fit in a table.

Give each target a price. No k ties total less than the sum of the prices minus the k largest savings on them. The
table suggests prices, and a search from every target finds everyone's savings. That gives a bound, the nodes that
the pool lacks, and those that can be in no better answer. Once the rest fit in the table, it settles the matter.
"""

import numpy as np

from netbuild.graph.search import BATCH, UNREACHED
from netbuild.graph.ways.tolls import Tolls
from netbuild.graph.ways.waves import savings, toll_table
from netbuild.kernels.compiling import Array
from netbuild.search.situation import Situation
from netbuild.search.standing import Standing
from netbuild.search.swaps import SAMPLE
from netbuild.solver.medians import Medians, good_rows

FEW_NODES = 256  # these go into the table without more ado
MOST_COLUMNS = 50_000  # beyond this, the table holds only some of the targets
MOST_CELLS = 40_000_000


class Pool:
    """`standing` must have an answer. Its values are totals of `tolls`; the table's are coarser."""

    def __init__(self, situation: Situation, budget: int, tolls: Tolls, standing: Standing, seed: int) -> None:
        self.situation, self.budget, self.standing = situation, budget, standing
        self._fine, self.tolls = tolls, tolls.coarse(int(standing.found.value))
        self._random = np.random.default_rng(abs(seed))
        self.targets = np.flatnonzero(situation.is_target)
        self.ceilings = self.tolls.of(situation.hops()[self.targets])  # no price may be higher
        self.promising = situation.allowed.copy()  # those that may be in a better answer
        self._columns = np.s_[:: -(-len(self.targets) // MOST_COLUMNS)]
        self.nodes, self.table = np.empty(0, np.int64), np.empty((0, len(self.targets[self._columns])), np.int32)
        self._room = MOST_CELLS // self.table.shape[1]

    @property
    def holds_everyone(self) -> bool:
        return np.count_nonzero(self.promising[self.nodes]) == np.count_nonzero(self.promising)

    def choose(self) -> None:
        """Offer a good answer soon, from those whom samples of the targets favour."""
        if np.count_nonzero(self.promising) <= min(FEW_NODES, self._room):
            self._take_in(np.flatnonzero(self.promising))
            return
        # A hop more makes a node count also for those whom it would serve in place of a present tie.
        for more in (0, 1) if 4 * self.budget <= self._room else ():
            asked = self._random.permutation(len(self.targets))[:SAMPLE]
            prices = self._prices_at(self._hops() + more)[asked]
            saved = savings(self.situation.ways, self.targets[asked], prices, self.tolls)
            if len(asked) < len(self.targets):  # being asked is no merit
                saved[self.targets[asked]] -= np.maximum(prices - self.tolls.of(np.ones(1)), 0)
            self._take_in(self._best_outside(saved))

    def bound_nearby(self) -> None:
        """Whoever is neither tied nor next to a tie stays 3 hops away. It takes one look at each arc."""
        self._bound(self._prices_at(np.full(len(self.targets), 3)))

    def close_in(self) -> None:
        """Until the answer is proven, or the bound can rise no more."""
        if len(self.targets) > MOST_COLUMNS or not len(self.nodes):
            self._bound_without_table()
            return
        hops = self._hops()
        prices = (self._prices_at(hops) + self._prices_at(hops + 1)) / 2
        while not self.standing.is_settled and not self.holds_everyone and self._widen(prices):
            pass
        if not self.standing.is_settled and self.holds_everyone:
            self._prove(prices)

    def _widen(self, prices: Array) -> bool:
        """Improve the prices and take in whom they favour. False if there is no room."""
        medians = self._medians()
        medians.tune(prices)
        saved = self._bound(np.minimum(prices.astype(np.int64), self.ceilings))
        is_kept = self.promising[self.nodes] | np.isin(self.nodes, self.standing.found.ties or ())
        self.nodes, self.table = self.nodes[is_kept], self.table[is_kept]
        fresh, fits = self._best_outside(saved), np.count_nonzero(self.promising) + self.budget <= self._room
        if fits and np.count_nonzero(saved[self.nodes] > saved[fresh].max(initial=0)) >= self.budget:
            fresh = np.setdiff1d(np.flatnonzero(self.promising), self.nodes)  # these prices suit everyone
        if len(self.nodes) + len(fresh) > self._room:
            return False
        self._take_in(fresh)
        return True

    def _prove(self, prices: Array) -> None:
        medians = self._medians()
        farthest = self.tolls.farthest_below(np.array([medians.dearest_below(self.tolls.most) + 1]))[0]
        for bound in medians.bounds(prices, np.flatnonzero(self.promising[self.nodes]), self.tolls.grain(farthest)):
            self._tell(bound)

    def _bound_without_table(self) -> None:
        """Every price is the toll of one distance, up to the answer's usual one; then they are the answer's own."""
        hops, farthest = self._hops(), 4
        usual = np.median(np.append(hops[hops < UNREACHED], 0))
        while not self.standing.is_settled and farthest <= usual:
            self._bound(self._prices_at(np.full(len(self.targets), farthest)))
            farthest += 1 + farthest // 4
        if not self.standing.is_settled:
            self._bound(self._prices_at(hops))

    def _bound(self, prices: Array) -> Array:
        """Returns everyone's savings."""
        saved = savings(self.situation.ways, self.targets, prices, self.tolls)
        largest = np.sort(np.append(saved[self.promising], np.zeros(1, np.int64)))[-self.budget :].tolist()
        bound = int(prices.sum()) - sum(largest)
        self.promising &= saved > max(largest[0] + bound - self._total, -1)
        self._tell(bound if self.promising.any() else self._total)
        return saved

    def _tell(self, bound: int) -> None:
        self.standing.prove(-(-int(bound) * self._fine.unit // self.tolls.unit))
        self.standing.tell()

    @property
    def _total(self) -> int:
        """Every better answer has less than this in the table."""
        return -(-int(self.standing.found.value) * self.tolls.unit // self._fine.unit)

    def _medians(self) -> Medians:
        def offer(rows: Array) -> int:
            self.standing.offer(self.nodes[rows])
            return self._total

        return Medians(self.table, self.ceilings, self.budget, self._total, offer)

    def _take_in(self, nodes: Array) -> None:
        ties = np.array(self.standing.found.ties, np.int64)
        nodes = np.setdiff1d(np.append(nodes, ties), self.nodes)
        rows = toll_table(self.situation.ways, nodes, self.targets[self._columns], self.tolls)
        self.table, self.nodes = np.vstack([self.table, rows]), np.append(self.nodes, nodes)
        start = np.flatnonzero(np.isin(self.nodes, ties)).tolist()
        self.standing.offer(self.nodes[good_rows(self.table, self.ceilings[self._columns], start, self.budget)])

    def _best_outside(self, saved: Array) -> Array:
        outside = np.setdiff1d(np.flatnonzero(self.promising), self.nodes, assume_unique=True)
        most = max(BATCH - self.budget * (not len(self.nodes)), self.budget)
        return outside if len(outside) <= most else outside[np.argpartition(-saved[outside], most)[:most]]

    def _hops(self) -> Array:
        return self.situation.hops(self.standing.found.ties or ())[self.targets]

    def _prices_at(self, hops: Array) -> Array:
        return np.minimum(self.tolls.of(hops), self.ceilings)
