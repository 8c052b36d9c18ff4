"""The input that netbuild accepts."""

import math
from numbers import Integral, Real

from netbuild.errors import InputError

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_NODES = 2_000_000
MAX_EDGES = 20_000_000
MAX_ATTRIBUTES = 1000
MAX_ATTRIBUTE_VALUES = 50_000_000
MAX_NESTING = 100
MAX_SEED = 2**32 - 1
DEFAULT_TIME_LIMIT = 10.0


def check_size(nodes: int = 0, edges: int = 0) -> None:
    """Refuse a network past the limits. Call it before allocating for a declared size."""
    if nodes > MAX_NODES:
        raise InputError(f"{nodes:,} nodes is past the limit of {MAX_NODES:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"{edges:,} edges is past the limit of {MAX_EDGES:,}.")


def whole_number(value: object, name: str, least: int | None = None) -> int:
    """`name` begins the message, as in "The seed"."""
    if isinstance(value, bool) or not isinstance(value, Integral) or (least is not None and int(value) < least):
        raise InputError(
            f"{name} must be a whole number{'' if least is None else f', {least} or more'}, not {value!r}."
        )
    return int(value)


def time_limit_of(value: object) -> float:
    if value is None:
        return DEFAULT_TIME_LIMIT
    if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
        raise InputError(f"The time limit must be a number of seconds, 0 or more, not {value!r}.")
    return float(value)
