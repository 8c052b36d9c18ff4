"""Everyone's distance as ties come and go. A change takes time by the tie's territory, not by the network."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.graph.search import UNREACHED
from netbuild.graph.ways.layers import Arcs, lower, trail_for
from netbuild.graph.ways.tolls import Tolls, toll
from netbuild.kernels.bits import signed
from netbuild.kernels.compiling import Array, kernel, kernel_part
from netbuild.progress import checkpoint
from netbuild.search.situation import Situation

FEW = 64  # candidates; these are weighed one by one, and more of them all at once
SMALL_TERRITORY = 4000
NODES_AT_ONCE = 1_000_000  # in one kernel call, which cannot be interrupted


class _Map(NamedTuple):
    ahead: Arcs
    back: Arcs
    is_target: Array
    hops: Array
    spare: Array  # all UNREACHED between searches
    changed: Array
    before: Array


class Territories:
    def __init__(self, situation: Situation, ties: ArrayLike) -> None:
        self.situation, self.hops, size = situation, situation.hops(ties), situation.graph.size
        spare = np.full(size, UNREACHED, np.int32)
        self._map = _Map(*situation.ways, situation.is_target, self.hops, spare, *trail_for(size))

    def join(self, node: int) -> tuple[Array, Array]:
        """Returns who gains, and their hops before."""
        count = _join(self._map, node_array(node))
        return self._map.changed[:count], self._map.before[:count]

    def leave(self, tie: int) -> tuple[Array, Array]:
        """Returns who loses, and their hops before."""
        lost, before, levels = _cut_off(self._map, tie)
        order = levels.argsort()
        lower(*self._map.ahead, lost[order], levels[order], UNREACHED, self.hops, *self._map[-2:])
        return lost, before

    def near(self, node: int, limit: int, among: Array | None) -> Array:
        """Those to whom a tie brings `node` within `limit`."""
        ball = _ball(self._map, node_array(node), limit)
        return ball if among is None else among[np.isin(among, ball, kind="table")]

    def gains(self, nodes: Array, tolls: Tolls, stranded: ArrayLike = (), limit: int = 0) -> tuple[Array, Array]:
        """Those of `nodes` to whom a tie brings all the `stranded` within `limit`, and what each saves."""
        nodes, stranded, gains = node_array(nodes), node_array(stranded), np.empty(0, np.int64)
        while len(gains) < len(nodes):
            checkpoint()
            more, left_out = _weigh(self._map, nodes[len(gains) :], *tolls, stranded, limit)
            gains = np.append(gains, more)
            if left_out >= 0:
                nodes = np.append(nodes[: len(gains)], self.near(left_out, limit, nodes[len(gains) :]))
        return nodes, gains

    def cover(self, limit: int, whom: Array) -> Array:
        """Going by degree, tie for each of `whom` that is still beyond `limit`. Quick, and far from the best."""
        situation = self.situation
        from_allowed = situation.ways.distances(np.flatnonzero(situation.allowed))
        return _cover(self._map, situation.by_degree[whom[situation.by_degree]], limit, from_allowed)

    def count_settled(self, ties: list[int], tolls: Tolls, limit: int, whom: Array, free: Array) -> int:
        """How many of `ties`, from the first, plainly have no better stand-in. Quick where each serves only a few."""
        return _count_settled(self._map, node_array(ties), *tolls, limit, whom, free)


@kernel
def _join(the: _Map, tie: Array) -> int:
    arcs, start = the.ahead, np.ones(1, np.int32)
    return lower(arcs.indptr, arcs.indices, arcs.lengths, tie, start, UNREACHED, the.hops, the.changed, the.before)


@kernel
def _ball(the: _Map, center: Array, limit: int) -> Array:
    arcs, start = the.back, np.ones(1, np.int32)
    count = lower(arcs.indptr, arcs.indices, arcs.lengths, center, start, limit, the.spare, the.changed, the.before)
    for node in the.changed[:count]:
        the.spare[node] = UNREACHED
    return the.changed[:count].copy()


@kernel
def _cut_off(the: _Map, tie: int) -> tuple[Array, Array, Array]:
    """Cut off those whose shortest paths all start with `tie`. Returns them, their old hops, and their next way."""
    (indptr, indices, lengths), hops, lost, before = the.ahead, the.hops, the.changed, the.before
    lost[0], before[0], hops[tie] = tie, 1, UNREACHED
    # Those with another parent wait at the back, negated, so as to be seen once.
    heads, level, tail, kept = np.zeros(len(lengths), np.int64), 1, 1, len(lost)
    while level < UNREACHED:
        level, end = UNREACHED, tail
        for layer in range(len(lengths)):
            if heads[layer] < end:
                level = min(level, before[heads[layer]] + lengths[layer])
        for layer in range(len(lengths)):
            while heads[layer] < end and before[heads[layer]] + lengths[layer] == level:
                row = layer * len(hops) + lost[heads[layer]]
                heads[layer] += 1
                for child in indices[indptr[row] : indptr[row + 1]]:
                    if hops[child] == level and _parent(the.back, hops, signed(child)) >= 0:
                        kept -= 1
                        lost[kept], hops[child] = child, -level
                    elif hops[child] == level:
                        lost[tail], before[tail], hops[child] = child, level, UNREACHED
                        tail += 1
    for node in lost[kept:]:
        hops[node] = -hops[node]
    (indptr, indices, lengths), levels = the.back, np.full(tail, UNREACHED, np.int32)
    for place in range(tail):
        for layer in range(len(lengths)):
            row = layer * len(hops) + lost[place]
            for slot in range(indptr[row], indptr[row + 1]):
                levels[place] = min(levels[place], hops[indices[slot]] + lengths[layer])
    return lost[:tail].copy(), before[:tail].copy(), levels


@kernel_part
def _parent(back: Arcs, distance: Array, node: int) -> int:
    """The node before this one on a shortest path, or −1. The signs of the others' distances are ignored."""
    for layer in range(len(back.lengths)):
        row = layer * len(distance) + node
        for slot in range(back.indptr[row], back.indptr[row + 1]):
            if abs(distance[back.indices[slot]]) + back.lengths[layer] == distance[node]:
                return signed(back.indices[slot])
    return -1


@kernel
def _weigh(the: _Map, nodes: Array, per_hop: int, most: int, stranded: Array, limit: int) -> tuple[Array, int]:
    """What a tie to each saves, up to the first that leaves someone stranded; and that someone, or −1."""
    hops, gains, effort = the.hops, np.zeros(len(nodes), np.int64), NODES_AT_ONCE
    for place in range(len(nodes)):
        count, left_out = _join(the, nodes[place : place + 1]), -1
        for node in stranded:
            if hops[node] > limit and (left_out < 0 or hops[node] > hops[left_out]):
                left_out = signed(node)
        for position in range(count):
            node, old = the.changed[position], the.before[position]
            gains[place] += (toll(old, per_hop, most) - toll(hops[node], per_hop, most)) * the.is_target[node]
            hops[node] = old
        effort -= count
        if left_out >= 0 or effort < 0:
            return gains[: place + (left_out < 0)], left_out
    return gains, -1


@kernel
def _count_settled(the: _Map, ties: Array, per_hop: int, most: int, limit: int, whom: Array, free: Array) -> int:
    """`Swaps.replacements`, for small cases only, and only as far as whether any would save something."""
    (indptr, indices, lengths), hops = the.ahead, the.hops
    for place in range(len(ties)):
        lost, old, levels = _cut_off(the, signed(ties[place]))
        stranded, count, loss, worst = np.empty(len(lost), np.uint32), 0, 0, 0
        for seed in range(len(lost) - 1 if len(lost) <= SMALL_TERRITORY else -1, -1, -1):
            node, level = lost[seed : seed + 1], levels[seed : seed + 1]
            lower(indptr, indices, lengths, node, level, UNREACHED, hops, the.changed, the.before)
        for seed in range(len(lost)):
            loss += (toll(hops[lost[seed]], per_hop, most) - toll(old[seed], per_hop, most)) * the.is_target[lost[seed]]
            if hops[lost[seed]] > limit and whom[lost[seed]]:
                stranded[count], count = lost[seed], count + 1
                worst = count - 1 if hops[lost[seed]] > hops[stranded[worst]] else worst
        settled = count > 0 and len(lost) <= SMALL_TERRITORY
        ball = _ball(the, stranded[worst : worst + settled], limit)
        settled &= len(ball) <= FEW
        for seed in range(len(ball)):
            if settled and free[ball[seed]]:
                gains, left_out = _weigh(the, ball[seed : seed + 1], per_hop, most, stranded[:count], limit)
                settled = left_out >= 0 or gains[0] <= loss
        for seed in range(len(lost)):
            hops[lost[seed]] = old[seed]
        if not settled:
            return place
    return len(ties)


@kernel
def _cover(the: _Map, order: Array, limit: int, from_allowed: Array) -> Array:
    ties, found = np.empty(len(order), np.uint32), 0
    for node in order:
        if the.hops[node] > limit:
            while from_allowed[node]:
                node = _parent(the.back, from_allowed, node)
            ties[found] = node
            _join(the, ties[found : found + 1])
            found += 1
    return ties[:found]
