"""The child processes that run rules from files. Only a process can be stopped, whatever a rule does in it."""

import pickle
import queue
import re
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from netbuild import children
from netbuild.algorithms.own.rule import Mistake, overdue
from netbuild.kernels.clock import STOPPED
from netbuild.paths import PACKAGE
from netbuild.progress import checkpoint

MOST_BYTES = 4 * 2**30
MOST_IDLE = 3
START_GAP = 0.5  # seconds between starts, so that many quick rules share a few processes, and none waits long
POLL = 0.05
_WHAT = "The rule's process"


class Child:
    def __init__(self) -> None:
        script, same_sets = Path(__file__).with_name("child.py"), {"PYTHONHASHSEED": "0"}
        # It ends with its input, so it needs no share of a Ctrl-C.
        self.process = children.start(_WHAT, MOST_BYTES, script, PACKAGE.parent, variables=same_sets, process_group=0)
        self.is_busy = False
        self._replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._listen, name="netbuild-rule", daemon=True).start()

    def call(self, path: str, seconds: float, name: str, *arguments: object) -> Any:
        """A method of `child.Requests`, which works on the file at `path` for at most `seconds`."""
        assert self.process.stdin
        self.is_busy = True
        with suppress(OSError, ValueError):  # a process that has ended says why below
            self.process.stdin.write(pickle.dumps((seconds, name, arguments)))
            self.process.stdin.flush()
        while (reply := self._next_reply())[0] == "printed":
            sys.stderr.write(reply[1])
        kind, value = reply
        if kind == "ended":
            raise self._cause_of_end(path, seconds, value)
        self.is_busy = False
        if kind == "mistake":
            raise value
        return value

    def _next_reply(self) -> tuple[str, Any]:
        while True:
            checkpoint()
            with suppress(queue.Empty):
                return self._replies.get(timeout=POLL)

    def _listen(self) -> None:
        assert self.process.stdout and self.process.stderr
        with suppress(OSError), self.process:
            first, last = self.process.stderr.readline(), deque[bytes](maxlen=500)
            draining = threading.Thread(target=last.extend, args=(self.process.stderr,), daemon=True)
            draining.start()
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._replies.put(pickle.load(self.process.stdout))
            draining.join()
        self._replies.put(("ended", b"".join([first, *last])))

    def _cause_of_end(self, path: str, seconds: float, errors: bytes) -> Mistake:
        if b"Timeout (" in errors:
            file = re.escape(path.encode("ascii", "backslashreplace"))
            stood = re.search(b'File "%s", line (\\d+)' % file, errors.rpartition(b"Timeout (")[2])
            return Mistake(overdue(seconds), int(stood[1]) if stood else None)
        try:
            children.check(_WHAT, self.process.wait(), errors)
        except children.ChildFailed as failure:
            return Mistake(str(failure))
        return Mistake(f"It ended Python, with exit code {self.process.returncode}.")


class _Pool:
    def __init__(self) -> None:
        self._idle: list[Child] = []
        self._next_start = 0.0
        self._change = threading.Condition()

    def take(self) -> Child:
        while True:
            with self._change:
                self._idle = [child for child in self._idle if child.process.poll() is None]
                if self._idle:
                    return self._idle.pop()
                if time.monotonic() >= self._next_start:
                    self._next_start = time.monotonic() + START_GAP
                    return Child()
                self._change.wait(POLL)
            checkpoint()

    def give_back(self, child: Child) -> None:
        with self._change:
            if child.is_busy or len(self._idle) >= MOST_IDLE:
                child.process.kill()
            else:
                self._idle.append(child)
                self._change.notify()


_POOL = _Pool()


@contextmanager
def borrowed() -> Iterator[Child]:
    """A child that is left in the middle of a call, as by Cancel, is killed."""
    with STOPPED:
        child = _POOL.take()
    try:
        yield child
    finally:
        _POOL.give_back(child)
