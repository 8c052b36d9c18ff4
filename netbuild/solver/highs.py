"""HiGHS, in a process of its own: it can be deaf for seconds, and only a process can then be stopped."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from netbuild.kernels.compiling import Array

GRACE = 0.25  # seconds in which a stopped solver may answer, and so be kept for the next program
MOST_IDLE = 2


class Program(NamedTuple):
    """Least `costs · x`, with `matrix · x ≥ lower` and every x from 0 to 1."""

    costs: Array
    matrix: Any  # a SciPy CSR array
    lower: Array
    whole: Array  # which variables must be 0 or 1


class News(NamedTuple):
    ones: Array | None  # the variables that are 1 in a new answer
    bound: float  # no answer costs less
    last: bool


class _Process:
    def __init__(self) -> None:
        script = Path(__file__).with_name("highs_process.py")
        pipe, self.parent = subprocess.PIPE, os.getpid()
        # The script ends with its input, so it needs no share of a Ctrl-C.
        self.child = subprocess.Popen(
            [sys.executable, "-P", script],
            stdin=pipe,
            stdout=pipe,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
        self.inbox: queue.SimpleQueue[News] = queue.SimpleQueue()
        self.outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self.idle = threading.Event()
        for work in (self._read, self._write):
            threading.Thread(target=work, name="netbuild-highs", daemon=True).start()

    def _read(self) -> None:
        assert self.child.stdout
        with suppress(EOFError, pickle.UnpicklingError), self.child.stdout as output:
            while True:
                news = News(*pickle.load(output))
                self.inbox.put(news)
                if news.last:
                    self.idle.set()
        self.inbox.put(News(None, 0.0, last=True))
        self.outbox.put(self)
        self.child.wait()

    def _write(self) -> None:
        """In a thread, since a process that is still starting reads nothing."""
        assert self.child.stdin
        with suppress(OSError), self.child.stdin as pipe:
            while (message := self.outbox.get()) is not self:
                pickle.dump(message, pipe)
                pipe.flush()


_idle: list[_Process] = []


def _free_process() -> _Process:
    with suppress(IndexError):
        while True:
            process = _idle.pop()
            if process.parent == os.getpid() and process.child.poll() is None:
                return process
    return _Process()


class Highs:
    """One program being solved. Only answers that cost at most `cutoff` are looked for."""

    def __init__(self, program: Program, cutoff: float) -> None:
        self._process = _free_process()
        self._process.inbox = self._inbox = queue.SimpleQueue[News]()
        self._process.idle.clear()
        rows = program.matrix.indptr, program.matrix.indices, program.matrix.data
        parts = {"costs": program.costs, "lower": program.lower, "whole": program.whole}
        self._process.outbox.put(parts | {"rows": rows, "cutoff": cutoff})

    def news(self, patience: float) -> list[News]:
        """All that it has said since the last call, waiting up to `patience` seconds for the first word."""
        said: list[News] = []
        with suppress(queue.Empty):
            while True:
                said.append(self._inbox.get(timeout=0 if said else patience))
        return said

    def close(self) -> None:
        if self._process.idle.is_set():
            self._release()
        else:
            self._process.outbox.put(None)
            threading.Thread(target=self._release, name="netbuild-highs", daemon=True).start()

    def _release(self) -> None:
        if self._process.idle.wait(GRACE) and len(_idle) < MOST_IDLE:
            _idle.append(self._process)
        else:
            self._process.child.kill()
