"""Shrinking the conditions to a core with the same least cost: forced picks, and dominated choices and sets."""

from dataclasses import dataclass

import numpy as np

from netbuild.kernels.bits import ONE, signed
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.solver.conditions import Conditions
from netbuild.solver.sets import Sets, packed, unpacked

EFFORT_PER_ENTRY = 30  # in looking for dominance; what is not reached by then is simply kept
MOST_EFFORT = 100_000_000
WORTH_ANOTHER_PASS = 0.9  # the share of the entries that a pass leaves
TINY = 300  # entries; a further pass would cost more than it saves


@dataclass(frozen=True, eq=False)
class Core:
    """Choices and sets are numbered anew. No set is empty."""

    taken: Array  # the choices made already, by their old numbers
    paid: float  # for those
    choices: Array  # the old number of each choice, preferred ones first
    costs: Array
    set_numbers: Array  # the old number of each set
    sets: Sets
    holders: Sets  # the sets that each choice hits
    slots: Array  # each set's row and bit in `conflicts`; −1 if it is required
    conflicts: Array
    watched: Array  # for each choice, a bit for each watched set that it hits
    forbidden: Array  # for each combination, a bit for each of its sets that `taken` does not hit

    @property
    def optional(self) -> Array:
        return np.flatnonzero(self.slots >= 0)

    def set_of_slot(self) -> Array:
        numbers = np.full(len(self.conflicts), -1)
        numbers[self.slots[self.optional]] = self.optional
        return numbers

    def answer(self, chosen: Array) -> Array:
        return np.concatenate([self.taken, self.choices[chosen]])


def reduce(conditions: Conditions) -> Core | None:
    """None if there is no answer."""
    return _Reducer(conditions).core(np.empty(0, np.int64), by_dominance=True)


def what_is_left(conditions: Conditions, taken: Array) -> Core | None:
    """What the answers that hold `taken` must still meet, or None if there is no such answer."""
    return _Reducer(conditions).core(taken, by_dominance=False)


class _Reducer:
    def __init__(self, conditions: Conditions) -> None:
        self.conditions, self.conflicts = conditions, conditions.conflicts
        self.sets, self.slots = conditions.sets, conditions.slots.copy()
        self.set_numbers = np.arange(self.sets.size)
        self.choices = np.arange(len(conditions.costs))
        self.forbidden = conditions.combinations.as_bits(conditions.watched.size)
        self.watched = conditions.watched.transposed(len(self.choices)).as_bits(conditions.watched.size)
        self.taken: list[Array] = []

    def core(self, taken: Array, by_dominance: bool) -> Core | None:
        preference = self.conditions.preference
        allowed = preference[np.isfinite(self.conditions.costs[preference])]
        self._take(taken, allowed)
        entries = np.inf if by_dominance else 0
        while self._settle():
            if not TINY < len(self.sets.members) < WORTH_ANOTHER_PASS * entries:
                return self._as_core()
            entries = len(self.sets.members)
            effort = min(EFFORT_PER_ENTRY * entries + 100_000, MOST_EFFORT)
            self._drop_dominated_choices(effort)
            checkpoint()
            self._drop_dominated_sets(effort)
        return None

    def _as_core(self) -> Core:
        self._keep(np.arange(self.sets.size), np.flatnonzero(np.bincount(self.sets.members)))
        taken, costs = np.concatenate(self.taken), self.conditions.costs[self.choices]
        return Core(
            *(taken, self.conditions.cost_of(taken), self.choices, costs, self.set_numbers, self.sets),
            *(self.sets.transposed(len(costs)), self.slots, self.conflicts, self.watched, self.forbidden),
        )

    def _keep(self, sets: Array, choices: Array) -> None:
        self.sets = self.sets.restricted(sets, choices, len(self.choices))
        self.set_numbers, self.slots = self.set_numbers[sets], self.slots[sets]
        self.choices, self.watched = self.choices[choices], self.watched[choices]

    def _take(self, picks: Array, others: Array) -> None:
        """Also drops each choice that would then complete a forbidden combination."""
        self.taken.append(self.choices[picks])
        is_picked = np.zeros(len(self.choices))
        is_picked[picks] = 1
        self.forbidden = self.forbidden & ~np.bitwise_or.reduce(self.watched[picks], axis=0)
        if len(self.forbidden):
            last_sets = self.forbidden[np.bitwise_count(self.forbidden).sum(axis=1) == 1]
            others = others[~(self.watched[others] & np.bitwise_or.reduce(last_sets, axis=0)).any(axis=1)]
        self._keep(np.flatnonzero(self.sets.sums(is_picked) == 0) if len(picks) else np.arange(self.sets.size), others)

    def _settle(self) -> bool:
        """Make the picks that are forced. Returns False if the conditions contradict each other."""
        while True:
            checkpoint()
            if (self.slots >= 0).any():
                self._settle_conflicts()
            sizes = self.sets.sizes()
            if not sizes.all() or not self.forbidden.any(axis=1).all():
                return False
            forced = self.sets.members[self.sets.starts[:-1][(sizes == 1) & (self.slots < 0)]]
            if not len(forced):
                return True
            self._take(np.unique(forced), np.arange(len(self.choices)))

    def _settle_conflicts(self) -> None:
        """What conflicts with an empty set is required; a set that conflicts with nothing is of no concern."""
        optional = np.flatnonzero(self.slots >= 0)
        empty = self.slots[optional[self.sets.sizes()[optional] == 0]]
        if len(empty):
            needed = unpacked(np.bitwise_or.reduce(self.conflicts[empty], axis=0))[self.slots[optional]]
            self.slots[optional[needed]] = -1
        idle = (self.slots >= 0) & ~_in_conflict(self.conflicts, self.slots, self._live_slots())
        if idle.any():
            self._keep(np.flatnonzero(~idle), np.arange(len(self.choices)))

    def _live_slots(self) -> Array:
        return packed(self.slots[self.slots >= 0], self.conflicts.shape[1])

    def _drop_dominated_choices(self, effort: int) -> None:
        costs, holders = self.conditions.costs[self.choices], self.sets.transposed(len(self.choices))
        sizes = holders.sizes()
        useful = np.flatnonzero(sizes)
        harm = np.bitwise_count(self.watched[useful]).sum(axis=1)
        order = useful[np.lexsort((harm, costs[useful], -sizes[useful]))]
        kept = _undominated_choices(*holders, self.sets.starts, order, costs, self.watched, effort)
        self._keep(np.arange(self.sets.size), np.sort(kept))

    def _drop_dominated_sets(self, effort: int) -> None:
        order = np.lexsort((self.slots, self.sets.sizes()))
        popularity = np.bincount(self.sets.members, minlength=len(self.choices))
        kept = _undominated_sets(*self.sets, order, popularity, self.slots, self.conflicts, self._live_slots(), effort)
        self._keep(kept, np.flatnonzero(popularity))


@kernel
def _in_conflict(conflicts: Array, slots: Array, live: Array) -> Array:
    found = np.zeros(len(slots), np.bool_)
    for row in range(len(slots)):
        for word in range(len(live) if slots[row] >= 0 else 0):
            if conflicts[slots[row], word] & live[word]:
                found[row] = True
                break
    return found


@kernel
def _undominated_choices(
    starts: Array, holders: Array, set_starts: Array, order: Array, costs: Array, watched: Array, effort: int
) -> Array:
    """Those for which no earlier choice hits all their sets, at no more cost and with no other watched set."""
    kept_members = np.empty(len(holders), np.uint32)  # of each set
    kept_count = np.zeros(len(set_starts) - 1, np.uint32)
    signature = np.zeros(len(costs), np.uint64)  # exact with up to 64 sets, else a quick way to say no
    kept = np.empty(len(order), np.int64)
    found = 0
    for choice in order:
        rarest, mine = holders[starts[choice]], np.uint64(0)
        for slot in range(starts[choice], starts[choice + 1]):
            mine |= ONE << np.uint64(holders[slot] & 63)
            if kept_count[holders[slot]] < kept_count[rarest]:
                rarest = holders[slot]
        dominated = False
        for place in range(set_starts[rarest], set_starts[rarest] + (kept_count[rarest] if effort > 0 else 0)):
            rival = kept_members[place]
            effort -= 1
            if mine & ~signature[rival] or costs[rival] > costs[choice]:
                continue
            dominated = True
            for word in range(watched.shape[1]):
                dominated &= not watched[rival, word] & ~watched[choice, word]
            there, end = signed(starts[rival]), signed(starts[rival + 1])
            for slot in range(starts[choice], starts[choice + 1] if len(kept_count) > 64 else starts[choice]):
                while there < end and holders[there] < holders[slot]:
                    there += 1
                if there == end or holders[there] != holders[slot]:
                    dominated = False
                    break
            effort -= (there - signed(starts[rival])) // 4
            if dominated:
                break
        if not dominated:
            signature[choice], kept[found] = mine, choice
            found += 1
            for slot in range(starts[choice], starts[choice + 1]):
                kept_members[set_starts[holders[slot]] + kept_count[holders[slot]]] = choice
                kept_count[holders[slot]] += 1
    return kept[:found]


@kernel
def _undominated_sets(
    starts: Array,
    members: Array,
    order: Array,
    popularity: Array,
    slots: Array,
    conflicts: Array,
    live: Array,
    effort: int,
) -> Array:
    """Those that hold no earlier set which is required, or has all their conflicts."""
    # Each kept set is listed under its rarest member alone: a set that holds it holds that member.
    first_listed = np.full(len(popularity), -1, np.int64)
    next_listed = np.empty(len(order), np.int64)
    marked_by = np.full(len(popularity), -1, np.int64)
    kept = np.empty(len(order), np.int64)
    found = 0
    for row in order:
        rarest = members[starts[row]]
        for slot in range(starts[row], starts[row + 1]):
            marked_by[members[slot]] = row
            if popularity[members[slot]] < popularity[rarest]:
                rarest = members[slot]
        dominated = False
        for slot in range(starts[row], starts[row + 1]):
            inner = first_listed[members[slot]]
            while inner >= 0 and effort > 0 and not dominated:
                place = signed(starts[inner])
                while place < starts[inner + 1] and marked_by[members[place]] == row:
                    place += 1
                effort -= 1 + place - signed(starts[inner])
                dominated = place == starts[inner + 1] and (slots[inner] < 0 or slots[row] >= 0)
                for word in range(len(live) if dominated and slots[inner] >= 0 else 0):
                    if conflicts[slots[row], word] & live[word] & ~conflicts[slots[inner], word]:
                        dominated = False
                        break
                inner = next_listed[inner]
        if not dominated:
            next_listed[row], first_listed[rarest] = first_listed[rarest], row
            kept[found] = row
            found += 1
    return kept[:found]
