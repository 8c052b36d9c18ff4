"""Running a plan into a file, on many workers, so that a killed run can go on."""

import multiprocessing
import os
import signal
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from netbuild.errors import InputError
from netbuild.experiments.measure import Row, run_task
from netbuild.experiments.plan import Plan, Task
from netbuild.experiments.results import Results, csv_header, csv_lines, from_csv


def run_to_file(
    plan: Plan,
    path: Path,
    workers: int,
    scheduler: str | None = None,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Results:
    """Append each task's rows as it ends. Tasks that the file already holds whole are not run again."""
    tasks = plan.tasks()
    rows = _finished_rows(plan, tasks, path)
    finished = {row["task"] for row in rows}
    scratch = path.with_name(path.name + ".part")
    scratch.write_bytes(Results(plan, tuple(rows)).to_csv())
    scratch.replace(path)
    on_progress(len(finished), len(tasks))
    waiting = [task for task in tasks if task.number not in finished]
    with path.open("ab") as file:
        for done, fresh in enumerate(_run_all(plan, waiting, workers, scheduler), len(finished) + 1):
            file.write(csv_lines(plan, fresh).encode())
            file.flush()
            rows += fresh
            on_progress(done, len(tasks))
    return Results(plan, tuple(sorted(rows, key=lambda row: row["task"])))


def _finished_rows(plan: Plan, tasks: list[Task], path: Path) -> list[Row]:
    data = path.read_bytes() if path.exists() else b""
    header = csv_header().encode()
    if header.startswith(data):
        return []
    whole_lines = data[: data.rfind(b"\n") + 1]  # a kill can cut the last line anywhere
    if whole_lines == header:
        return []
    try:
        earlier = from_csv(whole_lines)
    except InputError as error:
        raise InputError(f"{path} exists and cannot be resumed, so it is left alone. {error}") from error
    if earlier.plan != plan:
        raise InputError(f"{path} holds a run with other settings ({earlier.plan.describe()}). Name another file.")
    written = Counter(row["task"] for row in earlier.rows)
    cut_short = {task.number for task in tasks if written[task.number] != len(task.trials)}
    return [row for row in earlier.rows if row["task"] not in cut_short]


def _run_all(plan: Plan, tasks: list[Task], workers: int, scheduler: str | None) -> Iterator[list[Row]]:
    if not tasks or (workers == 1 and scheduler is None):
        yield from (run_task(plan, task) for task in tasks)
        return
    with _dask(scheduler) if scheduler else _processes(workers) as (executor, width):
        queue = iter(tasks)
        running: set[Future[list[Row]]] = set()
        while running := running | {executor.submit(run_task, plan, t) for t in islice(queue, width - len(running))}:
            ended, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in ended)


@contextmanager
def _processes(workers: int) -> Iterator[tuple[Executor, int]]:
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _prepare_worker)
    try:
        yield pool, 2 * workers
    except BrokenProcessPool as error:
        raise InputError("A worker was killed, perhaps for lack of memory. Run the same command to resume.") from error
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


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
def _dask(address: str) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError('--scheduler needs Dask: in the checkout, run pip install ".[dask]".') from error
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error
    with client:
        yield client.get_executor(pure=False), max(4 * sum(client.nthreads().values()), 64)
