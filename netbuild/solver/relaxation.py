"""A lower bound from the linear relaxation, by a first-order method that can be stopped at any moment.

The variables run from 0 to 1: one for each choice, and one for each optional set, which says how far it
is missed. A set's choices and its miss add up to at least 1. In a *clique* of sets that all conflict with
each other the misses add up to at most 1; cliques are added as they are broken.

The method is the primal-dual hybrid gradient with Halpern's anchoring. It need not converge: any prices
on the rows give a valid bound, which is worked out from the prices alone.
"""

import math
from collections.abc import Callable

import numpy as np

from netbuild.kernels.bits import ONE, has_bit, signed
from netbuild.kernels.compiling import Array, kernel, kernel_part
from netbuild.solver.conditions import Conditions
from netbuild.solver.reductions import Core
from netbuild.solver.sets import NO_SETS, Sets, packed

ITERATIONS = 100  # between two looks for broken cliques
MOST_EFFORT = 40_000_000  # in one go, so that a large core can be interrupted too
PATIENCE = 30  # such goes without a better bound
BROKEN = 1.02
ROUNDING = 1e-10  # of the size of all its terms, this share is taken off a bound


class Relaxation:
    """Goes on from where it was, also on the core of more conditions."""

    def __init__(self, conditions: Conditions) -> None:
        self._amounts = np.zeros(len(conditions.costs))
        # These go by the sets' old numbers, so that they outlive a core.
        self._misses, self._prices = np.empty(0), np.empty(0)
        self._cliques, self._clique_prices = NO_SETS, np.empty(0)
        self._balance = 1.0  # between the steps of the prices and those of the amounts
        self._random = np.random.default_rng(0)

    def tighten(self, core: Core, go_on: Callable[[float, int], bool]) -> bool:
        """Tell `go_on` each bound and the effort so far, until it says no. Returns whether the bound has settled."""
        unseen = np.zeros(max(core.set_numbers.max() + 1 - len(self._prices), 0))
        self._misses, self._prices = np.append(self._misses, unseen), np.append(self._prices, unseen)
        optional, choice_count, unit = core.optional, len(core.choices), core.costs.mean()
        numbers = core.set_numbers[optional]
        costs = np.append(core.costs / unit, np.zeros(len(optional)))
        amounts = np.append(self._amounts[core.choices], self._misses[numbers])
        covers = Sets.chained([core.holders, Sets.of_sizes(np.ones(len(optional)), optional)]).transposed(
            core.sets.size
        )
        cliques = self._cliques.restricted(np.arange(self._cliques.size), numbers, len(self._prices))
        prices = np.append(self._prices[core.set_numbers], self._clique_prices)
        best, spent, idle = 0.0, 0, 0
        while idle < PATIENCE:
            if len(optional):
                cliques, prices = self._renewed(core, amounts, cliques, prices)
            rows = Sets.chained([covers, Sets(cliques.starts, cliques.members + np.uint32(choice_count))])
            bound = self._advance(rows, covers.size, costs, amounts, prices)
            best, idle = (bound, 0) if bound > best + 0.002 else (best, idle + 1)
            spent += ITERATIONS * len(rows.members)
            if not go_on(core.paid + math.ceil(unit * bound), spent):
                break
        self._amounts[core.choices], self._misses[numbers] = amounts[:choice_count], amounts[choice_count:]
        self._prices[core.set_numbers], self._clique_prices = prices[: covers.size], prices[covers.size :]
        self._cliques = Sets.of_sizes(cliques.sizes(), numbers[cliques.members])
        return idle == PATIENCE

    def _advance(self, rows: Sets, cover_count: int, costs: Array, amounts: Array, prices: Array) -> float:
        columns = rows.transposed(len(costs))
        old_amounts, old_prices = amounts.copy(), prices.copy()
        bound = _iterate(*rows, *columns, cover_count, costs, amounts, prices, self._balance, ITERATIONS, MOST_EFFORT)
        moved = (
            np.sum(columns.sizes() * (amounts - old_amounts) ** 2),
            np.sum(rows.sizes() * (prices - old_prices) ** 2),
        )
        if min(moved) > 1e-12:
            self._balance = float(np.clip(self._balance**0.75 * (moved[1] / moved[0]) ** 0.125, 0.02, 50))
        return bound

    def _renewed(self, core: Core, amounts: Array, cliques: Sets, prices: Array) -> tuple[Sets, Array]:
        """Without the cliques that no longer bind, and with some that are broken."""
        optional, set_count = core.optional, core.sets.size
        misses = amounts[len(core.choices) :]
        np.clip(1 - core.sets.sums(amounts)[optional], 0, misses + (prices[optional] <= 0), out=misses)
        binding = np.flatnonzero((cliques.sizes() > 1) & ((prices[set_count:] > 0) | (cliques.sums(misses) > 0.99)))
        order = np.argsort(-(misses + 0.01) * self._random.uniform(0.8, 1, len(misses)))
        slots = core.slots[optional]
        broken = Sets(*_broken_cliques(core.conflicts, slots, packed(slots, core.conflicts.shape[1]), misses, order))
        kept = cliques.restricted(binding, np.arange(len(optional)), len(optional))
        prices = np.concatenate([prices[:set_count], prices[set_count + binding], np.zeros(broken.size)])
        return Sets.chained([kept, broken]), prices


@kernel
def _broken_cliques(conflicts: Array, slots: Array, live: Array, misses: Array, order: Array) -> tuple[Array, Array]:
    """Grow a clique greedily from each set that is in no new one yet: first of such sets alone, then of any."""
    starts = np.zeros(len(order) + 1, np.uint32)
    members = np.empty(20 * len(order), np.uint32)
    unused, joinable = live.copy(), live.copy()
    found, effort = 0, MOST_EFFORT
    for turn in range(2 * len(order)):
        first, end = order[turn % len(order)], signed(starts[found])
        if not has_bit(unused, slots[first]) or misses[first] < 0.01 or end + len(order) > len(members) or effort < 0:
            continue
        for word in range(len(live)):
            joinable[word] = unused[word] if turn < len(order) else live[word]
        total, place, row, left = 0.0, 0, first, np.uint64(1)
        while left and (total > BROKEN or misses[row] > 0):
            members[end] = row
            end += 1
            total += misses[row]
            left = np.uint64(0)
            for word in range(len(live)):
                joinable[word] &= conflicts[slots[row], word]
                left |= joinable[word]
            while left and not has_bit(joinable, slots[order[place]]):
                place += 1
            row = order[place]
        effort -= 2 * place + (end - starts[found]) * len(live)
        if total > BROKEN:
            for slot in range(starts[found], end):
                unused[slots[members[slot]] >> 6] &= ~(ONE << np.uint64(slots[members[slot]] & 63))
            found += 1
            starts[found] = end
    return starts[: found + 1], members[: starts[found]]


@kernel_part
def _scatter(starts: Array, members: Array, values: Array, split: int, sums: Array) -> int:
    """Add each value to its set's members, or subtract it from set `split` on. Most values are 0."""
    work = len(values) + len(sums)
    for place in range(len(sums)):
        sums[place] = 0
    for row in range(len(values)):
        if values[row] != 0:
            value = values[row] if row < split else -values[row]
            work += starts[row + 1] - starts[row]
            for slot in range(starts[row], starts[row + 1]):
                sums[members[slot]] += value
    return work


@kernel
def _iterate(
    starts: Array,
    members: Array,
    column_starts: Array,
    holders: Array,
    cover_count: int,
    costs: Array,
    amounts: Array,
    prices: Array,
    balance: float,
    iterations: int,
    effort: int,
) -> float:
    """Rows below `cover_count` add up to at least 1, the others to at most 1. Returns the best bound met."""
    supply, load = np.empty(len(prices)), np.empty(len(costs))
    _scatter(column_starts, holders, amounts, len(costs), supply)
    _scatter(starts, members, prices, cover_count, load)
    # The point that the method moves, and its anchor. Sums are linear, so they are moved along with it.
    x, y, x_supply, y_load = amounts.copy(), prices.copy(), supply.copy(), load.copy()
    x0, y0, x0_supply, y0_load = amounts.copy(), prices.copy(), supply.copy(), load.copy()
    x_step, y_step = np.empty(len(costs)), np.empty(len(prices))
    for column in range(len(costs)):
        x_step[column] = 1 / (balance * max(column_starts[column + 1] - column_starts[column], 1))
    for row in range(len(prices)):
        y_step[row] = balance / max(starts[row + 1] - starts[row], 1)
    best = 0.0
    for iteration in range(iterations):
        pull = 1 / (iteration + 2)
        for column in range(len(costs)):
            amounts[column] = min(max(x[column] - x_step[column] * (costs[column] - y_load[column]), 0.0), 1.0)
            x[column] = (1 - pull) * (2 * amounts[column] - x[column]) + pull * x0[column]
        effort -= _scatter(column_starts, holders, amounts, len(costs), supply)
        bound = 0.0
        for row in range(len(prices)):
            sign, ahead = 1.0 if row < cover_count else -1.0, 2 * supply[row] - x_supply[row]
            prices[row] = max(y[row] + y_step[row] * sign * (1 - ahead), 0.0)
            y[row] = (1 - pull) * (2 * prices[row] - y[row]) + pull * y0[row]
            x_supply[row] = (1 - pull) * ahead + pull * x0_supply[row]
            bound += (sign - ROUNDING) * prices[row]
        effort -= _scatter(starts, members, prices, cover_count, load)
        for column in range(len(costs)):
            y_load[column] = (1 - pull) * (2 * load[column] - y_load[column]) + pull * y0_load[column]
            bound -= max(load[column] - costs[column], 0.0) + ROUNDING * abs(load[column])
        best = max(best, bound)
        if effort < 0:
            break
    return best
