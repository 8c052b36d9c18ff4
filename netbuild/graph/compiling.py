"""Where Numba keeps compiled kernels, and how to learn that it is compiling one."""

import os
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Cached beside the source, else in the home folder, else in the temporary one, else not at all."""
    with suppress(RuntimeError):  # Numba's word for having nowhere to write
        return numba.njit(cache=True, **options)(function)
    with suppress(RuntimeError, OSError):
        # Numba reads the variable again before it compiles, and worker processes inherit it.
        os.environ["NUMBA_CACHE_DIR"] = numba.config.CACHE_DIR = str(_private_folder())
        return numba.njit(cache=True, **options)(function)
    return numba.njit(**options)(function)


def _private_folder() -> Path:
    """The cache is code, so nobody else may be able to write to it. On Windows each user has a temporary folder."""
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir(), f"netbuild-kernels-{user or 0}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if user is not None and (found.st_uid, found.st_mode) != (user, stat.S_IFDIR | 0o700):
        raise PermissionError(f"{folder} is not private")
    return folder


class _Compiler(event.Listener):
    """Hears of real compiling only, not of loading from the cache."""

    def __init__(self) -> None:
        self.depth = 0  # a kernel's own compiling includes that of the kernels it calls
        self.waiting: set[Callable[[], object]] = set()

    def on_start(self, _: event.Event) -> None:
        self.depth += 1
        while self.waiting:
            self.waiting.pop()()

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1


_COMPILER = _Compiler()
event.register("numba:compile", _COMPILER)


def is_compiling() -> bool:
    return _COMPILER.depth > 0


def on_next_compile(act: Callable[[], object]) -> None:
    """Call `act` once, if this process ever has to compile a kernel."""
    _COMPILER.waiting.add(act)
