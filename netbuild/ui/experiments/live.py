"""A user's own run of an experiment, which goes on while they look at other pages."""

from dataclasses import dataclass, field
from uuid import uuid4

import streamlit as st

from netbuild.experiments.measure import Failures, run_task
from netbuild.experiments.plan import Plan
from netbuild.experiments.results import OWN_NETWORK, Results, Row
from netbuild.progress import quietly, report
from netbuild.ui.state.network_requests import Loaded
from netbuild.ui.work import waiting
from netbuild.ui.work.job_board import Job

STORED, OWN_RUN, OPENED = "Stored results", "Your run", "Opened file"
REDRAW_SECONDS = 2.0


class LiveRun:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.tasks = plan, plan.tasks()
        self.job: Job[None] | None = None
        self.failures: Failures = {}
        self._slot = f"experiment/{plan.experiment}"
        self._rows: dict[int, list[Row]] = {}  # by task, so that going on after a stop doubles nothing

    @property
    def done(self) -> int:
        return len(self._rows)

    def results(self) -> Results:
        return Results(self.plan, tuple(row for rows in list(self._rows.values()) for row in rows))

    def start(self) -> None:
        self.job = waiting.watch(self._slot, uuid4(), self._work)

    def stop(self) -> None:
        waiting.release(self._slot)

    def _work(self) -> None:
        left = [task for task in self.tasks if task.number not in self._rows]
        for place, task in enumerate(left):
            report(f"{self.done:,} of {len(self.tasks):,} tasks done", place / len(left))
            with quietly():
                self._rows[task.number] = run_task(self.plan, task, self.failures)


@dataclass
class Bench:
    """What one user has for one experiment."""

    source: str = STORED
    run: LiveRun | None = None
    opened: Results | None = None
    problem: str = ""
    redraw_seconds: float = REDRAW_SECONDS  # during a run; it grows with the time that a redraw takes
    own: Loaded | None = None  # in Experiment 3, the user's network
    own_piece: int = 0
    own_rows: list[Row] = field(default_factory=list)

    @property
    def is_running(self) -> bool:
        job = self.run and self.run.job
        return bool(job and not job.ended.is_set() and not job.cancelled)

    def start(self, plan: Plan) -> None:
        self.run, self.source, self.problem = LiveRun(plan), OWN_RUN, ""
        self.redraw_seconds = REDRAW_SECONDS
        self.run.start()

    def with_own_network(self, results: Results) -> Results:
        if not self.own_rows:
            return results
        rows = [row for row in results.rows if row["network"] != OWN_NETWORK]
        origin = {"task": len(results.plan.tasks()), "network": OWN_NETWORK, "parameters": "", "graph_seed": 0}
        own = (origin | row for row in self.own_rows if row["algorithm"] in results.plan.entries)
        return Results(results.plan, (*rows, *own))


def bench(experiment: int) -> Bench:
    return st.session_state.setdefault(f"bench-{experiment}", Bench())
