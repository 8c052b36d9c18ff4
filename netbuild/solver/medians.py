"""The few rows of a table whose column minima add up to least: k-median, by Lagrangian branch and bound.

Give each column a price. A row then *saves* what its entries fall short of the prices, and no choice
of k rows totals less than the sum of the prices minus the k largest savings. Entries are whole numbers of 32 bits,
and so are the prices when they are put to the test: bounds are exact.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from netbuild.kernels.bits import signed
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint

ITERATIONS = 30
MOST_PASSES = 40  # of that many iterations on one branch, while they pay


def good_rows(table: Array, otherwise: Array, rows: list[int], count: int) -> list[int]:
    """A quick answer: fill up `rows`, and swap until stuck."""
    otherwise, total, unchanged = otherwise.astype(np.int32), np.inf, 0
    while unchanged < min(count, len(table)):
        checkpoint()
        others = rows[len(rows) >= min(count, len(table)) :]
        row, reached = _best_row(table, otherwise, np.array(others, np.int64))
        rows, total, unchanged = [*others, row], reached, unchanged + 1 if reached == total else 1
    return list(dict.fromkeys(rows))


class _Branch(NamedTuple):
    bound: int
    taken: Array
    free: Array
    prices: Array


class Medians:
    """`otherwise` is each column's entry when no row does better.

    Only totals below `total` are looked for. `offer` hears of such rows, and returns the total to beat from then on.
    """

    def __init__(self, table: Array, otherwise: Array, count: int, total: int, offer: Callable[[Array], int]) -> None:
        self._table, self._otherwise, self._count = table, otherwise.astype(np.int32), count
        self.total, self._offer = total, offer

    def dearest_below(self, limit: int) -> int:
        return int(max(part.max(initial=0, where=part < limit) for part in (self._table, self._otherwise)))

    def tune(self, prices: Array) -> None:
        """Change the prices toward the best bound for this table."""
        pace, best, rows = 1.0, -np.inf, np.arange(len(self._table))
        for _ in range(MOST_PASSES if len(rows) > self._count else 0):
            value, _, pace = self._ascend(rows[:0], rows, prices, pace, 1)
            if value >= self.total or value - best < 0.02 * (self.total - value):
                break
            best = value

    def bounds(self, prices: Array, rows: Array, grain: int) -> Iterator[int]:
        """For answers of these `rows`, after each step. The last one is `total`. Totals are multiples of `grain`."""
        stack = [_Branch(0, rows[:0], rows, prices)]
        while stack:
            stack += self._split(stack.pop(), grain)
            yield min([self.total, *(branch.bound for branch in stack)])

    def _least(self, rows: Array) -> Array:
        return np.vstack([self._otherwise, self._table[rows]]).min(axis=0)

    def _try(self, rows: Array) -> None:
        if self._least(rows).sum(dtype=np.int64) < self.total:
            self.total = self._offer(rows)

    def _ascend(self, taken: Array, free: Array, prices: Array, pace: float, grain: int) -> tuple[int, Array, float]:
        checkpoint()
        problem = self._table, free, self._least(taken), self._count - len(taken)
        value, saved, chosen, pace = _ascend(*problem, prices, self.total, grain, pace)
        self._try(np.append(taken, free[chosen]))
        return value, saved, pace

    def _split(self, branch: _Branch, grain: int) -> list[_Branch]:
        bound, taken, free, prices = branch
        prices, pace, best = prices.copy(), 1.0, -np.inf
        for _ in range(MOST_PASSES):
            left = self._count - len(taken)
            if left == 0 or len(free) <= left:
                self._try(np.append(taken, free[:left]))
                return []
            value, saved, pace = self._ascend(taken, free, prices, pace, grain)
            bound = max(bound, -(-value // grain) * grain)
            if bound >= self.total:
                return []
            # A row whose taking, or leaving, would lift the bound to the best total is decided.
            order, slack = np.argsort(-saved, kind="stable"), self.total - grain - value
            free, saved = free[order], saved[order]
            needed, useless = saved - saved[left] > slack, saved[left - 1] - saved > slack
            taken, free = np.append(taken, free[needed]), free[~needed & ~useless]
            if value - best < 0.02 * slack and pace < 0.05:
                break
            best = max(best, value)
        if len(taken) == self._count or not len(free):
            return [_Branch(bound, taken, free, prices)]
        return [_Branch(bound, taken, free[1:], prices), _Branch(bound, np.append(taken, free[0]), free[1:], prices)]


@kernel
def _best_row(table: Array, otherwise: Array, others: Array) -> tuple[int, int]:
    """The row that gives the least total together with `others`, and that total."""
    ceiling = otherwise.copy()
    for other in others:
        for column in range(len(ceiling)):
            ceiling[column] = min(ceiling[column], table[other, column])
    best, least = 0, 2**62
    for place in range(len(table)):
        row, total = table[place], signed(0)
        for column in range(len(ceiling)):
            total += signed(np.uint32(min(ceiling[column], row[column])))
        if total < least:
            best, least = place, total
    return best, least


@kernel
def _ascend(
    table: Array,
    free: Array,
    ceiling: Array,
    count: int,
    prices: Array,
    total: int,
    grain: int,
    pace: float,
) -> tuple[int, Array, Array, float]:
    """Subgradient steps. Leaves the best prices; returns their bound and savings, the best rows met, the pace."""
    width = table.shape[1]
    current, whole, heading = prices.copy(), np.empty(width, np.int32), np.zeros(width)
    slopes, least = np.empty(width, np.int32), np.empty(width, np.int32)
    saved, best_saved = np.empty(len(free), np.int64), np.zeros(len(free), np.int64)
    top, best_top = np.empty(count, np.int64), np.zeros(count, np.int64)
    best, least_total, idle = -(2**62), 2**62, 0
    for _ in range(ITERATIONS):
        value = 0
        for column in range(width):
            current[column] = min(current[column], ceiling[column])
            whole[column], slopes[column], least[column] = current[column], 1, ceiling[column]
            value += whole[column]
        for place in range(len(free)):
            row, paid = table[free[place]], signed(0)
            for column in range(width):
                paid += signed(np.uint32(min(whole[column], row[column])))
            saved[place], rank = value - paid, min(place, count)
            while rank and saved[top[rank - 1]] < saved[place]:
                if rank < count:
                    top[rank] = top[rank - 1]
                rank -= 1
            if rank < count:
                top[rank] = place
        for chosen in top:
            value -= saved[chosen]
            row = table[free[chosen]]
            for column in range(width):
                slopes[column] -= row[column] < whole[column]
                least[column] = min(least[column], row[column])
        idle += 1
        if value > best:
            best, idle = value, 0
            for column in range(width):
                prices[column] = current[column]
            for place in range(len(free)):
                best_saved[place] = saved[place]
        elif idle % 6 == 0:
            pace /= 2
        norm, reached = 1e-30, 0
        for column in range(width):
            reached += least[column]
            heading[column] = 0.7 * heading[column] + slopes[column]
            if heading[column] > 0 and current[column] >= ceiling[column]:
                heading[column] = 0
            norm += heading[column] ** 2
        if reached < least_total:
            least_total = reached
            for rank in range(count):
                best_top[rank] = top[rank]
        if best > total - grain:
            break
        step = pace * (total - value) / norm
        for column in range(width):
            current[column] = max(current[column] + step * heading[column], 0.0)
    return best, best_saved, best_top, pace
