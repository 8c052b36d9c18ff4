"""Readers that run in a process of their own, since their libraries abort on some damaged or far too large files.

Each is a script that takes the file on standard input, and imports nothing of netbuild, so that it starts at once.
Its arguments are the most cells and the most bytes that it may give; past those it exits with 3.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from netbuild import children, limits
from netbuild.errors import InputError
from netbuild.progress import checkpoint

_PAST_THE_LIMITS = 3
_MOST_MEMORY = 3 * 2**30
# Arrow's own allocator reserves more addresses than the cap allows.
_VARIABLES = {"ARROW_DEFAULT_MEMORY_POOL": "system"}


def read_apart(script: str, data: bytes, noun: str, most_cells: int) -> bytes:
    """What the script writes. `noun` is what messages call the file."""
    what = f"The reader of this {noun}"
    arguments = Path(__file__).with_name(script), most_cells, limits.MAX_UNPACKED_BYTES
    too_large = InputError(f"The {noun} is past the limits on size; save the columns that you need as CSV.")
    try:
        with (
            children.start(what, _MOST_MEMORY, *arguments, variables=_VARIABLES) as child,
            ThreadPoolExecutor(1) as pool,
        ):
            exchange = pool.submit(child.communicate, data)
            try:
                while not wait([exchange], 0.1).done:
                    checkpoint()
            finally:
                child.kill()
            found, complaint = exchange.result()
        children.check(what, child.returncode, complaint)
    except children.OutOfMemory:
        raise too_large from None
    except children.ChildFailed as failure:
        raise children.ChildFailed(f"{failure} An xlsx or CSV file opens without that reader.") from None
    if not child.returncode:
        return found
    if child.returncode == _PAST_THE_LIMITS:
        raise too_large
    if b"password" in complaint.lower():
        raise InputError(f"The {noun} needs a password; save it without one.")
    raise InputError(f"The {noun} is damaged or cut short; save it again, or as CSV.")
