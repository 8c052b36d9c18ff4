"""Searches from 64 sources at once, a bit of a word each. No work is spent on nodes that they do not come to."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.graph.search import BATCH, UNREACHED
from netbuild.graph.ways.layers import Arcs, Ways
from netbuild.graph.ways.tolls import Tolls, toll
from netbuild.kernels.bits import ONE, bit_count, lowest_bit, signed
from netbuild.kernels.compiling import Array, kernel, kernel_part
from netbuild.kernels.threads import in_parallel
from netbuild.progress import checkpoint, report

ARCS_AT_ONCE = 40_000_000  # the most work of one kernel call, which cannot be interrupted


class _Wave(NamedTuple):
    """The arrivals form a ring, which holds those that the longest arcs have yet to pass on."""

    ahead: Arcs
    back: Arcs
    seen: Array  # for each node, the sources that have come
    coming: Array  # and those that come at the level under way
    nodes: Array  # of the arrivals
    bits: Array
    levels: Array
    heads: Array  # for each layer, the first arrival that it has not passed on

    @classmethod
    def on(cls, ways: Ways) -> "_Wave":
        room = 2 ** (ways.size * min(int(ways.ahead.lengths[-1]) + 1, BATCH) + BATCH).bit_length()
        nodes, bits, levels = (np.empty(room, kind) for kind in (np.uint32, np.uint64, np.int32))
        (seen, coming), heads = np.zeros((2, ways.size), np.uint64), np.zeros(len(ways.ahead.lengths), np.int64)
        return cls(ways.ahead, ways.back, seen, coming, nodes, bits, levels, heads)


def near_bits(ways: Ways, sources: ArrayLike, reach: int) -> Array:
    """For each node, a bit for each of up to 64 sources that has it within `reach`."""
    wave, sources = _Wave.on(ways), node_array(sources)
    _run(wave, sources, np.full(len(sources), reach, np.int64))
    return wave.seen


def toll_table(ways: Ways, ties: Array, columns: Array, tolls: Tolls) -> Array:
    """For each of the `ties`, a row with the tolls that the nodes `columns` have by way of it. They must be coarse."""
    table, wave = np.full((len(ties), len(columns)), tolls.most, np.int32), _Wave.on(ways)
    column_of = np.full(ways.size, -1, np.int32)
    column_of[columns] = np.arange(len(columns))
    for first in range(0, len(ties), BATCH):
        checkpoint()
        _fill(wave, node_array(ties[first : first + BATCH]), *tolls, column_of, table[first : first + BATCH])
    return table


def savings(ways: Ways, targets: Array, prices: Array, tolls: Tolls, start: int = 1, title: str = "") -> Array:
    """For each node, by how much the targets' tolls fall short of their `prices`, if it is at distance `start`.

    With the present tolls as prices, that is what a tie to it would save. Progress is reported under a `title`.
    """
    reaches = tolls.farthest_below(prices) - start
    # Searches that go equally far share the most work.
    order = np.argsort(-reaches.astype(np.int32), kind="stable")[: np.count_nonzero(reaches >= 0)]
    targets, prices, reaches = node_array(targets[order]), prices[order].astype(np.int64), reaches[order]
    arcs, batches = len(ways.ahead.indices) * len(ways.ahead.lengths) + 1, -(-len(targets) // BATCH)
    at_once = BATCH * max(1, min(ARCS_AT_ONCE // arcs, -(-batches // 4)))
    spare, firsts = deque[tuple[_Wave, Array]](), range(0, len(targets), at_once)

    def add_up(first: int) -> None:
        try:
            wave, saved = spare.pop()
        except IndexError:
            wave, saved = _Wave.on(ways.reversed()), np.zeros(ways.size, np.int64)
        part = slice(first, first + at_once)
        _save(wave, targets[part], reaches[part], prices[part], start, *tolls, saved)
        spare.append((wave, saved))

    is_large = len(targets) * arcs > ARCS_AT_ONCE
    for done, _ in enumerate(in_parallel(add_up, firsts) if is_large else map(add_up, firsts), 1):
        report(title, done / len(firsts)) if title else checkpoint()
    return sum((saved for _, saved in spare), np.zeros(ways.size, np.int64))


@kernel
def _run(wave: _Wave, sources: Array, reaches: Array) -> None:
    level, tail = 0, _begin(wave, sources)
    while level < UNREACHED:
        level, tail = _advance(wave, tail, reaches)


@kernel
def _fill(wave: _Wave, ties: Array, per_hop: int, most: int, column_of: Array, table: Array) -> None:
    reaches, ring = np.full(len(ties), UNREACHED - 1, np.int64), len(wave.nodes) - 1
    level, end, tail = 0, 0, _begin(wave, ties)
    while level < UNREACHED:
        cost = toll(level + 1, per_hop, most)
        for place in range(end, tail):
            column, bits = column_of[wave.nodes[place & ring]], wave.bits[place & ring]
            while bits and column >= 0:
                table[lowest_bit(bits), column] = cost
                bits &= bits - ONE
        end = tail
        level, tail = _advance(wave, tail, reaches)
    _forget(wave, tail)


@kernel
def _save(
    wave: _Wave, targets: Array, reaches: Array, prices: Array, start: int, per_hop: int, most: int, saved: Array
) -> None:
    sums, ring = np.zeros((8, 256), np.int64), len(wave.nodes) - 1  # of the prices, for each byte of a word
    for first in range(0, len(targets), BATCH):
        last, are_equal = min(first + BATCH, len(targets)), True
        for target in range(first, last):
            are_equal &= prices[target] == prices[first]
        for target in range(first, first if are_equal else last):
            byte, bit = (target - first) >> 3, 1 << ((target - first) & 7)
            for lower in range(bit):
                sums[byte, bit + lower] = sums[byte, lower] + prices[target]
        level, end, tail = 0, 0, _begin(wave, targets[first:last])
        while level < UNREACHED:
            each = prices[first] * are_equal - toll(level + start, per_hop, most)
            for place in range(end, tail):
                bits = wave.bits[place & ring]
                saving = bit_count(bits) * each
                for byte in range(0 if are_equal else 8):
                    saving += sums[byte, (bits >> np.uint64(8 * byte)) & np.uint64(255)]
                saved[wave.nodes[place & ring]] += saving
            end = tail
            level, tail = _advance(wave, tail, reaches[first:last])
        _forget(wave, tail)


@kernel_part
def _begin(wave: _Wave, sources: Array) -> int:
    """Returns the number of arrivals."""
    for layer in range(len(wave.heads)):
        wave.heads[layer] = 0
    for bit in range(len(sources)):
        wave.nodes[bit], wave.bits[bit], wave.levels[bit] = sources[bit], ONE << np.uint64(bit), 0
        wave.seen[sources[bit]] |= wave.bits[bit]
    return len(sources)


@kernel_part
def _forget(wave: _Wave, arrivals: int) -> None:
    for place in range(min(arrivals, len(wave.seen))):
        wave.seen[place if arrivals >= len(wave.seen) else signed(wave.nodes[place])] = 0


@kernel_part
def _advance(wave: _Wave, tail: int, reaches: Array) -> tuple[int, int]:
    """Go to the next level, which is UNREACHED at the end. Returns it, and the number of arrivals by then."""
    ahead, back, seen, coming, nodes, bits, levels, heads = wave
    ring, none, level, end = len(nodes) - 1, np.uint64(0), UNREACHED, tail
    for layer in range(len(heads)):
        if heads[layer] < end:
            level = min(level, levels[heads[layer] & ring] + ahead.lengths[layer])
    alive, arcs = none, 0
    for bit in range(len(reaches)):
        alive |= np.uint64(reaches[bit] >= level) << np.uint64(bit)
    if not alive:
        return UNREACHED, tail
    for place in range(heads[0], end if len(heads) == 1 else 0):
        arcs += ahead.indptr[nodes[place & ring] + 1] - ahead.indptr[nodes[place & ring]]
    if 3 * arcs > len(ahead.indices) + len(seen):  # so wide a level is quicker seen from the other side
        heads[0] = end
        for node in range(len(seen)):
            if alive & ~seen[node]:
                heard = none
                for slot in range(back.indptr[node], back.indptr[node + 1]):
                    heard |= seen[back.indices[slot]]
                coming[node], nodes[tail & ring] = heard & alive & ~seen[node], node
                tail += coming[node] != none
    for layer in range(len(heads)):
        head, rows = heads[layer], ahead.indptr[layer * len(seen) :]
        while head < end and levels[head & ring] + ahead.lengths[layer] == level:
            node, passed = nodes[head & ring], bits[head & ring] & alive
            for slot in range(rows[node], rows[node + 1]):
                other = ahead.indices[slot]
                heard, nodes[np.uint64(tail & ring)] = passed & ~seen[other], other
                tail += (heard != none) & (coming[other] == none)
                coming[other] |= heard
            head += 1
        heads[layer] = head
    for place in range(end, tail):
        node = nodes[place & ring]
        bits[place & ring], levels[place & ring] = coming[node], level
        seen[node] |= coming[node]
        coming[node] = none
    return level, tail
