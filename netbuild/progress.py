"""Progress, cancelling and deadlines for long computations.

Loops call `checkpoint()` or `report()`. Whoever started the work listens with `watching()`, and stops
it by raising from the listener. No function in between needs to pass a callback along.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Found(NamedTuple):
    """Where a search stands: its best answer, which is right, and a value that no answer is below."""

    ties: tuple[int, ...] | None = None
    value: float = math.inf
    bound: float = 0
    hindrance: str = ""  # what on this machine kept a solver from helping

    @property
    def optimal(self) -> bool:
        return self.ties is not None and self.bound >= self.value

    @property
    def impossible(self) -> bool:
        return self.bound == math.inf

    @property
    def notes(self) -> list[str]:
        return [f"{self.hindrance} A proof may need it."] if self.hindrance and self.bound < self.value else []


class Progress(NamedTuple):
    text: str
    fraction: float | None
    found: Found | None = None


Listener = Callable[[Progress | None], None]

_listeners: ContextVar[tuple[Listener, ...]] = ContextVar("listeners", default=())


class Cancelled(Exception):
    """Nobody wants the result any more."""


class OutOfTime(Exception):
    """The time given to `deadline()` has come."""


def checkpoint() -> None:
    """Give the listeners a chance to stop the work."""
    for listener in _listeners.get():
        listener(None)


def report(text: str, fraction: float | None = None, found: Found | None = None) -> None:
    """Say what is being done and, if known, how much of it is. Also a checkpoint."""
    for listener in _listeners.get():
        listener(Progress(text, fraction, found))


@contextmanager
def watching(listener: Listener) -> Iterator[None]:
    token = _listeners.set((*_listeners.get(), listener))
    try:
        yield
    finally:
        _listeners.reset(token)


@contextmanager
def quietly() -> Iterator[None]:
    """Reports from inside the block are mere checkpoints: the caller tells of the progress itself."""
    outer = _listeners.get()

    def check(_: Progress | None) -> None:
        for listener in outer:
            listener(None)

    token = _listeners.set((check,))
    try:
        yield
    finally:
        _listeners.reset(token)


@contextmanager
def deadline(moment: float, clock: Callable[[], float] = time.monotonic) -> Iterator[None]:
    """Leave the block at its first checkpoint after `clock` has passed `moment`."""

    def check(_: Progress | None) -> None:
        if clock() > moment:
            raise OutOfTime

    try:
        with watching(check):
            yield
    except OutOfTime:
        pass


@contextmanager
def holding(lock: "threading.RLock") -> Iterator[None]:
    """Take a lock, and stay cancellable while another thread has it."""
    while not lock.acquire(timeout=0.05):
        checkpoint()
    try:
        yield
    finally:
        lock.release()
