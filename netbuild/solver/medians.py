"""The few rows of a table whose column minima add up to least: k-median, by Lagrangian branch and bound.

Give each column a price. A row then *saves* what its entries fall short of the prices, and no choice
of k rows totals less than the sum of the prices minus the k largest savings.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netbuild.kernels.bits import signed
from netbuild.kernels.compiling import Array, kernel
from netbuild.progress import checkpoint

FINE = 4096  # prices are whole multiples of 1/FINE, so that bounds are exact
ITERATIONS = 30
MOST_PASSES = 40  # of that many iterations on one branch, while they pay


def good_rows(table: Array, otherwise: Array, rows: list[int], count: int, shakes: int) -> list[int]:
    """A quick answer for a table of bytes: fill up `rows` and swap until stuck; then again with two rows changed."""
    random, best, least = np.random.default_rng(len(table)), rows, np.inf
    for _ in range(shakes + 1):
        checkpoint()
        while len(rows) < count:
            rows = [*rows, _best_row(table, otherwise, np.array(rows, np.int64))[0]]
        total, unchanged = np.inf, 0
        while unchanged < count:
            row, reached = _best_row(table, otherwise, np.array(rows[1:], np.int64))
            rows, total, unchanged = [*rows[1:], row], reached, unchanged + 1 if reached == total else 1
        if total < least:
            best, least = rows, total
        rows = [*random.permutation(best)[2:].tolist(), *random.integers(len(table), size=min(count, 2)).tolist()]
    return list(dict.fromkeys(best))


class _Branch(NamedTuple):
    bound: int
    taken: Array
    free: Array
    prices: Array


class Medians:
    """`otherwise` is each column's entry when no row does better. Only totals below `total` are looked for."""

    def __init__(self, table: Array, otherwise: Array, count: int, total: int) -> None:
        self._otherwise = otherwise.astype(np.int32)
        self._table, self._count = np.minimum(table, otherwise, dtype=np.int32), count
        self._fine = int(min(FINE, 2**30 // max(self._table.max(), 1)))
        self.best, self.total = np.empty(0, np.int64), total

    def bounds(self) -> Iterator[int]:
        """A bound after each step. The last one is `total`."""
        start = np.quantile(self._table, 1 / (2 * self._count), axis=0, method="lower") + 0.5
        stack = [_Branch(0, self.best, np.arange(len(self._table)), start)]
        while stack:
            stack += self._split(stack.pop())
            yield min([self.total, *(branch.bound for branch in stack)])

    def _offer(self, rows: Array) -> None:
        total = int(np.vstack([self._otherwise, self._table[rows]]).min(axis=0).sum(dtype=np.int64))
        if total < self.total:
            self.best, self.total = rows, total

    def _split(self, branch: _Branch) -> list[_Branch]:
        bound, taken, free, prices = branch
        prices, pace, best = prices.copy(), 1.0, -np.inf
        for _ in range(MOST_PASSES):
            checkpoint()
            left = self._count - len(taken)
            if left == 0 or len(free) <= left:
                self._offer(np.append(taken, free[:left]))
                return []
            ceiling = np.vstack([self._otherwise, self._table[taken]]).min(axis=0)
            value, saved, chosen, pace = _ascend(self._table, free, ceiling, left, prices, self._fine, self.total, pace)
            self._offer(np.append(taken, free[chosen]))
            bound = max(bound, -(-value // self._fine))
            if bound >= self.total:
                return []
            # A row whose taking, or leaving, would lift the bound to the best total is decided.
            order, slack = np.argsort(-saved, kind="stable"), (self.total - 1) * self._fine - value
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
        row, total = table[place], np.uint32(0)
        for column in range(len(ceiling)):
            total = np.uint32(total + min(ceiling[column], row[column]))
        if total < least:
            best, least = place, signed(total)
    return best, least


@kernel
def _ascend(
    table: Array, free: Array, ceiling: Array, count: int, prices: Array, fine: int, total: int, pace: float
) -> tuple[int, Array, Array, float]:
    """Subgradient steps. Leaves the best prices; returns their bound and savings, the best rows met, the pace."""
    width = table.shape[1]
    current, whole, heading = prices.copy(), np.empty(width, np.int32), np.zeros(width)
    saved, best_saved = np.empty(len(free), np.int64), np.zeros(len(free), np.int64)
    top, best_top = np.empty(count, np.int64), np.zeros(count, np.int64)
    best, least_total, idle, scale = -(2**62), 2**62, 0, np.int32(fine)
    for _ in range(ITERATIONS):
        value = 0
        for column in range(width):
            current[column] = min(current[column], ceiling[column], 2**30 / fine)
            whole[column] = current[column] * fine
            value += whole[column]
        for place in range(len(free)):
            row, saving = table[free[place]], signed(0)
            for column in range(width):
                saving += signed(max(np.int32(whole[column] - np.int32(row[column] * scale)), np.int32(0)))
            saved[place], rank = saving, min(place, count)
            while rank and saved[top[rank - 1]] < saving:
                if rank < count:
                    top[rank] = top[rank - 1]
                rank -= 1
            if rank < count:
                top[rank] = place
        for chosen in top:
            value -= saved[chosen]
        idle += 1
        if value > best:
            best, idle = value, 0
            for column in range(width):
                prices[column] = current[column]
            for place in range(len(free)):
                best_saved[place] = saved[place]
        elif idle % 6 == 0:
            pace /= 2
        norm, reached = 1e-9, 0
        for column in range(width):
            slope, least = 1, ceiling[column]
            for chosen in top:
                slope -= table[free[chosen], column] * scale < whole[column]
                least = min(least, table[free[chosen], column])
            reached += least
            heading[column] = 0.7 * heading[column] + slope
            if heading[column] > 0 and current[column] >= ceiling[column]:
                heading[column] = 0
            norm += heading[column] ** 2
        if reached < least_total:
            least_total = reached
            for rank in range(count):
                best_top[rank] = top[rank]
        if best > (total - 1) * fine:
            break
        for column in range(width):
            current[column] = max(current[column] + pace * (total - value / fine) / norm * heading[column], 0.0)
    return best, best_saved, best_top, pace
