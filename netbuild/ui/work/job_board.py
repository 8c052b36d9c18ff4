"""Background work, shared by all sessions: done once, cached within bounds, stopped when unwanted."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

from netbuild.errors import InputError
from netbuild.progress import Cancelled, Found, Progress, checkpoint, report, watching

Value = TypeVar("Value")
_LOG = logging.getLogger("netbuild")
_RUNNING: ContextVar["Job[Any]"] = ContextVar("job")


class Job(Generic[Value]):
    value: Value

    def __init__(self, key: Hashable) -> None:
        self.key = key
        self.error: InputError | None = None
        self.progress = Progress("", None)
        self.found: Found | None = None  # the best so far, if the work is a search
        self.part: Job[Any] | None = None  # the job that it is waiting for
        self.began = self.phase_began = time.monotonic()
        self.weight = 0
        self.watchers = 0
        self.cancelled = False
        self.ended = threading.Event()

    @property
    def succeeded(self) -> bool:
        return self.ended.is_set() and self.error is None

    @property
    def search(self) -> "Job[Any] | None":
        """The job, this or a part of it, that has an answer and is looking for a better one."""
        if part := self.part:
            return part.search
        return self if self.found and self.found.ties is not None and not self.ended.is_set() else None

    @property
    def best_so_far(self) -> Found | None:
        return search.found if (search := self.search) else None

    @property
    def seconds_left(self) -> float | None:
        """For the current phase, once there is enough to go on."""
        spent, fraction = time.monotonic() - self.phase_began, self.progress.fraction
        return spent * (1 - fraction) / fraction if fraction and fraction > 0.01 and spent > 1 else None

    def listen(self, progress: Progress | None) -> None:
        if self.cancelled:
            raise Cancelled
        if progress:
            if (progress.fraction or 0) < (self.progress.fraction or 0):
                self.phase_began = time.monotonic()
            self.progress, self.found = progress, progress.found or self.found


class JobBoard:
    """An owner, such as a session, watches one job in each of its named slots.

    A key must describe a job's whole input: then only someone who has a network can reach its results.
    """

    def __init__(self, weigh: Callable[[Any], int], most_jobs: int, most_bytes: int) -> None:
        self._weigh, self._most_jobs, self._most_bytes = weigh, most_jobs, most_bytes
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._slots: dict[Hashable, dict[str, Job[Any]]] = {}
        self._lock = threading.RLock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._jobs

    def owners(self) -> list[Hashable]:
        with self._lock:
            return list(self._slots)

    def watch(self, owner: Hashable, slot: str, key: Hashable, work: Callable[[], Value]) -> Job[Value]:
        """The job for `key`, started if need be. The slot's earlier job is let go."""
        with self._lock:
            held = self._slots.get(owner, {}).get(slot)
            if held is not None and held.key == key:
                return held
            self.release(owner, slot)
            if key not in self._jobs:
                self._jobs[key] = Job(key)
                self._start(self._jobs[key], work)
            self._jobs.move_to_end(key)
            job = self._slots.setdefault(owner, {})[slot] = self._jobs[key]
            job.watchers += 1
            return job

    def release(self, owner: Hashable, prefix: str = "") -> None:
        """Let go of the slot `prefix` and those under it ("prefix/…"); of all, if it is empty."""
        with self._lock:
            slots = self._slots.get(owner, {})
            for slot in [slot for slot in slots if not prefix or f"{slot}/".startswith(f"{prefix}/")]:
                job = slots.pop(slot)
                job.watchers -= 1
                if not job.watchers and not job.succeeded:
                    job.cancelled = True
                    self._forget(job)
            if not slots:
                self._slots.pop(owner, None)
            self._trim()

    def release_search(self, owner: Hashable, search: Job[Any]) -> None:
        """Let go of every slot that waits for this search."""
        with self._lock:
            for slot in [slot for slot, job in self._slots.get(owner, {}).items() if job.search is search]:
                self.release(owner, slot)

    def compute(self, key: Hashable, work: Callable[[], Value]) -> Value:
        """For use inside a job: a part of its work that other jobs may share."""
        checkpoint()
        owner, whole = object(), _RUNNING.get(None) or Job(None)
        job = whole.part = self.watch(owner, "part", key, work)
        try:
            while not job.ended.wait(0.05):
                report(job.progress.text, job.progress.fraction) if job.progress.text else checkpoint()
        finally:
            whole.part = None
            self.release(owner)
        if job.error:
            raise job.error
        return job.value

    def _start(self, job: Job[Value], work: Callable[[], Value]) -> None:
        try:
            threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        except RuntimeError:
            job.error = InputError("The server has too much to do, and could not start this. Try again in a moment.")
            job.ended.set()

    def _run(self, job: Job[Value], work: Callable[[], Value]) -> None:
        _RUNNING.set(job)
        try:
            with watching(job.listen):
                job.value = work()
            job.weight = self._weigh(job.value)
        except Cancelled:
            job.error = InputError("The work was cancelled.")
        except InputError as error:
            job.error = error.with_traceback(None)  # its frames would keep the input alive
        except MemoryError:
            job.error = InputError("The server does not have the memory for this.")
        except BaseException as error:  # a panic in a Rust library is no Exception
            _LOG.exception("A background job failed")
            job.error = InputError(f"netbuild failed on this ({type(error).__name__}). The server's log has details.")
        with self._lock:
            job.ended.set()
            if job.error:
                self._forget(job)  # the next to ask may have better luck
            self._trim()

    def _forget(self, job: Job[Any]) -> None:
        if self._jobs.get(job.key) is job:
            del self._jobs[job.key]

    def _trim(self) -> None:
        idle = [job for job in self._jobs.values() if not job.watchers]
        jobs, weight = len(idle), sum(job.weight for job in idle)
        for job in idle:
            if jobs <= self._most_jobs and weight <= self._most_bytes:
                break
            jobs, weight = jobs - 1, weight - job.weight
            self._forget(job)
