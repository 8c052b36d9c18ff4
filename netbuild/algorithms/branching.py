"""Exhaustive search for a hitting set of very few nodes, where an integer program is at its slowest."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from netbuild.graph.csr import Array, kernel
from netbuild.progress import checkpoint

# In word operations. Giving up then costs a fraction of what HiGHS takes, and never much of a time limit.
EFFORT_PER_ENTRY = 400
MOST_EFFORT = 50_000_000


class Outcome(NamedTuple):
    nodes: list[int] | None  # the smallest answer found
    bound: int  # no answer is smaller


class Conditions(NamedTuple):
    """Sets are bits in rows of 64-bit words."""

    columns: Array  # a row for each node: the sets that it is in
    required: Array
    forbidden: Array  # a row for each combination


def try_each_size(conditions: Conditions, incidence: sparse.csr_array, least: int, most: int) -> Outcome:
    """Rule out sizes from `least` up, until one has an answer or the effort is spent.

    `incidence` has a row for each set, with its nodes.
    """
    sets = np.flatnonzero(np.unpackbits(conditions.required.view(np.uint8), bitorder="little"))
    sets = sets[np.argsort(np.diff(incidence.indptr)[sets], kind="stable")]
    rows = incidence[sets]
    starts, members = rows.indptr.astype(np.int64), rows.indices.astype(np.int32)
    effort = min(EFFORT_PER_ENTRY * incidence.nnz, MOST_EFFORT)
    for size in range(least, most + 1):
        checkpoint()
        nodes, effort = _branch(*conditions, sets, starts, members, size, effort)
        if len(nodes) or effort <= 0:
            return Outcome(nodes.tolist() or None, size)
    return Outcome(None, most + 1)


@kernel
def _branch(
    columns: Array,
    required: Array,
    forbidden: Array,
    sets: Array,
    starts: Array,
    members: Array,
    size: int,
    effort: int,
) -> tuple[Array, int]:
    """Some member of the smallest set not yet hit is in the answer: try each. Also returns the effort left."""
    hit = np.zeros((size + 1, len(required)), np.uint64)
    chosen, row, cursor = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    tried_at = np.full(len(columns), -1)  # once tried, a node is barred from its siblings' branches
    depth = 0
    while depth >= 0 and effort > 0:
        effort -= 2
        if cursor[depth] == starts[row[depth] + 1]:
            for place in range(starts[row[depth]], cursor[depth]):
                if tried_at[members[place]] == depth:
                    tried_at[members[place]] = -1
            depth -= 1
            continue
        node = members[cursor[depth]]
        cursor[depth] += 1
        if tried_at[node] >= 0 or (depth == size - 1 and not _completes(required, hit[depth], columns[node])):
            continue
        chosen[depth], tried_at[node] = node, depth
        for word in range(len(required)):
            hit[depth + 1, word] = hit[depth, word] | columns[node, word]
        allowed = True
        for combination in range(len(forbidden)):
            allowed &= not _completes(forbidden[combination], hit[depth], columns[node])
        unhit = row[depth] + 1
        while unhit < len(sets) and hit[depth + 1, sets[unhit] >> 6] >> np.uint64(sets[unhit] & 63) & np.uint64(1):
            unhit += 1
        effort -= len(required) * (1 + len(forbidden)) + unhit - row[depth]
        if allowed and unhit == len(sets):
            return chosen[: depth + 1], effort
        if allowed:
            depth += 1
            row[depth], cursor[depth] = unhit, starts[unhit]
    return chosen[:0], effort


@kernel
def _completes(wanted: Array, hit: Array, column: Array) -> bool:
    word = 0
    while word < len(wanted) and not wanted[word] & ~(hit[word] | column[word]):
        word += 1
    return word == len(wanted)
