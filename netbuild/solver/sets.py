"""Many sets of small numbers in two flat arrays, and rows of bits."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netbuild.kernels.bits import ONE
from netbuild.kernels.compiling import Array, kernel, kernel_part


class Sets(NamedTuple):
    """Both arrays are uint32. No set holds a number twice."""

    starts: Array
    members: Array

    @classmethod
    def of(cls, sets: Iterable[ArrayLike]) -> "Sets":
        rows = [np.asarray(members, np.uint32) for members in sets]
        return cls.of_sizes([len(row) for row in rows], np.concatenate([np.empty(0, np.uint32), *rows]))

    @classmethod
    def of_sizes(cls, sizes: ArrayLike, members: Array) -> "Sets":
        return cls(np.append(0, np.cumsum(sizes)).astype(np.uint32), members.astype(np.uint32, copy=False))

    @classmethod
    def chained(cls, parts: list["Sets"]) -> "Sets":
        sizes = np.concatenate([part.sizes() for part in parts])
        return cls.of_sizes(sizes, np.concatenate([part.members for part in parts]))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    def sizes(self) -> Array:
        return np.subtract(self.starts[1:], self.starts[:-1], dtype=np.int64)

    def row(self, place: int) -> Array:
        return self.members[self.starts[place] : self.starts[place + 1]]

    def owners(self) -> Array:
        """The set of each entry of `members`."""
        return np.repeat(np.arange(self.size), self.sizes())

    def sums(self, values: Array) -> Array:
        """For each set, the sum of its members' values."""
        return _sums(*self, values.astype(np.float64, copy=False))

    def transposed(self, width: int) -> "Sets":
        """For each number below `width`, the sets that hold it, in order."""
        return Sets(*_transposed(*self, width))

    def restricted(self, rows: Array, kept: Array, width: int) -> "Sets":
        """The sets `rows`, with only the members `kept`, numbered by their place in that list."""
        place = np.zeros(width, np.uint32)
        place[kept] = np.arange(1, len(kept) + 1)
        return Sets(*_restricted(*self, rows.astype(np.int64, copy=False), place))

    def as_bits(self, width: int) -> Array:
        bits = np.zeros((self.size, words_for(width)), np.uint64)
        set_bits(bits, self.owners(), self.members.astype(np.int64))
        return bits


NO_SETS = Sets.of([])


def words_for(bits: int) -> int:
    return -(-bits // 64)


def packed(places: Array, words: int) -> Array:
    """One row of bits."""
    bits = np.zeros(64 * words, np.bool_)
    bits[places] = True
    return np.packbits(bits, bitorder="little").view(np.uint64)


def unpacked(bits: Array) -> Array:
    """Rows of bits as rows of booleans."""
    return np.unpackbits(np.ascontiguousarray(bits).view(np.uint8), axis=-1, bitorder="little").view(np.bool_)


@kernel
def set_bits(bits: Array, rows: Array, places: Array) -> None:
    for entry in range(len(rows)):
        bits[rows[entry], places[entry] >> 6] |= ONE << np.uint64(places[entry] & 63)


@kernel_part
def completes_any(forbidden: Array, hit: Array, added: Array) -> bool:
    """Whether `hit` and `added` together hold all the bits of some row of `forbidden`."""
    for combination in range(len(forbidden)):
        word = 0
        while word < len(hit) and not forbidden[combination, word] & ~(hit[word] | added[word]):
            word += 1
        if word == len(hit):
            return True
    return False


@kernel
def _sums(starts: Array, members: Array, values: Array) -> Array:
    sums = np.zeros(len(starts) - 1)
    for row in range(len(sums)):
        total = 0.0
        for slot in range(starts[row], starts[row + 1]):
            total += values[members[slot]]
        sums[row] = total
    return sums


@kernel
def _transposed(starts: Array, members: Array, width: int) -> tuple[Array, Array]:
    new_starts = np.zeros(width + 2, np.uint32)
    for member in members:
        new_starts[member + 2] += 1
    for member in range(width):
        new_starts[member + 2] += new_starts[member + 1]
    holders = np.empty(len(members), np.uint32)
    for row in range(len(starts) - 1):
        for slot in range(starts[row], starts[row + 1]):
            holders[new_starts[members[slot] + 1]] = row
            new_starts[members[slot] + 1] += 1
    return new_starts[:-1], holders


@kernel
def _restricted(starts: Array, members: Array, rows: Array, place: Array) -> tuple[Array, Array]:
    room = 1
    for row in rows:
        room += starts[row + 1] - starts[row]
    new_starts = np.zeros(len(rows) + 1, np.uint32)
    kept = np.empty(room, np.uint32)
    filled = 0
    for position in range(len(rows)):
        for slot in range(starts[rows[position]], starts[rows[position] + 1]):
            kept[filled] = place[members[slot]] - 1
            filled += place[members[slot]] != 0
        new_starts[position + 1] = filled
    return new_starts, kept[:filled]
