"""The largest input that netbuild accepts."""

from netbuild.errors import InputError

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_NODES = 2_000_000
MAX_EDGES = 20_000_000
MAX_ATTRIBUTES = 1000
MAX_ATTRIBUTE_VALUES = 50_000_000
MAX_NESTING = 100
MAX_SEED = 2**32 - 1


def check_size(nodes: int = 0, edges: int = 0) -> None:
    """Refuse a network past the limits. Call it before allocating for a declared size."""
    if nodes > MAX_NODES:
        raise InputError(f"{nodes:,} nodes is past the limit of {MAX_NODES:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"{edges:,} edges is past the limit of {MAX_EDGES:,}.")
