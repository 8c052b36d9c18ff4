"""Python scripts that run in a process of their own, with capped memory; and why one failed."""

import os
import signal
import subprocess
import sys
from collections.abc import Mapping
from typing import Any

from netbuild.errors import InputError

_STARTED = "netbuild's child is running"
_LAUNCHER = f"""
import runpy, sys
print({_STARTED!r}, file=sys.stderr, flush=True)
most_bytes, sys.argv = int(sys.argv[1]), sys.argv[2:]
if sys.platform == "linux":  # elsewhere the cap is missing or ignored
    import resource
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (most_bytes if hard < 0 else min(hard, most_bytes), hard))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
if sys.argv:
    runpy.run_path(sys.argv[0], run_name="__main__")
"""
# In Python, Rust, C++ and the loader.
_OUT_OF_MEMORY = ("MemoryError", "memory allocation", "bad_alloc", "failed to map segment")
CRASHES = ("SIGABRT", "SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE")


class ChildFailed(InputError):
    """For a reason that lies with the machine, and not with the input."""


class OutOfMemory(ChildFailed):
    """The child reached its cap."""


def start(
    what: str, most_bytes: int, *script: object, variables: Mapping[str, str] | None = None, **options: Any
) -> "subprocess.Popen[bytes]":
    """Run a script with its arguments, and pipes to all three streams. `what` begins a message: "The solver"."""
    command, pipe = [sys.executable or "", "-P", "-c", _LAUNCHER, *map(str, (most_bytes, *script))], subprocess.PIPE
    # Each thread of a library would take its share of the cap.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2", **(variables or {})}
    try:
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, **options)
    except OSError as error:
        raise ChildFailed(f"{what} could not start Python (“{sys.executable}”): {error.strerror}.") from error


def check(what: str, code: int, errors: bytes) -> None:
    """Given a child's exit code and standard error, raise unless it ended well, or failed by its own doing."""
    said = errors.decode(errors="replace")
    if _STARTED in said and not code:
        return
    if any(sign in said for sign in _OUT_OF_MEMORY):
        raise OutOfMemory(f"{what} ran out of memory.")
    if (name := signal_name(code)) and name not in CRASHES:
        raise ChildFailed(f"{what} was killed ({name}), perhaps because this machine is short of memory.")
    if _STARTED not in said:
        raise ChildFailed(f"{what} could not start, because “{sys.executable}” does not run Python 3.11 or later.")
    if (last := said.strip().splitlines()[-1]).startswith(("ImportError", "ModuleNotFoundError")):
        raise ChildFailed(f"{what} could not load a library ({last}).")


def signal_name(code: int) -> str:
    """Of the signal that ended a process with this exit code, if one did."""
    return next((known.name for known in signal.Signals if known == -code), "")


def check_python(what: str) -> None:
    """Raise if no child can start."""
    with start(what, 2**32) as child:
        errors = child.communicate()[1]
    check(what, child.returncode, errors)
