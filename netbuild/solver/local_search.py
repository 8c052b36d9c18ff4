"""Cheap answers by local search with row weights. It proves nothing.

The walk keeps a set of choices that is just too cheap to be a known answer, and swaps one choice at a
time. A set that stays unhit grows heavier, until hitting it is worth what has to be given up for it.
An optional set may instead be *waived*, left unhit for good, while no set in conflict with it is.
"""

from typing import NamedTuple

import numpy as np

from netbuild.kernels.bits import ONE, lowest_bit, signed
from netbuild.kernels.compiling import Array, kernel, kernel_part
from netbuild.solver.conditions import Conditions
from netbuild.solver.reductions import Core
from netbuild.solver.sets import Sets, completes_any

SAMPLED = 100  # of a larger answer, only so many choices are weighed for removal
REVIEWED = 8


class LocalSearch:
    """Goes on from where it was, also on the core of more conditions."""

    def __init__(self, conditions: Conditions, seed: int) -> None:
        self._chosen = np.zeros(len(conditions.costs), np.bool_)
        self._weights = np.empty(0, np.int64)
        self._random = np.random.default_rng(abs(seed))

    def move_to(self, choices: Array) -> None:
        self._chosen[:] = False
        self._chosen[choices] = True

    def improve(self, core: Core, below: float, enough: float, effort: int) -> Array | None:
        """The cheapest answer met, if it costs less than `below`. One that costs `enough` ends the walk."""
        if (unseen := core.set_numbers.max(initial=-1) + 1 - len(self._weights)) > 0:
            self._weights = np.append((self._weights + 1) // 2, np.ones(unseen, np.int64))
        chosen, weights = self._chosen[core.choices], self._weights[core.set_numbers]
        effort += 4 * SAMPLED * int(np.count_nonzero(chosen))  # enough to drop what is no longer needed
        seed = int(self._random.integers(1, 2**62))
        found = _run(core, chosen, weights, below - core.paid, enough - core.paid, effort, seed)
        self.move_to(core.answer(chosen))
        self._weights[core.set_numbers] = weights
        return found


def greedy(core: Core, below: float) -> Array | None:
    chosen, weights = np.zeros(len(core.choices), np.bool_), np.ones(core.sets.size, np.int64)
    return _run(core, chosen, weights, below - core.paid, np.inf, 0, 1)


class _Walk(NamedTuple):
    """A core, and where the walk is on it."""

    sets: Sets
    holders: Sets
    costs: Array
    slots: Array
    set_of_slot: Array
    conflicts: Array
    weights: Array
    hits: Array
    hitter: Array  # the XOR of the choices that hit a set: the choice itself, if only one does
    counted: Array  # False for a set that is waived, or probably could be
    waived: Array  # bits, by slot
    score: Array  # the weight that a choice would hit, or that it alone does
    unhit: Array  # the sets that are neither hit nor waived, after their number
    place_of: Array  # in that list


def _run(
    core: Core, chosen: Array, weights: Array, below: float, enough: float, effort: int, seed: int
) -> Array | None:
    """Leaves `chosen` and `weights` where the walk ended."""
    hits, hitter, unhit, place_of = np.zeros((4, core.sets.size + 1), np.int64)
    counted, waived = np.ones(core.sets.size, np.bool_), np.zeros(core.conflicts.shape[1], np.uint64)
    problem = core.sets, core.holders, core.costs, core.slots, core.set_of_slot(), core.conflicts
    walk = _Walk(*problem, weights, hits, hitter, counted, waived, np.zeros(len(chosen), np.int64), unhit, place_of)
    best, order = np.empty(len(chosen), np.int64), np.argsort(-weights, kind="stable")
    limits = float(below), float(enough), core.costs.min(initial=np.inf)
    found = _walk(walk, core.watched, core.forbidden, chosen, order, best, *limits, effort, seed)
    return core.answer(best[:found]) if found >= 0 else None


@kernel
def _walk(
    walk: _Walk,
    watched: Array,
    forbidden: Array,
    chosen: Array,
    order: Array,
    best: Array,
    budget: float,
    enough: float,
    cheapest: float,
    effort: int,
    seed: int,
) -> int:
    """First completes `chosen` greedily, then walks. Returns the size of the answer in `best`, or −1."""
    costs, unhit = walk.costs, walk.unhit
    picks, changed_at = np.empty(len(costs), np.int64), np.zeros(len(costs), np.int64)
    hit_watched = np.zeros(watched.shape[1], np.uint64)
    count, cost = _start(walk, watched, forbidden, hit_watched, chosen, picks, order)
    best_count, completing, random, step, latest = -1, True, np.uint64(seed), 10, signed(-1)
    while True:
        if unhit[0] == 0:
            completing = False
            if cost < budget:
                for place in range(count):
                    best[place] = picks[place]
                best_count, budget, effort = count, cost, 0 if cost <= enough else effort - count // 4
        if not completing and (effort <= 0 or (budget < cheapest and count == 0)):
            return best_count
        random = random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        draw, step, added = signed(random >> np.uint64(33)), step + 1, -1
        has_room = completing or (unhit[0] > 0 and cost + cheapest < budget)
        if has_room:
            row = unhit[1 if completing else 1 + draw % unhit[0]]
            fresh, dearest = step - 2 - (draw & 2), np.inf if completing else budget
            added = _best_member(walk, row, changed_at, fresh, dearest, watched, forbidden, hit_watched)
            effort -= (walk.sets.starts[row + 1] - walk.sets.starts[row]) * (2 + len(forbidden) // 4)
            completing &= added >= 0
        if added >= 0:
            chosen[added], changed_at[added], latest, picks[count] = True, step, added, added
            count, cost = count + 1, cost + costs[added]
            effort -= _add(walk, added) + (0 if completing else _grow_weights(walk) + _review(walk, step))
        elif count:
            # At random if nothing could be added, and now and then anyway.
            at_random = has_room or (draw >> 20) % (32 + count) == 0
            place = draw % count if at_random else _least_missed(walk, picks, count, changed_at, latest, draw)
            removed, picks[place] = picks[place], picks[count - 1]
            chosen[removed], changed_at[removed], count, cost = False, step, count - 1, cost - costs[removed]
            effort -= _remove(walk, removed) + 3 * min(count, SAMPLED)
        for word in range(len(hit_watched)):
            hit_watched[word] = 0
            for place in range(count):
                hit_watched[word] |= watched[picks[place], word]
        effort -= 20


@kernel_part
def _start(
    walk: _Walk, watched: Array, forbidden: Array, hit_watched: Array, chosen: Array, picks: Array, order: Array
) -> tuple[int, float]:
    """Sets get their waivers in `order`. Returns the number of picks and their cost."""
    count, cost = 0, 0.0
    for choice in range(len(chosen)):
        chosen[choice] = chosen[choice] and not completes_any(forbidden, hit_watched, watched[choice])
        if chosen[choice]:
            picks[count], count, cost = choice, count + 1, cost + walk.costs[choice]
            for word in range(len(hit_watched)):
                hit_watched[word] |= watched[choice, word]
            for slot in range(walk.holders.starts[choice], walk.holders.starts[choice + 1]):
                walk.hits[walk.holders.members[slot]] += 1
                walk.hitter[walk.holders.members[slot]] ^= choice
    for row in order:
        if walk.hits[row] == 0:
            _lose(walk, row)
        elif walk.hits[row] == 1:
            walk.score[walk.hitter[row]] += walk.weights[row]
    return count, cost


@kernel_part
def _best_member(
    walk: _Walk, row: int, changed_at: Array, fresh: int, dearest: float, watched: Array, forbidden: Array, hit: Array
) -> int:
    """A choice that went at step `fresh` or later is the last resort, or the walk would go in circles."""
    best, merit = -1, -1.0
    for slot in range(walk.sets.starts[row], walk.sets.starts[row + 1]):
        choice = signed(walk.sets.members[slot])
        value = walk.score[choice] / walk.costs[choice] if changed_at[choice] < fresh else 0.0
        if value < merit or (value == merit and (changed_at[choice], choice) > (changed_at[best], best)):
            continue
        if walk.costs[choice] < dearest and not (len(forbidden) and completes_any(forbidden, hit, watched[choice])):
            best, merit = choice, value
    return best


@kernel_part
def _least_missed(walk: _Walk, picks: Array, count: int, changed_at: Array, latest: int, draw: int) -> int:
    at, merit, stride = draw % count, np.inf, 1 + count // SAMPLED
    for place in range(draw % stride, count, stride):
        choice = picks[place]
        value = walk.score[choice] / walk.costs[choice]
        if choice != latest and (value, changed_at[choice]) < (merit, changed_at[picks[at]]):
            at, merit = place, value
    return at


# What follows returns the work that it did.


@kernel_part
def _add(walk: _Walk, choice: int) -> int:
    work = 0
    for slot in range(walk.holders.starts[choice], walk.holders.starts[choice + 1]):
        row = signed(walk.holders.members[slot])
        walk.hits[row] += 1
        if walk.hits[row] == 2 and walk.counted[row]:
            walk.score[walk.hitter[row]] -= walk.weights[row]
        elif walk.hits[row] == 1 and walk.counted[row]:
            work += _unlist(walk, row)
            walk.score[choice] += walk.weights[row]
        elif walk.hits[row] == 1:
            walk.waived[walk.slots[row] >> 6] &= ~(ONE << np.uint64(walk.slots[row] & 63))
        walk.hitter[row] ^= choice
        work += 3
    return work


@kernel_part
def _remove(walk: _Walk, choice: int) -> int:
    work = walk.score[choice] = 0
    for slot in range(walk.holders.starts[choice], walk.holders.starts[choice + 1]):
        row = signed(walk.holders.members[slot])
        walk.hits[row] -= 1
        walk.hitter[row] ^= choice
        if walk.hits[row] == 0:
            work += _lose(walk, row)
        elif walk.hits[row] == 1 and walk.counted[row]:
            walk.score[walk.hitter[row]] += walk.weights[row]
        work += 3
    return work


@kernel_part
def _grow_weights(walk: _Walk) -> int:
    """A set that comes to outweigh the waived sets in its way takes their place."""
    work = 0
    for place in range(walk.unhit[0], 0, -1):
        row = walk.unhit[place]
        slot = walk.slots[row]
        walk.weights[row] += 1
        work += _add_to_members(walk.sets, walk.score, row, signed(1)) + len(walk.waived) // 2
        if slot >= 0 and _opposition(walk, slot, walk.weights[row]) < walk.weights[row]:
            work += _unlist(walk, row)
            walk.counted[row] = False
            walk.waived[slot >> 6] |= ONE << np.uint64(slot & 63)
            for word in range(len(walk.waived)):
                bits = walk.conflicts[slot, word] & walk.waived[word]
                walk.waived[word] ^= bits
                while bits:
                    work += _lose(walk, walk.set_of_slot[64 * word + lowest_bit(bits)])
                    bits &= bits - ONE
    return work


@kernel_part
def _review(walk: _Walk, step: int) -> int:
    """Guess anew, for a few sets that are hit once, whether they could be waived."""
    for place in range(REVIEWED if len(walk.waived) else 0):
        row = (step * 7919 + place) % len(walk.slots)
        if walk.slots[row] >= 0 and walk.hits[row] == 1:
            opposed = _opposition(walk, walk.slots[row], signed(1)) > 0
            walk.score[walk.hitter[row]] += walk.weights[row] * (signed(opposed) - signed(walk.counted[row]))
            walk.counted[row] = opposed
    return REVIEWED * len(walk.waived) // 4


@kernel_part
def _lose(walk: _Walk, row: int) -> int:
    """A set has become unhit, or lost its waiver: waive it, or list it."""
    slot = walk.slots[row]
    walk.counted[row] = slot < 0 or _opposition(walk, slot, signed(1)) > 0
    if not walk.counted[row]:
        walk.waived[slot >> 6] |= ONE << np.uint64(slot & 63)
        return len(walk.waived) // 2
    walk.unhit[0] += 1
    walk.unhit[walk.unhit[0]], walk.place_of[row] = row, walk.unhit[0]
    return _add_to_members(walk.sets, walk.score, row, walk.weights[row]) + len(walk.waived) // 2


@kernel_part
def _unlist(walk: _Walk, row: int) -> int:
    last = walk.unhit[walk.unhit[0]]
    walk.unhit[walk.place_of[row]], walk.place_of[last] = last, walk.place_of[row]
    walk.unhit[0] -= 1
    return _add_to_members(walk.sets, walk.score, row, -walk.weights[row])


@kernel_part
def _add_to_members(sets: Sets, score: Array, row: int, amount: int) -> int:
    for slot in range(sets.starts[row], sets.starts[row + 1]):
        score[sets.members[slot]] += amount
    return 4 + sets.starts[row + 1] - sets.starts[row]


@kernel_part
def _opposition(walk: _Walk, slot: int, enough: int) -> int:
    """The weight of the waived sets in conflict with this one, counted up to `enough`."""
    total = word = 0
    while word < len(walk.waived) and total < enough:
        bits = walk.conflicts[slot, word] & walk.waived[word]
        while bits and total < enough:
            total += walk.weights[walk.set_of_slot[64 * word + lowest_bit(bits)]]
            bits &= bits - ONE
        word += 1
    return total
