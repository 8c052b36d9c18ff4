"""Kernels: loops that Numba compiles. Until one is compiled, it takes small cases as plain Python."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

from netbuild.kernels import cache, clock, interpreting
from netbuild.paths import PACKAGE

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])

SMALL = 60_000  # entries in all arguments
SECONDS_PER_BYTE = 0.0005  # of bytecode, to compile it. A kernel is interpreted until that would have paid.


def kernel(function: _Function) -> _Function:
    return cast(_Function, Kernel(function))


def kernel_part(function: _Function) -> _Function:
    """A function that only kernels call. It may not make arrays, and so needs no reference counts."""
    return cast(_Function, register_jitable(_nrt=False, error_model="numpy")(function))


class Kernel:
    """It frees the GIL, for a pool of threads: Numba's `parallel=True` can abort under concurrent calls."""

    may_interpret = True

    def __init__(self, function: Any) -> None:
        self.function = function
        # Now, since the files may be upgraded while this process runs.
        function.__qualname__ = f"{function.__name__}.{cache.digest(Path(function.__code__.co_filename))}"
        self._is_compiled = False
        self._interpreted = 0.0  # seconds

    @cached_property
    def dispatcher(self) -> Any:
        return cache.cached(self.function, nogil=True, error_model="numpy", no_cfunc_wrapper=True)

    @property
    def _numba_type_(self) -> Any:
        """Lets other kernels call this one."""
        return numba.typeof(self.dispatcher)

    def __call__(self, *arguments: Any) -> Any:
        if not self._is_compiled:
            if self._is_quicker_interpreted(arguments):
                return self._interpret(arguments)
            self._is_compiled = True
            self._drop_other_builds()
        return self.dispatcher(*arguments)

    def _is_quicker_interpreted(self, arguments: tuple[Any, ...]) -> bool:
        return (
            self.may_interpret
            and self._interpreted < SECONDS_PER_BYTE * interpreting.code_size(self.function)
            and not cache.entries(self.dispatcher, self.function.__qualname__)
            and interpreting.entry_count(arguments) <= SMALL
        )

    def _interpret(self, arguments: tuple[Any, ...]) -> Any:
        began = time.thread_time()
        with clock.STOPPED:
            value = interpreting.interpret(self.function, arguments)
        self._interpreted += time.thread_time() - began
        return value

    def _drop_other_builds(self) -> None:
        for entry in cache.entries(self.dispatcher, f"{self.function.__name__}.*"):
            if self.function.__qualname__ not in entry.name:
                with suppress(OSError):
                    entry.unlink()


class _Compiler(event.Listener):
    """Hears of real compiling only, not of loading from the cache."""

    def __init__(self) -> None:
        self.waiting: set[Callable[[], object]] = set()

    def on_start(self, _: event.Event) -> None:
        while self.waiting:
            self.waiting.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


_COMPILER = _Compiler()
event.register("numba:compile", _COMPILER)


def on_next_compile(act: Callable[[], object]) -> None:
    """Call `act` once, if this process ever has to compile a kernel."""
    _COMPILER.waiting.add(act)


class _Behind:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.checked = False
        self.process: subprocess.Popen[bytes] | None = None


_BEHIND = _Behind()


def compile_behind() -> bool:
    """Fill the cache from another process, unless it is full. True while that process works.

    A thread would hold the GIL and Numba's one lock. Should the process fail, kernels still compile when needed.
    """
    with _BEHIND.lock, suppress(OSError):
        if not _BEHIND.checked:
            _BEHIND.checked = True
            if cache.needs_filling():
                command = [sys.executable, "-m", "netbuild.warmup"]
                _BEHIND.process = subprocess.Popen(command, cwd=PACKAGE.parent, stderr=subprocess.DEVNULL)
                if hasattr(os, "setpriority"):  # with few cores, the opening view goes first
                    os.setpriority(os.PRIO_PROCESS, _BEHIND.process.pid, os.getpriority(os.PRIO_PROCESS, 0) + 10)
    return _BEHIND.process is not None and _BEHIND.process.poll() is None
