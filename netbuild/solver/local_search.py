"""Cheap answers by local search with row weights. It proves nothing.

The walk keeps a set of choices that is just too cheap to be a known answer, and swaps one choice at a
time. A set that stays unhit grows heavier, until hitting it is worth what has to be given up for it.
An optional set may instead be *waived*, left unhit for good, while no set in conflict with it is.
"""

import numpy as np

from netbuild.graph.csr import Array, kernel
from netbuild.solver.conditions import Conditions
from netbuild.solver.reductions import Core
from netbuild.solver.sets import ONE, completes_any, lowest_bit

SAMPLED = 100  # of a larger answer, only so many choices are weighed for removal


class LocalSearch:
    """Goes on from where it was, also on the core of more conditions."""

    def __init__(self, conditions: Conditions, seed: int) -> None:
        self._grain = conditions.grain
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
        seed = int(self._random.integers(1, 2**62))
        found = _run(core, chosen, weights, below - core.paid, enough - core.paid, self._grain, effort, seed)
        self.move_to(core.answer(chosen))
        self._weights[core.set_numbers] = weights
        return found


def greedy(core: Core, below: float, grain: float) -> Array | None:
    chosen, weights = np.zeros(len(core.choices), np.bool_), np.ones(core.sets.size, np.int64)
    return _run(core, chosen, weights, below - core.paid, np.inf, grain, 0, 1)


def _run(
    core: Core, chosen: Array, weights: Array, below: float, enough: float, grain: float, effort: int, seed: int
) -> Array | None:
    order = np.argsort(-weights, kind="stable")
    best, found = _walk(
        *(*core.sets, *core.holders, core.costs, core.slots, core.set_of_slot(), core.conflicts),
        *(core.watched, core.forbidden, chosen, weights, order, float(below), float(enough), grain, effort, seed),
    )
    return core.answer(best) if found else None


@kernel
def _add_to_members(starts: Array, members: Array, score: Array, row: int, amount: int) -> int:
    for slot in range(starts[row], starts[row + 1]):
        score[members[slot]] += amount
    return 4 + starts[row + 1] - starts[row]


@kernel
def _opposition(conflicts: Array, slot: int, waived: Array, set_of_slot: Array, weights: Array, enough: int) -> int:
    """The weight of the waived sets in conflict with this one, counted up to `enough`."""
    total = 0
    for word in range(len(waived)):
        bits = conflicts[slot, word] & waived[word]
        while bits:
            total += weights[set_of_slot[64 * word + lowest_bit(bits)]]
            if total >= enough:
                return total
            bits &= bits - ONE
    return total


@kernel
def _walk(
    starts: Array,
    members: Array,
    holder_starts: Array,
    holders: Array,
    costs: Array,
    slots: Array,
    set_of_slot: Array,
    conflicts: Array,
    watched: Array,
    forbidden: Array,
    chosen: Array,
    weights: Array,
    order: Array,
    below: float,
    enough: float,
    grain: float,
    effort: int,
    seed: int,
) -> tuple[Array, bool]:
    """First completes `chosen` greedily, then walks. Leaves `chosen` and `weights` where the walk ended."""
    set_count, words = len(slots), conflicts.shape[1]
    hits = np.zeros(set_count, np.int32)
    hitter = np.zeros(set_count, np.int64)  # the XOR of the choices that hit it: the choice itself, if only one does
    counted = np.ones(set_count, np.bool_)  # False for a set that is waived, or probably could be
    score = np.zeros(len(costs), np.int64)  # the weight that a choice would hit, or that it alone does
    changed_at = np.zeros(len(costs), np.int64)
    waived = np.zeros(words, np.uint64)
    hit_watched = np.zeros(watched.shape[1], np.uint64)
    picks, best = np.empty(len(costs), np.int64), np.empty(len(costs), np.int64)
    unhit, place_of = np.empty(set_count, np.int64), np.empty(set_count, np.int64)
    lost = np.empty(set_count, np.int64)  # sets that have just become unhit or lost their waiver
    pick_count = unhit_count = lost_count = 0
    best_count, cost, cheapest = -1, 0.0, np.inf
    for choice in range(len(costs)):
        cheapest = min(cheapest, costs[choice])
        if chosen[choice] and completes_any(forbidden, hit_watched, watched[choice]):
            chosen[choice] = False
        if chosen[choice]:
            picks[pick_count] = choice
            pick_count += 1
            cost += costs[choice]
            for word in range(len(hit_watched)):
                hit_watched[word] |= watched[choice, word]
            for slot in range(holder_starts[choice], holder_starts[choice + 1]):
                hits[holders[slot]] += 1
                hitter[holders[slot]] ^= choice
    for row in order:
        if hits[row] == 0:
            lost[lost_count] = row
            lost_count += 1
        elif hits[row] == 1:
            score[hitter[row]] += weights[row]

    budget, completing = below - grain / 2, True
    random, step, latest, reviewed = np.uint64(seed), 10, -1, 0
    while True:
        for place in range(lost_count):
            row = lost[place]
            counted[row] = slots[row] < 0 or _opposition(conflicts, slots[row], waived, set_of_slot, weights, 1) > 0
            if counted[row]:
                unhit[unhit_count], place_of[row] = row, unhit_count
                unhit_count += 1
                effort -= _add_to_members(starts, members, score, row, weights[row])
            else:
                waived[slots[row] >> 6] |= ONE << np.uint64(slots[row] & 63)
            effort -= words // 2
        lost_count = 0
        random = random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        draw = np.int64(random >> np.uint64(33))
        if unhit_count == 0:
            completing = False
            if cost < budget:
                for place in range(pick_count):
                    best[place] = picks[place]
                best_count, budget = pick_count, cost - grain / 2
                effort -= pick_count // 4
                if cost < enough + grain / 2:
                    break
        if (effort <= 0 and not completing) or (budget < cheapest and not completing and pick_count == 0):
            break
        step += 1
        effort -= 20

        added = -1
        if completing or (unhit_count and cost + cheapest < budget):
            row = unhit[0 if completing else draw % unhit_count]
            merit = -1.0
            for slot in range(starts[row], starts[row + 1]):
                choice = members[slot]
                # A choice that has only just gone is the last resort, or the walk would go in circles.
                value = score[choice] / costs[choice] if step - changed_at[choice] > 2 + (draw & 2) else 0.0
                if (
                    (value > merit or (value == merit and (changed_at[choice], choice) < (changed_at[added], added)))
                    and (completing or costs[choice] < budget)
                    and not (len(forbidden) and completes_any(forbidden, hit_watched, watched[choice]))
                ):
                    added, merit = choice, value
            effort -= (starts[row + 1] - starts[row]) * (2 + len(forbidden) // 4)
            completing &= added >= 0

        if added >= 0:
            chosen[added], changed_at[added], latest, picks[pick_count] = True, step, added, added
            pick_count += 1
            cost += costs[added]
            for word in range(len(hit_watched)):
                hit_watched[word] |= watched[added, word]
            for slot in range(holder_starts[added], holder_starts[added + 1]):
                row = holders[slot]
                hits[row] += 1
                if hits[row] == 2 and counted[row]:
                    score[hitter[row]] -= weights[row]
                elif hits[row] == 1 and counted[row]:
                    unhit_count -= 1
                    place_of[unhit[unhit_count]] = place_of[row]
                    unhit[place_of[row]] = unhit[unhit_count]
                    effort -= _add_to_members(starts, members, score, row, -weights[row])
                    score[added] += weights[row]
                elif hits[row] == 1:
                    waived[slots[row] >> 6] &= ~(ONE << np.uint64(slots[row] & 63))
                hitter[row] ^= added
            effort -= 3 * (holder_starts[added + 1] - holder_starts[added])
            for place in range(-1 if completing else unhit_count - 1, -1, -1):
                row = unhit[place]
                weights[row] += 1
                amount, slot = 1, slots[row]
                if (
                    slot >= 0
                    and _opposition(conflicts, slot, waived, set_of_slot, weights, weights[row]) < weights[row]
                ):
                    # It outweighs the waived sets in its way, and takes their place.
                    for word in range(words):
                        bits = conflicts[slot, word] & waived[word]
                        waived[word] ^= bits
                        while bits:
                            lost[lost_count] = set_of_slot[64 * word + lowest_bit(bits)]
                            lost_count += 1
                            bits &= bits - ONE
                    waived[slot >> 6] |= ONE << np.uint64(slot & 63)
                    amount, counted[row] = 1 - weights[row], False
                    unhit_count -= 1
                    place_of[unhit[unhit_count]], unhit[place] = place, unhit[unhit_count]
                effort -= _add_to_members(starts, members, score, row, amount) + words // 2
            for _ in range(8 if words else 0):
                reviewed = (reviewed + 1) % set_count
                if slots[reviewed] >= 0 and hits[reviewed] == 1:
                    opposed = _opposition(conflicts, slots[reviewed], waived, set_of_slot, weights, 1) > 0
                    score[hitter[reviewed]] += weights[reviewed] * (np.int64(opposed) - np.int64(counted[reviewed]))
                    counted[reviewed] = opposed
                    effort -= words // 2
        elif pick_count:
            # At random if nothing could be added, and now and then anyway.
            at_random = (unhit_count > 0 and cost + cheapest < budget) or (draw >> 20) % (32 + pick_count) == 0
            at, merit = draw % pick_count, np.inf
            stride = 1 + pick_count // SAMPLED
            for place in range(draw % stride, 0 if at_random else pick_count, stride):
                choice = picks[place]
                value = score[choice] / costs[choice]
                if choice != latest and (value, changed_at[choice]) < (merit, changed_at[picks[at]]):
                    at, merit = place, value
            removed = picks[at]
            pick_count -= 1
            chosen[removed], changed_at[removed], score[removed], picks[at] = False, step, 0, picks[pick_count]
            cost -= costs[removed]
            for word in range(len(hit_watched)):
                hit_watched[word] = 0
                for place in range(pick_count):
                    hit_watched[word] |= watched[picks[place], word]
            for slot in range(holder_starts[removed], holder_starts[removed + 1]):
                row = holders[slot]
                hits[row] -= 1
                hitter[row] ^= removed
                if hits[row] == 0:
                    lost[lost_count] = row
                    lost_count += 1
                elif hits[row] == 1 and counted[row]:
                    score[hitter[row]] += weights[row]
            effort -= 3 * (holder_starts[removed + 1] - holder_starts[removed]) + 3 * pick_count // stride
    return best[: max(best_count, 0)], best_count >= 0
