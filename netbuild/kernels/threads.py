"""One pool of threads for the kernels, shared fairly among callers."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from netbuild.progress import Cancelled, Progress, checkpoint, watching

_Task = TypeVar("_Task")
_Value = TypeVar("_Value")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_count() -> int:
    """All cores, unless NETBUILD_THREADS names a number."""
    setting = os.environ.get("NETBUILD_THREADS", "")
    return int(setting) if setting.isdecimal() and int(setting) > 0 else core_count()


@cache
def _pool(threads: int, _process: int) -> ThreadPoolExecutor:
    """Keyed by process too, because a forked child inherits a pool without its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="netbuild-kernel")


def in_parallel(work: Callable[[_Task], _Value], tasks: Sequence[_Task]) -> Iterator[_Value]:
    """`map`, in order. Only a few tasks wait at a time, so a long job cannot crowd out a short one.

    When the caller stops, the tasks under way end at their next checkpoint.
    """
    threads = thread_count()
    if threads == 1 or len(tasks) == 1:
        yield from map(work, tasks)
        return
    waiting: deque[Future[_Value]] = deque()
    abandoned = threading.Event()

    def stop_if_abandoned(_: Progress | None) -> None:
        if abandoned.is_set():
            raise Cancelled

    def carry_out(task: _Task) -> _Value:
        with watching(stop_if_abandoned):
            checkpoint()
            return work(task)

    try:
        for task in tasks:
            waiting.append(_pool(threads, os.getpid()).submit(carry_out, task))
            if len(waiting) > threads:
                yield _value_of(waiting.popleft())
        while waiting:
            yield _value_of(waiting.popleft())
    finally:
        abandoned.set()


def _value_of(future: Future[_Value]) -> _Value:
    while not wait([future], timeout=0.05).done:
        checkpoint()
    return future.result()
