"""A clock for time limits, so that a machine's first start gives the same answers as any other."""

import threading
import time

from numba.core import event


class _Stopwatch(event.Listener, threading.local):
    """Each thread's time spent for want of compiled code: compiling it, loading it, or interpreting in its place."""

    depth, total = 0, 0.0

    def on_start(self, _: object = None) -> None:
        self.total -= 0 if self.depth else time.monotonic()
        self.depth += 1

    def on_end(self, *_: object) -> None:
        self.depth -= 1
        self.total += 0 if self.depth else time.monotonic()

    __enter__, __exit__ = on_start, on_end


STOPPED = _Stopwatch()
event.register("numba:compiler_lock", STOPPED)


def working_time() -> float:
    """Seconds. It stands still while this thread waits for the compiler, and inside `with STOPPED`."""
    return time.monotonic() - STOPPED.total
