"""Costs as whole numbers whose sums are exact in a float, and which order all sets of ties as the costs do.

A cost is taken as written, to 15 digits, so 0.1 and 0.2 make 0.3. A huge cost, typed to mean "only if I must", starts
a *tier* of its own, whose unit is only just more than all cheaper ties together.
"""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netbuild.kernels.compiling import Array

ROOM = 2**52  # for the sum of all amounts
FAITHFUL = 1e-6  # of a tier's least cost: the most by which its costs may be rounded for a proof to stand


class _Tier(NamedTuple):
    step: Fraction  # a cost
    amount: int  # of that step
    error: float  # the most by which rounding to steps can change a sum of costs


class Amounts:
    """
    >>> Amounts(np.array([0.5, 0.75, 1e30]), np.ones(3, bool)).of_nodes.tolist()
    [2.0, 3.0, 11.0]
    """

    def __init__(self, costs: Array, allowed: Array) -> None:
        self.of_nodes, self._tiers, self.are_faithful = np.ones(len(costs)), [_Tier(Fraction(1), 1, 0.0)], True
        if (costs[allowed] == 1).all():
            return
        values, places, counts = np.unique(costs[allowed], return_inverse=True, return_counts=True)
        parts = [np.s_[first:end] for first, end in pairwise([0, *_tier_starts(values, counts), len(values)])]
        amounts, self._tiers, cheaper = np.empty(len(values)), [], 0
        for part, (step, is_exact) in zip(parts, _steps([(values[part], counts[part]) for part in parts]), strict=True):
            # Twice what is needed, so that rounding below cannot make up for a step here.
            tier = _Tier(step, 2 * cheaper + 1, 0.0 if is_exact else float(step) * int(counts[part].sum()))
            amounts[part] = tier.amount * _in_steps(values[part], step, is_exact)
            self.are_faithful &= is_exact or step <= FAITHFUL * values[part][0]
            self._tiers.append(tier)
            cheaper += int(amounts[part] @ counts[part])
        self.of_nodes[allowed] = amounts[places]

    def least_cost(self, amount: float) -> float:
        """Ties of this amount or more cost no less."""
        cost, error = Fraction(0), sum(tier.error for tier in self._tiers)
        rest, ceiling = int(amount), math.inf
        for tier in reversed(self._tiers):
            steps, rest = divmod(rest, tier.amount)
            cost += steps * tier.step
            ceiling = min(ceiling, float(cost + tier.step))
        return max(min(float(cost), ceiling) - error, 0.0)


def total(costs: Array) -> float:
    """Of the costs as written.

    >>> total(np.array([0.1, 0.2]))
    0.3
    """
    values, counts = np.unique(costs, return_counts=True)
    return float(sum(_written(value) * count for value, count in zip(values.tolist(), counts.tolist(), strict=True)))


def _written(cost: float) -> Fraction:
    return Fraction(int(cost) if cost < 2**53 and cost.is_integer() else Decimal(f"{cost:.15g}"))


def _divisor(values: Array, least: float) -> Fraction | None:
    """The greatest that divides them all, if it is more than `least`."""
    numerator, denominator = 0, 1
    for value in map(_written, values.tolist()):
        numerator, denominator = math.gcd(numerator, value.numerator), math.lcm(denominator, value.denominator)
        if numerator / denominator <= least:
            return None
    return Fraction(numerator, denominator)


def _tier_starts(values: Array, counts: Array) -> list[int]:
    cheaper = np.cumsum(values * counts)[:-1] * (1 + 1e-9)
    gaps = np.flatnonzero(values[1:] > cheaper).tolist()
    return [place + 1 for place in gaps if _divisor(values[place + 1 :], cheaper[place])]


def _steps(tiers: list[tuple[Array, Array]]) -> list[tuple[Fraction, bool]]:
    """For each tier, its step and whether that divides its costs. They share the room, the modest ones first."""
    sums = [float(values @ counts) for values, counts in tiers]
    divisors = [_divisor(values, whole / ROOM) for (values, _), whole in zip(tiers, sums, strict=True)]
    needs = [whole / divisor if divisor else math.inf for whole, divisor in zip(sums, divisors, strict=True)]
    steps, room = dict[int, tuple[Fraction, bool]](), float(ROOM)
    for done, place in enumerate(np.argsort(needs).tolist()):
        share, divisor = room ** (1 / (len(tiers) - done)) / 4, divisors[place]
        steps[place] = (divisor, True) if divisor and needs[place] <= share else (Fraction(sums[place] / share), False)
        room /= 2 * min(needs[place], share) + 1
    return [steps[place] for place in range(len(tiers))]


def _in_steps(values: Array, step: Fraction, is_exact: bool) -> Array:
    if is_exact:
        return np.array([int(_written(value) / step) for value in values.tolist()], float)
    return np.maximum(np.rint(values / float(step)), 1)
