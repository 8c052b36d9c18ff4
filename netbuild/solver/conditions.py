"""What an answer must meet, and what it costs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint
from netbuild.solver.sets import NO_SETS, Sets, words_for

# Together these keep a search within about 1 GB.
MOST_ENTRIES = 30_000_000
MOST_OPTIONAL = 48_000
ROWS_AT_ONCE = 4096


class Conditions:
    """An answer is a set of choices, numbered from 0. It *hits* a set if it holds one of its members.

    - It must hit every required set.
    - Of two optional sets that conflict, it must hit at least one.
    - It must not hit all the sets of a forbidden combination.

    Costs are whole numbers that add up to less than 2**53, so that no sum is rounded. A choice whose cost is infinite
    is ruled out. Of equal choices, the earlier in `preference` is taken.
    """

    def __init__(self, costs: ArrayLike, preference: Array | None = None) -> None:
        self.costs = np.asarray(costs, np.float64)
        self.preference = np.arange(len(self.costs)) if preference is None else preference
        self.slots = np.empty(0, np.int64)  # for each set, its row and bit in `conflicts`; −1 if it is required
        self.conflicts = np.zeros((0, 0), np.uint64)
        self.optional_count = 0
        self.watched = NO_SETS  # the sets of all forbidden combinations
        self.combinations = NO_SETS  # the watched sets of each
        # Said outright, what forbidden combinations can say only bit by bit: the most choices from each of some sets.
        self.groups, self.capacity = NO_SETS, 0
        self._parts = [NO_SETS]

    def __len__(self) -> int:
        return len(self.slots) + self.combinations.size

    @property
    def sets(self) -> Sets:
        """The required and optional sets, in the order added."""
        if len(self._parts) > 1:
            self._parts = [Sets.chained(self._parts)]
        return self._parts[0]

    @property
    def is_full(self) -> bool:
        entries = len(self.watched.members) + sum(len(part.members) for part in self._parts)
        return entries > MOST_ENTRIES or self.optional_count > MOST_OPTIONAL

    def require(self, sets: Sets) -> None:
        self._parts.append(sets)
        self.slots = np.append(self.slots, np.full(sets.size, -1))

    def add_optional(self, sets: Sets, conflicts: Array) -> None:
        """`conflicts` has a row of booleans for each new set, and a column for each optional set, the new too.

        Among the new sets it must be symmetric.
        """
        first, total = self.optional_count, self.optional_count + sets.size
        if total > len(self.conflicts):
            words = words_for(total * 5 // 4)
            grown = np.zeros((64 * words, words), np.uint64)
            for start in range(0, first, ROWS_AT_ONCE):
                checkpoint()
                rows = self.conflicts[start : start + ROWS_AT_ONCE]
                grown[start : start + len(rows), : rows.shape[1]] = rows
            self.conflicts = grown
        _link(self.conflicts, first, np.array(conflicts, order="C"))
        self._parts.append(sets)
        self.slots = np.append(self.slots, np.arange(first, total))
        self.optional_count = total

    def forbid(self, combination: Sequence[ArrayLike]) -> None:
        """An empty combination forbids every answer."""
        places = self.watched.size + np.arange(len(combination))
        self.combinations = Sets.chained([self.combinations, Sets.of([places])])
        self.watched = Sets.chained([self.watched, Sets.of(combination)])

    def cost_of(self, choices: Array) -> float:
        return float(self.costs[choices].sum())


@kernel
def _link(bits: Array, first: int, conflicts: Array) -> None:
    """Each word is written once, in the new rows and then in the new columns."""
    count, total = conflicts.shape
    for new in range(count):
        conflicts[new, first + new] = False
        for start in range(0, total, 64):
            word = np.uint64(0)
            for other in range(start, min(start + 64, total)):
                word |= np.uint64(conflicts[new, other]) << np.uint64(other - start)
            bits[first + new, start >> 6] = word
    words = np.zeros(first, np.uint64)
    for new in range(count):
        for old in range(first):
            words[old] |= np.uint64(conflicts[new, old]) << np.uint64((first + new) & 63)
        for old in range(first if new == count - 1 or (first + new) & 63 == 63 else 0):
            bits[old, (first + new) >> 6] |= words[old]
            words[old] = 0
