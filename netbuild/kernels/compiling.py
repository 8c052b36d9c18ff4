"""Where Numba keeps compiled kernels, how to learn that it is compiling one, and compiling them all ahead of use."""

import os
import re
import stat
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_name
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

from netbuild.paths import PACKAGE
from netbuild.progress import report

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile a loop when it is first called. It frees the GIL: `parallel=True` can abort under concurrent calls."""
    return cast(_Function, compiled(function, nogil=True, error_model="numpy"))


def kernel_part(function: _Function) -> _Function:
    """A function that only kernels call. It may not make arrays, and so needs no reference counts."""
    return cast(_Function, register_jitable(_nrt=False, error_model="numpy")(function))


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


class _Stopwatch(event.Listener, threading.local):
    """Each thread's time at the compiler's lock: waiting, compiling, or loading from the cache."""

    depth, total = 0, 0.0

    def on_start(self, _: event.Event) -> None:
        self.total -= 0 if self.depth else time.monotonic()
        self.depth += 1

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1
        self.total += 0 if self.depth else time.monotonic()


_STOPWATCH = _Stopwatch()
event.register("numba:compiler_lock", _STOPWATCH)


def working_time() -> float:
    """A clock for time limits, which stands still while this thread compiles."""
    return time.monotonic() - _STOPWATCH.total


def is_compiling() -> bool:
    return _COMPILER.depth > 0


def on_next_compile(act: Callable[[], object]) -> None:
    """Call `act` once, if this process ever has to compile a kernel."""
    _COMPILER.waiting.add(act)


def kernel_files() -> list[Path]:
    return [path for path in sorted(PACKAGE.rglob("*.py")) if re.search(rb"(?m)^@(kernel|compiled)", path.read_bytes())]


def _stamp() -> Path | None:
    """The file that says for what all kernels were last compiled. It lies in their cache, if there is one."""
    folder = compiled(_stamp).stats.cache_path
    return Path(folder, f"kernels.{sys.implementation.cache_tag}.stamp") if folder else None


def _build() -> str:
    """What Numba's cache depends on."""
    return repr((numba.__version__, get_host_cpu_name(), [path.stat().st_mtime for path in kernel_files()]))


def note_all_compiled() -> None:
    if stamp := _stamp():
        stamp.write_text(_build())


class _Behind:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.checked = False
        self.process: subprocess.Popen[bytes] | None = None

    @property
    def running(self) -> bool:
        return self.process is not None and self.process.poll() is None


_BEHIND = _Behind()


def compile_behind() -> bool:
    """Fill the cache from another process, unless it is full. True while that process works.

    A thread would hold the GIL and Numba's one lock. Should the process fail, kernels still compile on first use.
    """
    with _BEHIND.lock, suppress(OSError):
        if not _BEHIND.checked:
            _BEHIND.checked, stamp = True, _stamp()
            if stamp and not (stamp.exists() and stamp.read_text() == _build()):
                command = [sys.executable, "-m", "netbuild.warmup"]
                _BEHIND.process = subprocess.Popen(command, cwd=PACKAGE.parent, stderr=subprocess.DEVNULL)
                if hasattr(os, "setpriority"):  # with few cores, the opening view goes first
                    os.setpriority(os.PRIO_PROCESS, _BEHIND.process.pid, os.getpriority(os.PRIO_PROCESS, 0) + 10)
    return _BEHIND.running


def wait_for_kernels() -> None:
    """Call this before starting a clock, so that compiling is not counted. Only `compile_behind` makes it wait."""
    while _BEHIND.running:
        report("Compiling the solver, once on this machine")
        time.sleep(0.1)
