"""What a target adds, by its distance, to a total that is to be least. Tolls are whole numbers, so totals are exact."""

import math
from itertools import accumulate, takewhile
from typing import NamedTuple

import numpy as np

from netbuild.graph.search import UNREACHED
from netbuild.kernels.compiling import Array, kernel, kernel_part

_MULTIPLES = list(accumulate(range(1, 48), math.lcm))  # the first of 1, the second of 1 and 2, and so on
_COARSE = 2**30


class Tolls(NamedTuple):
    """`per_hop` times the distance; or, if that is 0, `most` times 1 − 1/distance, rounded down.

    >>> Tolls(1, 99).of([1, 3, UNREACHED]).tolist(), Tolls(0, 60).of([1, 3, UNREACHED]).tolist()
    ([1, 3, 99], [0, 40, 60])
    """

    per_hop: int
    most: int  # for a target that no path reaches

    @classmethod
    def of_distance(cls, size: int) -> "Tolls":
        return cls(1, 2**62 // (size + 1))

    @classmethod
    def of_closeness(cls, size: int) -> "Tolls":
        """Nothing is rounded up to a distance of 28, and beyond it only the twelfth decimal."""
        return cls(0, _multiple_up_to(2**62 // (size + 1)))

    @property
    def unit(self) -> int:
        """One hop, or a closeness of 1."""
        return self.per_hop or self.most

    def coarse(self, total: int) -> "Tolls":
        """Tolls of 32 bits that overstate nothing, for totals up to this one."""
        if not self.per_hop:
            return Tolls(0, _multiple_up_to(_COARSE))
        hops = min(total // self.per_hop + 1, _COARSE)
        return Tolls(_COARSE // hops, _COARSE // hops * hops)

    def grain(self, farthest: int) -> int:
        """It divides all totals of distances up to `farthest`."""
        multiple = _MULTIPLES[min(max(farthest, 1), len(_MULTIPLES)) - 1]
        return self.per_hop or (1 if self.most % multiple else self.most // multiple)

    def of(self, distances: Array) -> Array:
        return _tolls(np.asarray(distances, np.int32), *self)

    def total(self, distances: Array) -> int:
        return int(self.of(distances).sum())

    def farthest_below(self, prices: Array) -> Array:
        """For each price, the greatest distance whose toll is less."""
        if self.per_hop:
            return np.minimum((prices - 1) // self.per_hop, UNREACHED - 1)
        reach = np.minimum((self.most - 1) // np.maximum(self.most - prices, 1), UNREACHED - 1)
        return np.where(prices > 0, reach, -1)


def _multiple_up_to(limit: int) -> int:
    return max(takewhile(lambda multiple: multiple <= limit, _MULTIPLES))


@kernel_part
def toll(distance: int, per_hop: int, most: int) -> int:
    if distance >= UNREACHED:
        return most
    return min(distance * per_hop, most) if per_hop else most + -most // max(distance, 1)


@kernel
def _tolls(distances: Array, per_hop: int, most: int) -> Array:
    tolls, usual = np.empty(len(distances), np.int64), np.empty(min(len(distances), 256), np.int64)
    for distance in range(len(usual)):
        usual[distance] = toll(distance, per_hop, most)
    for place in range(len(distances)):
        distance = distances[place]
        tolls[place] = usual[distance] if distance < len(usual) else toll(distance, per_hop, most)
    return tolls
