"""Exhaustive search for an answer of very few choices, where an integer program is at its slowest."""

import numpy as np

from netbuild.kernels.bits import has_bit, lowest_bit
from netbuild.kernels.compiling import Array, kernel, kernel_part
from netbuild.progress import checkpoint
from netbuild.solver.reductions import Core
from netbuild.solver.sets import completes_any, packed, unpacked, words_for

MOST_BITS = 50_000_000  # choices × sets
MOST_CHOICES = 12  # in an answer; beyond this the search would never end


def try_each_cost(core: Core, bound: float, below: float, effort: int) -> tuple[Array | None, float]:
    """Rule out costs from `bound` up to `below`, until the effort is spent or an answer is found.

    Returns that answer, if any, and the new bound.
    """
    set_count, optional = core.sets.size, core.optional
    if not set_count or set_count * max(len(core.choices), len(optional)) > MOST_BITS:
        return None, bound
    cheapest = core.costs.min()
    if min((bound - core.paid) // cheapest, len(core.choices)) > MOST_CHOICES:
        return None, bound
    # Small required sets come first, since they branch least.
    order = np.lexsort((core.sets.sizes(), core.slots >= 0))
    sets = core.sets.restricted(order, np.arange(len(core.choices)), len(core.choices))
    columns = sets.transposed(len(core.choices)).as_bits(set_count)
    slots = core.slots[order[set_count - len(optional) :]]
    conflicts = np.zeros((len(optional), 64 * words_for(set_count)), np.bool_)
    conflicts[:, set_count - len(optional) : set_count] = unpacked(core.conflicts[slots])[:, slots]
    conflicts = np.packbits(conflicts, axis=1, bitorder="little").view(np.uint64)
    required = packed(np.arange(set_count - len(optional)), words_for(set_count))
    while bound < below:
        checkpoint()
        ceiling = min(max(bound, core.paid) + cheapest, below)
        budget = ceiling - core.paid - 1
        depth = min(budget // cheapest, len(core.choices))
        if depth > MOST_CHOICES:
            break
        chosen, least_refused, effort = _branch(
            *(*sets, columns, required, conflicts, core.costs, core.watched, core.forbidden),
            *(budget, cheapest, int(max(depth, 0)), effort),
        )
        if len(chosen):
            return core.answer(chosen), bound
        if effort <= 0:
            break
        bound = max(ceiling, core.paid + least_refused)
    return None, bound


@kernel_part
def _broken_sets(hit: Array, required: Array, conflicts: Array, set_count: int) -> tuple[int, int, int]:
    """A required set that is not hit and −1, or two unhit sets in conflict, or −1 twice; and the work done."""
    for word in range(len(hit)):
        if required[word] & ~hit[word]:
            return 64 * word + lowest_bit(required[word] & ~hit[word]), -1, word
    first_optional, work = set_count - len(conflicts), len(hit)
    for row in range(first_optional, set_count):
        work += 1
        for word in range(0 if has_bit(hit, row) else row // 64 + 1):
            work += 1
            if conflicts[row - first_optional, word] & ~hit[word]:
                return row, 64 * word + lowest_bit(conflicts[row - first_optional, word] & ~hit[word]), work
    return -1, -1, work


@kernel
def _branch(
    starts: Array,
    members: Array,
    columns: Array,
    required: Array,
    conflicts: Array,
    costs: Array,
    watched: Array,
    forbidden: Array,
    budget: float,
    cheapest: float,
    most: int,
    effort: int,
) -> tuple[Array, float, int]:
    """Some member of a broken set, or pair of sets, is in the answer: try each.

    Returns an answer within the budget, the least cost of what was refused as too dear, and the effort left.
    """
    hit = np.zeros((most + 2, len(required)), np.uint64)
    hit_watched = np.zeros((most + 2, watched.shape[1]), np.uint64)
    spent = np.zeros(most + 2)
    chosen, row, partner = np.zeros(most + 1, np.int64), np.zeros(most + 2, np.int64), np.zeros(most + 2, np.int64)
    cursor, first_tried = np.zeros(most + 2, np.int64), np.zeros(most + 2, np.int64)
    # Once tried, a choice is barred from its siblings' branches.
    barred, tried = np.zeros(len(costs), np.bool_), np.empty(len(costs), np.int64)
    row[0], partner[0], _ = _broken_sets(hit[0], required, conflicts, len(starts) - 1)
    cursor[0] = starts[row[0]]
    depth, tried_count, least_refused = 0, 0, np.inf
    while depth >= 0 and effort > 0:
        effort -= 3
        if cursor[depth] == starts[row[depth] + 1]:
            if partner[depth] >= 0:
                row[depth], cursor[depth], partner[depth] = partner[depth], starts[partner[depth]], -1
                continue
            while tried_count > first_tried[depth]:
                tried_count -= 1
                barred[tried[tried_count]] = False
            depth -= 1
            continue
        choice = members[cursor[depth]]
        cursor[depth] += 1
        cost = spent[depth] + costs[choice]
        if barred[choice]:
            continue
        if cost > budget:
            least_refused = min(least_refused, cost)
            continue
        is_last, word = cost + cheapest > budget, 0
        while is_last and word < len(required) and not required[word] & ~(hit[depth, word] | columns[choice, word]):
            word += 1
        if is_last and word < len(required):
            least_refused = min(least_refused, cost + cheapest)
            continue
        barred[choice], tried[tried_count], chosen[depth], spent[depth + 1] = True, choice, choice, cost
        tried_count += 1
        effort -= len(required) + len(forbidden)
        if completes_any(forbidden, hit_watched[depth], watched[choice]):
            continue
        for word in range(len(required)):
            hit[depth + 1, word] = hit[depth, word] | columns[choice, word]
        for word in range(watched.shape[1]):
            hit_watched[depth + 1, word] = hit_watched[depth, word] | watched[choice, word]
        broken, other, work = _broken_sets(hit[depth + 1], required, conflicts, len(starts) - 1)
        effort -= work
        if broken < 0:
            return chosen[: depth + 1], least_refused, effort
        if is_last:
            least_refused = min(least_refused, cost + cheapest)
            continue
        depth += 1
        row[depth], partner[depth], cursor[depth], first_tried[depth] = broken, other, starts[broken], tried_count
    return chosen[:0], least_refused, effort
