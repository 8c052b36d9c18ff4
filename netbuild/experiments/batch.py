"""Running a plan into a file, on many workers, so that a killed run can go on."""

from collections import Counter
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from itertools import islice
from pathlib import Path

from netbuild.errors import InputError
from netbuild.experiments.measure import Failures, run_task
from netbuild.experiments.plan import Plan, Task
from netbuild.experiments.results import Results, Row, csv_header, csv_lines, from_csv
from netbuild.experiments.workers import cluster, processes


def run_to_file(
    plan: Plan,
    path: Path,
    workers: int,
    scheduler: str | None = None,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
    on_notice: Callable[[str], None] = lambda text: None,
    failures: Failures | None = None,
) -> Results:
    """Append each task's rows as it ends. Tasks that the file already holds whole are not run again.

    A rule's first mistake is told and added to the `failures`, and the run goes on without that rule.
    """
    tasks, failures = plan.tasks(), {} if failures is None else failures
    rows = _finished_rows(plan, tasks, path)
    finished = {row["task"] for row in rows}
    scratch = path.with_name(path.name + ".part")
    scratch.write_bytes(Results(plan, tuple(rows)).to_csv())
    scratch.replace(path)
    on_progress(len(finished), len(tasks))
    waiting = [task for task in tasks if task.number not in finished]
    with path.open("ab") as file, closing(_run_all(plan, waiting, failures, workers, scheduler, on_notice)) as ending:
        for done, (fresh, failed) in enumerate(ending, len(finished) + 1):
            for key in failed.keys() - failures.keys():
                on_notice(failures.setdefault(key, failed[key]))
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
        if earlier.plan.algorithms == plan.algorithms and (changed := set(plan.rules) - set(earlier.plan.rules)):
            key = min(rule.key for rule in changed)
            raise InputError(f"{path} holds a run of another version of “{key}”. Delete it, or name another file.")
        raise InputError(f"{path} holds a run with other settings ({earlier.plan.describe()}). Name another file.")
    written = Counter(row["task"] for row in earlier.rows)
    cut_short = {task.number for task in tasks if written[task.number] != len(task.trials)}
    return [row for row in earlier.rows if row["task"] not in cut_short]


def _run_one(plan: Plan, task: Task, failures: Failures) -> tuple[list[Row], Failures]:
    return run_task(plan, task, failures), failures


def _run_all(
    plan: Plan, tasks: list[Task], failures: Failures, workers: int, scheduler: str | None, tell: Callable[[str], None]
) -> Generator[tuple[list[Row], Failures], None, None]:
    """Each task is handed the `failures` as they are when it starts."""
    if not tasks or (workers == 1 and scheduler is None):
        yield from (_run_one(plan, task, dict(failures)) for task in tasks)
        return
    with cluster(scheduler, tell) if scheduler else processes(workers) as (executor, width, look_in):
        handed_out = (executor.submit(_run_one, plan, task, dict(failures)) for task in tasks)
        running: set[Future[tuple[list[Row], Failures]]] = set()
        while running := running | set(islice(handed_out, width - len(running))):
            ended, running = wait(running, timeout=1, return_when=FIRST_COMPLETED)
            if not ended:
                look_in()
            yield from (future.result() for future in ended)
