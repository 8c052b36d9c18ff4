"""Words of 64 bits inside a kernel."""

from collections.abc import Callable
from typing import Any

import numpy as np

from netbuild.kernels.compiling import Array, kernel_part

ONE = np.uint64(1)
signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]  # in a kernel, `int` leaves a number unsigned


@kernel_part
def has_bit(bits: Array, place: int) -> bool:
    return (bits[place >> 6] >> np.uint64(place & 63)) & ONE != 0


@kernel_part
def bit_count(word: np.uint64) -> int:
    """The compiler knows this pattern, and makes one instruction of it."""
    word = word - ((word >> ONE) & np.uint64(0x5555555555555555))
    word = (word & np.uint64(0x3333333333333333)) + ((word >> np.uint64(2)) & np.uint64(0x3333333333333333))
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return signed((word * np.uint64(0x0101010101010101)) >> np.uint64(56))


@kernel_part
def lowest_bit(word: np.uint64) -> int:
    return bit_count(~word & (word - ONE))
