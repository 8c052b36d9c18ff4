"""Every algorithm for a goal, each in a job of its own, so that a slow one holds up no other."""

import time
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from netbuild.algorithms.catalog import algorithms_for
from netbuild.algorithms.result import Result
from netbuild.algorithms.steps import Goal
from netbuild.algorithms.verdict import Verdict
from netbuild.graph.network import Network
from netbuild.kernels.compiling import Array
from netbuild.merging.merger import Merger
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.text import as_label, notice, small
from netbuild.ui.work import slow_measures, waiting
from netbuild.ui.work.cached_runs import Run
from netbuild.ui.work.job_board import Job
from netbuild.views.charts import progress_curve
from netbuild.wording import duration, separator

SLOT = "leaderboard"


class Finished(NamedTuple):
    result: Result
    curve: tuple[Array, Array]


class Entry(NamedTuple):
    run: Any  # a cached_runs.Run, or the Merge page's
    job: Job[Any] | None  # None while it waits for the user's word

    @property
    def slot(self) -> str:
        return f"{SLOT}/{self.run.algorithm.key}"

    @property
    def running(self) -> bool:
        return self.job is not None and not self.job.ended.is_set()


def _finish(run: Run, goal: Goal) -> Finished:
    result = run.result()
    result.verdict.meets(goal, result.delta)
    result.verdict.unsettled()
    return Finished(result, progress_curve(result))


def start(space: Workspace, network: Network) -> list[Entry]:
    delta = space.delta_for(network)
    offered = [entry for entry in algorithms_for(space.goal) if not entry.keeps_diameter or delta == network.diameter]
    return watch_all([space.run(network, entry.key) for entry in offered], _finish, space.goal)


def watch_all(runs: Sequence[Any], finish: Callable[..., object], *more: Hashable) -> list[Entry]:
    """Start `finish(run, *more)` for each, unless it would take long and the user has not asked for it."""
    entries = []
    for run in runs:
        entry = Entry(run, None)
        decision = waiting.decisions().get(entry.slot)
        if decision == (run.key, True) or (decision != (run.key, False) and run.expected_seconds <= waiting.ASK_ABOVE):
            entry = Entry(run, waiting.watch(entry.slot, (SLOT, run.key, *more), partial(finish, run, *more)))
        else:
            waiting.release(entry.slot)
        entries.append(entry)
    until = time.monotonic() + waiting.PATIENCE / 2
    for entry in entries:
        if entry.job:
            entry.job.ended.wait(max(until - time.monotonic(), 0))
    return entries


def finished(entries: list[Entry]) -> list[Any]:
    return [entry.job.value for entry in entries if entry.job and entry.job.succeeded]


def show(entries: list[Entry], goal: Goal, yours: Verdict | None = None) -> None:
    show_rows(entries, lambda: _rows(entries, goal, yours))
    if unsettled := [done.result.verdict for done in finished(entries) if done.result.verdict.unsettled()]:
        slow_measures.finish(SLOT, SLOT, unsettled, lambda: None)


def show_rows(entries: list[Entry], rows: Callable[[], list[dict[str, Any]]]) -> None:
    """The table. While rows are missing it polls, and reruns the page as each arrives."""
    running = sum(entry.running for entry in entries)

    @st.fragment(run_every=2 * waiting.POLL if running else None)
    def table() -> None:
        if sum(entry.running for entry in entries) != running:
            st.rerun()
        missing = [entry for entry in entries if not (entry.job and entry.job.succeeded)]
        frame = pd.DataFrame(rows() + [{"Algorithm": e.run.algorithm.title, "Time": _status(e)} for e in missing])
        st.dataframe(frame.convert_dtypes(), hide_index=True, height="content", placeholder="", alt="Leaderboard")
        with st.container(horizontal=True):
            for entry in entries:
                label = f"{'Cancel' if entry.running else 'Start'} {as_label(entry.run.algorithm.title)}"
                if (entry.running or entry.job is None) and st.button(label, key=f"toggle-{entry.slot}"):
                    waiting.decide(entry.slot, entry.run.key, entry.job is None)
                    st.rerun()

    table()
    if failures := [f"{e.run.algorithm.title}: {e.job.error}" for e in entries if e.job and e.job.error]:
        notice("error", "These did not finish:", failures)
    small("The algorithms share what is already known of the network and run at once, so the times are a rough guide.")


def _rows(entries: list[Entry], goal: Goal, yours: Verdict | None) -> list[dict[str, Any]]:
    results = [done.result for done in finished(entries)]
    best = next((result for result in results if result.algorithm.exact), None)
    delta = entries[0].run.settings.delta

    def row(name: str, verdict: Verdict, took: str = "", origin: str = "") -> dict[str, Any]:
        size, met = len(verdict.tied), verdict.meets(goal, delta)
        bounds = verdict.unsettled()
        names = verdict.network.names(verdict.tied[:8])
        return {
            "Algorithm": name,
            "Ties": size,
            "Gap to the optimum": gap(size, best) if met else "misses the goal",
            "Covers": "✓ yes" if verdict.covers else "✗ no",
            "In the center": "not known yet" if "radius_after" in bounds else "✓ yes" if verdict.in_center else "✗ no",
            "Diameter after": verdict.measures.diameter_span(),
            "Time": took,
            "Whom": separator(names).join([*names, *"…" * (size > len(names))]),
            "From": origin,
            "rank": (not met, size),
        }

    rows = [row("You", yours)] if yours else []
    for result in sorted(results, key=lambda result: not result.algorithm.exact):
        rows.append(row(result.algorithm.title, result.verdict, time_taken(result.seconds), result.algorithm.origin))
    rows.sort(key=lambda row: row.pop("rank"))
    numbers = all(each["Diameter after"].exact for each in rows)  # a column holds one type
    for each in rows:
        each["Diameter after"] = each["Diameter after"].low if numbers else str(each["Diameter after"])
    return rows


def time_taken(seconds: float) -> str:
    return "< 1 ms" if seconds < 0.001 else f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def gap(size: int, best: Result | Merger | None) -> str:
    if best is None or best.lower_bound is None:
        return "not known yet"
    if size == best.lower_bound:
        return "none: proven fewest"
    if best.optimal:
        return f"+{size - best.size}"
    return f"+{max(size - best.size, 0)} to +{size - best.lower_bound} (not proven)"


def _status(entry: Entry) -> str:
    if entry.job is None:
        return f"not started; about {duration(entry.run.expected_seconds)}"
    if entry.job.error:
        return "failed: see below"
    fraction = entry.job.progress.fraction
    return f"running, {fraction:.0%}" if fraction else "running"
