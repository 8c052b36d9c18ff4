"""Where a batch's tasks run: in processes on this machine, or on a Dask cluster.

A worker imports this before it can ignore Ctrl-C, so it imports nothing slow.
"""

import logging
import multiprocessing
import os
import pkgutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, NamedTuple

import netbuild
from netbuild import children
from netbuild.errors import InputError

MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there
_RESUME = "Run the same command to resume."


class Workers(NamedTuple):
    executor: Executor
    width: int  # tasks to keep handed out
    look_in: Callable[[], None] = lambda: None  # for when no task has ended in a while


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    count = min(count, MOST_ON_WINDOWS) if sys.platform == "win32" else count
    children.check_python("A worker")
    spawning = _Spawning()
    try:
        with ProcessPoolExecutor(count, spawning, _prepare_worker) as pool:
            try:
                yield Workers(pool, 2 * count)
            except BrokenProcessPool:
                raise  # the pool ends the other workers itself
            except BaseException:
                # Or else the pool would wait until the tasks in hand had ended.
                for worker in filter(SpawnProcess.is_alive, spawning.workers):
                    worker.kill()
                raise
    except BrokenProcessPool as error:
        raise InputError(f"{_cause_of_end(spawning.workers)} {_RESUME}") from error
    except OSError as error:
        raise InputError(f"A worker could not start: {error.strerror or error}. Try fewer --workers.") from error


class _Spawning(SpawnContext):
    """Remembers its processes, since a broken pool does not say what became of them."""

    def __init__(self) -> None:
        self.workers: list[SpawnProcess] = []

    def Process(self, *arguments: Any, **options: Any) -> SpawnProcess:  # type: ignore[override]
        self.workers.append(SpawnProcess(*arguments, **options))
        return self.workers[-1]


def _cause_of_end(workers: list[SpawnProcess]) -> str:
    """When one ends, the pool sends SIGTERM to the others."""
    code = next((w.exitcode for w in workers if w.exitcode and w.exitcode != -signal.SIGTERM), -signal.SIGTERM)
    if code > 0:
        return f"A worker failed with exit code {code}; what it said is above."
    name = children.signal_name(code) or f"signal {-code}"
    if name in children.CRASHES:
        return f"A worker crashed ({name})."
    return f"A worker was killed ({name}){', perhaps for lack of memory' if name == 'SIGKILL' else ''}."


def _prepare_worker() -> None:
    os.environ["NETBUILD_THREADS"] = "1"  # the other cores have workers of their own
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def leave_with_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


@contextmanager
def cluster(address: str, tell: Callable[[str], None]) -> Iterator[Workers]:
    """An empty cluster is waited for, since some start workers only when there are tasks."""
    try:
        from distributed import Client, KilledWorker
        from distributed.utils import silence_logging_cmgr
    except ImportError as error:
        raise InputError('--scheduler needs Dask: in the checkout, run pip install ".[dask]".') from error
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error
    known: set[str] | None = None

    def look_in() -> None:
        nonlocal known
        if client.status != "running":
            raise CancelledError
        present = set(client.nthreads())
        if not present and known != present:
            tell(f"The cluster at {address} has no workers. Waiting for one: start it with `dask worker {address}`.")
        for worker in sorted(present - (known or set())):
            _check_install(f"worker {worker}", lambda *call, at=worker: client.run(*call, workers=[at])[at])
        known = present

    with silence_logging_cmgr(logging.CRITICAL), client:  # Dask logs a traceback for what is put in words below
        try:
            _check_install(f"scheduler {address}", client.run_on_scheduler)
            look_in()
            yield Workers(client.get_executor(pure=False), max(4 * sum(client.nthreads().values()), 64), look_in)
        except ImportError as error:
            raise InputError(f"A Dask worker lacks netbuild or a library that it needs: {error}. {_RESUME}") from error
        except KilledWorker as error:
            raise InputError(f"Workers died on a task, perhaps for lack of memory. {_RESUME}") from error
        except (CancelledError, OSError) as error:
            raise InputError(f"The cluster at {address} was lost. {_RESUME}") from error


def _check_install(machine: str, run: Callable[..., Any]) -> None:
    """Asks with a function of the standard library, which a machine without netbuild can still unpickle."""
    try:
        version = run(pkgutil.resolve_name, "netbuild:__version__")
    except (ImportError, AttributeError):
        version = None
    if version != netbuild.__version__:
        has = f"has netbuild {version}" if version else "does not have netbuild"
        raise InputError(f"The Dask {machine} {has}. Install {netbuild.__version__} on every machine of the cluster.")
