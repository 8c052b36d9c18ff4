"""HiGHS, in a process of its own: it can be deaf for seconds, and only a process can then be stopped."""

import os
import pickle
import queue
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from netbuild import children
from netbuild.kernels.compiling import Array

GRACE = 0.25  # seconds in which a stopped solver may answer, and so be kept for the next program
MOST_IDLE = 2
MOST_BYTES = 2 * 2**30
NAME = "The solver HiGHS"


class Program(NamedTuple):
    """Least `costs · x`, with `matrix · x ≥ lower` and every x 0 or 1."""

    costs: Array
    matrix: Any  # a SciPy CSR array
    lower: Array


class News(NamedTuple):
    ones: Array | None  # the variables that are 1 in a new answer
    bound: float  # no answer costs less
    last: bool


class _Process:
    def __init__(self) -> None:
        script = Path(__file__).with_name("highs_process.py")
        self.parent, self.failure = os.getpid(), ""
        # The script ends with its input, so it needs no share of a Ctrl-C.
        self.child = children.start(NAME, MOST_BYTES, script, start_new_session=True)
        self.inbox: queue.SimpleQueue[News] = queue.SimpleQueue()
        self.outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self.idle = threading.Event()
        for work in (self._read, self._write):
            threading.Thread(target=work, name="netbuild-highs", daemon=True).start()

    def _read(self) -> None:
        """What is no Python may say anything."""
        assert self.child.stdout
        with suppress(Exception), self.child.stdout as output:
            while True:
                news = News(*pickle.load(output))
                self.inbox.put(news)
                if news.last:
                    self.idle.set()
        self.outbox.put(self)
        self.failure = self._why_it_ended()
        self.inbox.put(News(None, 0.0, last=True))

    def _why_it_ended(self) -> str:
        assert self.child.stderr
        with self.child.stderr as errors:
            said = errors.read()
        try:
            children.check(NAME, self.child.wait(), said)
        except children.ChildFailed as failure:
            return str(failure)
        last_words = said.decode(errors="replace").strip().splitlines()[1:][-1:]
        return " ".join([f"{NAME} crashed.", *(f"It said: “{line[:200]}”." for line in last_words)])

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
        self._inbox, self._unstarted = queue.SimpleQueue[News](), ""
        self._process: _Process | None = None
        try:
            self._process = process = _free_process()
        except children.ChildFailed as failure:
            self._unstarted = str(failure)
        else:
            process.inbox = self._inbox
            process.idle.clear()
            rows = program.matrix.indptr, program.matrix.indices, program.matrix.data
            process.outbox.put({"costs": program.costs, "lower": program.lower, "rows": rows, "cutoff": cutoff})
        if self.failure:
            self._inbox.put(News(None, 0.0, last=True))

    @property
    def failure(self) -> str:
        """After the last news, why it gave up, if that lay with the machine."""
        return self._process.failure if self._process else self._unstarted

    def news(self, patience: float) -> list[News]:
        """All that it has said since the last call, waiting up to `patience` seconds for the first word."""
        said: list[News] = []
        with suppress(queue.Empty):
            while True:
                said.append(self._inbox.get(timeout=0 if said else patience))
        return said

    def close(self) -> None:
        if not self._process or self.failure:
            return
        if self._process.idle.is_set():
            _release(self._process)
        else:
            self._process.outbox.put(None)
            threading.Thread(target=_release, args=(self._process,), name="netbuild-highs", daemon=True).start()


def _release(process: _Process) -> None:
    if process.idle.wait(GRACE) and len(_idle) < MOST_IDLE:
        _idle.append(process)
    else:
        process.child.kill()
