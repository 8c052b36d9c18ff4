"""A set of ties that changes one tie at a time, and what each change would do to the total hops."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.graph.search import BATCH
from netbuild.kernels.bits import signed
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.search.balls import EDGES_AT_ONCE, near_bits, savings
from netbuild.search.situation import Situation

FEW = 64  # candidates; these are weighed one by one, and more of them all at once
SMALL_TERRITORY = 4000
SAMPLE = 256  # targets from which a rough weighing guesses
SHORTLIST = 12  # candidates that it then weighs exactly
MOST_EXACT = 3e10  # targets × edge ends; beyond this, weighing everyone exactly takes many seconds


class Options(NamedTuple):
    """New ties, the best first."""

    nodes: Array
    totals: Array  # the total hops with each


class Swaps:
    def __init__(self, situation: Situation, ties: ArrayLike) -> None:
        self.situation, self.graph, size = situation, situation.graph, situation.graph.size
        self.ties: list[int] = node_array(ties).tolist()
        self.far = size + 1  # stands for no path at all
        self.hops = np.minimum(situation.hops(self.ties), self.far).astype(np.int32)
        self.targets = np.flatnonzero(situation.is_target)
        self.total = int(self.hops[self.targets].sum(dtype=np.int64))
        self.free = situation.allowed.copy()
        self.free[self.ties] = False
        self.can_be_exact = len(self.targets) * len(self.graph.indices) <= MOST_EXACT
        self.passes = (True, False) if self.can_be_exact else (True,)  # of swaps; each rough or not
        self.rough = False  # whether many candidates are weighed by a sample of the targets
        self.guessed = False  # whether that has happened
        self._savings: Array | None = None
        self._lifted = node_array([]), self.hops[:0]  # who lost by the tie that is taken away, and their hops before
        self._queue, self._before = np.empty(size + 1, np.uint32), np.empty(size + 1, np.int32)
        self._beyond = np.zeros(size, np.int32)
        self._random = np.random.default_rng(0)

    def add(self, node: int) -> None:
        changed = _lower(*self.graph, node_array(node), np.ones(1, np.int32), self.hops, self._queue, self._before)
        self.total -= self._gain(self._queue[:changed], self._before[:changed])
        self._savings = self._savings_after(self._queue[:changed], self._before[:changed])
        self.ties.append(node)
        self.free[node] = False

    def remove(self, tie: int) -> None:
        self._lift(tie)
        self.ties.remove(tie)
        self.free[tie], self._savings = True, self._savings_after(*self._lifted)
        self._lifted = node_array([]), self.hops[:0]

    def cover(self, limit: int, whom: Array, nearest_allowed: Array) -> None:
        """Going by degree, tie for each of `whom` that is still beyond `limit`. Quick, and far from the best."""
        order = self.situation.by_degree[whom[self.situation.by_degree]]
        added = _cover(*self.graph, order, limit, nearest_allowed, self.hops, self._queue, self._before)
        self.ties += added.tolist()
        self.free[added], self._savings = False, None
        self.total = int(self.hops[self.targets].sum(dtype=np.int64))

    @contextmanager
    def without(self, tie: int) -> Iterator[None]:
        """Inside the block, `hops`, `total` and `options` are those of the other ties."""
        total = self.total
        self._lift(tie)
        try:
            yield
        finally:
            self.hops[self._lifted[0]], self.total = self._lifted[1], total
            self._lifted = node_array([]), self.hops[:0]

    def options(self, among: Array | None = None, limit: int | None = None, whom: Array | None = None) -> Options:
        """The new ties `among` these nodes that bring back within `limit` those of `whom` whom `without` lost."""
        lost = self._lifted[0]
        stranded = lost[:0] if limit is None or whom is None else lost[(self.hops[lost] > limit) & whom[lost]]
        limit = self.far if limit is None else limit
        if len(stranded):
            among = self._near(stranded[self.hops[stranded].argmax()], limit, among)
        nodes = np.flatnonzero(self.free) if among is None else among[self.free[among]]
        while len(nodes) > FEW and len(stranded):
            checkpoint()
            step = -(-len(stranded) // BATCH)
            near = np.bitwise_count(near_bits(self.graph, stranded[::step], limit - 1)[nodes])
            nodes, stranded = nodes[near == len(stranded[::step])], np.delete(stranded, np.s_[::step])
        if len(nodes) > FEW and len(self.targets) > SAMPLE and (self.rough or not self.can_be_exact):
            self.guessed = True
            far = self.targets[self.hops[self.targets] > 1]
            sample = far if len(far) <= SAMPLE else far[self._random.choice(len(far), SAMPLE, replace=False)]
            guesses = savings(self.graph, sample, self.hops[sample])[nodes]
            nodes = nodes[np.argpartition(-guesses, SHORTLIST)[:SHORTLIST]]
        nodes, gains = (nodes, self.savings()[nodes]) if len(nodes) > FEW else self._weighed(nodes, stranded, limit)
        order = np.lexsort((nodes, -gains))
        return Options(nodes[order], self.total - gains[order])

    def count_settled(self, ties: list[int], limit: int, whom: Array) -> int:
        """How many of `ties`, from the first, plainly have no better stand-in. Quick where each serves only a few."""
        return _count_settled(
            *(*self.graph, node_array(ties), limit, whom, self.situation.is_target, self.free),
            *(self.hops, self._beyond, self._queue, self._before),
        )

    def savings(self) -> Array:
        """For each node, the hops that a tie to it would save."""
        lost, before = self._lifted
        if self._savings is None and 2 * len(lost) <= len(self.targets):
            hops = self.hops.copy()
            hops[lost] = before
            self._savings = savings(self.graph, self.targets, hops[self.targets])
        updated = self._savings_after(lost, before)
        return savings(self.graph, self.targets, self.hops[self.targets]) if updated is None else updated

    def _savings_after(self, nodes: Array, before: Array) -> Array | None:
        """The kept savings, once the hops of `nodes` have changed; None if it is quicker to start anew."""
        if self._savings is None or 2 * len(nodes) > len(self.targets):
            return None
        counted = self.situation.is_target[nodes]
        nodes, before = nodes[counted], before[counted]
        return self._savings + savings(self.graph, nodes, self.hops[nodes]) - savings(self.graph, nodes, before)

    def _gain(self, nodes: Array, before: Array) -> int:
        return int((before - self.hops[nodes]).sum(dtype=np.int64, where=self.situation.is_target[nodes]))

    def _lift(self, tie: int) -> None:
        orphans, before, levels = _orphans(*self.graph, tie, self.far, self.hops, self._queue, self._before)
        order = levels.argsort()
        _lower(*self.graph, orphans[order], levels[order], self.hops, self._queue, self._before)
        self.total -= self._gain(orphans, before)
        self._lifted = orphans, before

    def _near(self, node: int, limit: int, among: Array | None) -> Array:
        """Those to whom a tie brings `node` within `limit`. It takes time by the ball, not by the network."""
        start = np.full(1, -limit, np.int32)
        ball = self._queue[: _lower(*self.graph, node_array(node), start, self._beyond, self._queue, self._before)]
        near = ball.copy() if among is None else among[self._beyond[among] < 0]
        self._beyond[ball] = 0
        return near

    def _weighed(self, nodes: Array, stranded: Array, limit: int) -> tuple[Array, Array]:
        nodes, gains = node_array(nodes), np.empty(0, np.int64)
        while len(gains) < len(nodes):
            checkpoint()
            more, left_out = _weigh(
                *(*self.graph, nodes[len(gains) :], stranded, limit, self.situation.is_target),
                *(self.hops, self._queue, self._before),
            )
            gains = np.append(gains, more)
            if left_out >= 0:
                nodes = np.append(nodes[: len(gains)], self._near(left_out, limit, nodes[len(gains) :]))
        return nodes, gains


@kernel
def _lower(indptr: Array, indices: Array, seeds: Array, levels: Array, hops: Array, queue: Array, before: Array) -> int:
    """Give the seeds their levels, which must rise, and pass that on wherever it shortens `hops`.

    Returns how many nodes changed. They are at the front of `queue`, and their old hops in `before`.
    """
    head = tail = seed = level = 0
    while head < tail or seed < len(seeds):
        level = level + 1 if head < tail else levels[seed]
        while seed < len(seeds) and levels[seed] == level:
            if hops[seeds[seed]] > level:
                queue[tail], before[tail], hops[seeds[seed]] = seeds[seed], hops[seeds[seed]], level
                tail += 1
            seed += 1
        end = tail
        for position in range(head, end):
            for slot in range(indptr[queue[position]], indptr[queue[position] + 1]):
                other = indices[slot]
                if hops[other] > level + 1:
                    queue[tail], before[tail], hops[other] = other, hops[other], level + 1
                    tail += 1
        head = end
    return tail


@kernel
def _orphans(
    indptr: Array, indices: Array, tie: int, far: int, hops: Array, queue: Array, before: Array
) -> tuple[Array, Array, Array]:
    """Cut off those whose shortest paths all start with `tie`. Returns them, their old hops, and their next way."""
    queue[0], before[0], hops[tie] = tie, 1, far
    head, tail, kept = 0, 1, len(queue)  # those with another parent wait at the back, negated, so as to be seen once
    while head < tail:
        level = before[head]
        for slot in range(indptr[queue[head]], indptr[queue[head] + 1]):
            child = indices[slot]
            if hops[child] == level + 1 and level + 1 < far:
                place = signed(indptr[child])
                while place < indptr[child + 1] and abs(hops[indices[place]]) != level:
                    place += 1
                if place < indptr[child + 1]:
                    kept -= 1
                    queue[kept], hops[child] = child, -hops[child]
                else:
                    queue[tail], before[tail], hops[child] = child, level + 1, far
                    tail += 1
        head += 1
    for position in range(kept, len(queue)):
        hops[queue[position]] = -hops[queue[position]]
    levels = np.empty(tail, np.int32)
    for position in range(tail):
        levels[position] = far
        for slot in range(indptr[queue[position]], indptr[queue[position] + 1]):
            levels[position] = min(levels[position], hops[indices[slot]] + 1)
    return queue[:tail].copy(), before[:tail].copy(), levels


@kernel
def _weigh(
    indptr: Array,
    indices: Array,
    nodes: Array,
    stranded: Array,
    limit: int,
    is_target: Array,
    hops: Array,
    queue: Array,
    before: Array,
) -> tuple[Array, int]:
    """The hops that a tie to each saves, up to the first that leaves someone stranded; and that someone, or −1."""
    gains, first_level, effort = np.zeros(len(nodes), np.int64), np.ones(1, np.int32), EDGES_AT_ONCE // 10
    for place in range(len(nodes)):
        changed, left_out = _lower(indptr, indices, nodes[place : place + 1], first_level, hops, queue, before), -1
        for node in stranded:
            if hops[node] > limit and (left_out < 0 or hops[node] > hops[left_out]):
                left_out = node
        for position in range(changed):
            gains[place] += (before[position] - hops[queue[position]]) * is_target[queue[position]]
            hops[queue[position]] = before[position]
        effort -= changed
        if left_out >= 0 or effort < 0:
            return gains[: place + (left_out < 0)], left_out
    return gains, -1


@kernel
def _count_settled(
    indptr: Array,
    indices: Array,
    ties: Array,
    limit: int,
    whom: Array,
    is_target: Array,
    free: Array,
    hops: Array,
    beyond: Array,
    queue: Array,
    before: Array,
) -> int:
    """`options`, for small cases only, and only as far as whether any would save hops."""
    start = np.full(1, -limit, np.int32)
    for place in range(len(ties)):
        lost, old, levels = _orphans(indptr, indices, signed(ties[place]), len(hops) + 1, hops, queue, before)
        stranded, count, loss, worst = np.empty(len(lost), np.uint32), 0, 0, 0
        for seed in range(len(lost) - 1 if len(lost) <= SMALL_TERRITORY else -1, -1, -1):
            _lower(indptr, indices, lost[seed : seed + 1], levels[seed : seed + 1], hops, queue, before)
        for seed in range(len(lost)):
            loss += (hops[lost[seed]] - old[seed]) * is_target[lost[seed]]
            if hops[lost[seed]] > limit and whom[lost[seed]]:
                stranded[count], count = lost[seed], count + 1
                worst = count - 1 if hops[lost[seed]] > hops[stranded[worst]] else worst
        settled = count > 0 and len(lost) <= SMALL_TERRITORY
        ball = queue[: _lower(indptr, indices, stranded[worst : worst + settled], start, beyond, queue, before)].copy()
        for node in ball:
            beyond[node] = 0
        settled &= len(ball) <= FEW
        for seed in range(len(ball)):
            if settled and free[ball[seed]]:
                node = ball[seed : seed + 1]
                gains, left_out = _weigh(indptr, indices, node, stranded[:count], limit, is_target, hops, queue, before)
                settled = left_out >= 0 or gains[0] <= loss
        for seed in range(len(lost)):
            hops[lost[seed]] = old[seed]
        if not settled:
            return place
    return len(ties)


@kernel
def _cover(
    indptr: Array, indices: Array, order: Array, limit: int, to_allowed: Array, hops: Array, queue: Array, before: Array
) -> Array:
    ties, first_level, found = np.empty(len(order), np.uint32), np.ones(1, np.int32), 0
    for node in order:
        if hops[node] > limit:
            while to_allowed[node]:
                slot = signed(indptr[node])
                while to_allowed[indices[slot]] >= to_allowed[node]:
                    slot += 1
                node = indices[slot]
            ties[found] = node
            _lower(indptr, indices, ties[found : found + 1], first_level, hops, queue, before)
            found += 1
    return ties[:found]
