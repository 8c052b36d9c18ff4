"""Waiting for a job in a page: quick work just appears; slow work shows progress and can be cancelled."""

import math
import re
import threading
import time
from collections.abc import Callable, Hashable
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from netbuild.progress import Found
from netbuild.ui.text import notice
from netbuild.ui.work.cached_runs import BOARD
from netbuild.ui.work.job_board import Job, Value
from netbuild.wording import count, duration

PATIENCE = 0.7  # seconds that a page waits before it shows progress
POLL = 0.4
PROOF_PATIENCE = 0.1  # seconds that a first answer is held back, in case its proof is as quick
REDRAW = 1.2  # seconds between one answer on the screen and a better one
MOST_KEPT = 20
ASK_ABOVE = 60.0  # expected seconds
CLOSED_TAB_GRACE = 10.0  # seconds; a dropped connection often comes back


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def watch(slot: str, key: Hashable, work: Callable[[], Value]) -> Job[Value]:
    _start_reaper()
    return BOARD.watch(session_id(), slot, key, work)


def release(slot: str) -> None:
    BOARD.release(session_id(), slot)


def decisions() -> dict[str, tuple[Hashable, bool]]:
    """For each slot, the job that the user last started or cancelled by hand, and which of the two."""
    return st.session_state.setdefault("decisions", {})


def decide(slot: str, key: Hashable, go: bool) -> None:
    decisions()[slot] = (key, go)
    release(slot)


def wait_for(
    slot: str,
    key: Hashable,
    work: Callable[[], Value],
    doing: str,
    expected_seconds: float = 0,
    patience: float = PATIENCE,
) -> Value | None:
    """The value if it is ready. Otherwise None, with progress, a question or the error in its place."""
    decision = decisions().get(slot)
    if decision == (key, False) or (expected_seconds > ASK_ABOVE and decision != (key, True)):
        release(slot)
        if decision == (key, False):
            notice("info", f"Cancelled: {doing[0].lower()}{doing[1:]}.")
        else:
            notice("warning", f"{doing} may take about {duration(expected_seconds)}. You can cancel at any time.")
        st.button("Start", key=f"start-{slot}", type="primary", on_click=decide, args=(slot, key, True))
        return None
    job = watch(slot, key, work)
    if not job.ended.wait(patience):
        show_progress(slot, job, doing, lambda: decide(slot, key, False))
    elif job.error:
        notice("error", str(job.error))
        st.button("Try again", key=f"retry-{slot}", on_click=release, args=(slot,))
    else:
        return job.value
    return None


def kept(key: Hashable) -> Found | None:
    """The answer at which the user stopped the search with this key. Whoever starts a search must ask first."""
    return st.session_state.get("kept-answers", {}).get(key)


def _keep(search: Job[Any]) -> None:
    answers = st.session_state.setdefault("kept-answers", {})
    answers[search.key] = search.found
    if len(answers) > MOST_KEPT:
        del answers[next(iter(answers))]
    BOARD.release_search(session_id(), search)


def offer_to_go_on(key: Hashable) -> None:
    """Shows nothing unless the user stopped the search with this key."""
    if kept(key):
        forget = st.session_state["kept-answers"].pop
        st.button(
            "You stopped the search. Start it again",
            type="tertiary",
            icon=":material/replay:",
            on_click=forget,
            args=(key, None),
        )


def best_so_far(
    slot: str, key: Hashable, work: Callable[[], Value], doing: str, crude_above: int = 0
) -> tuple[Found | Value, bool] | None:
    """A search's answer as soon as it has one, and whether it ran to its end. The page reruns as it improves.

    An answer of more than `crude_above` ties is where a search starts from, and is held back a little longer.
    """
    if found := kept(key):
        release(slot)
        offer_to_go_on(key)
        return found, False
    if decisions().get(slot) != (key, False):
        job = watch(slot, key, work)
        while not job.ended.wait(0.01):
            waited = time.monotonic() - job.began
            found = job.best_so_far
            if found and waited > (PATIENCE if len(found.ties or ()) > crude_above else PROOF_PATIENCE):
                _follow(slot, job, found, time.monotonic())
                return found, False
            if waited > PATIENCE:
                _rerun_when(slot, lambda: job.search is not None)
                break
    value = wait_for(slot, key, work, doing, patience=0)
    return None if value is None else (value, True)


@st.fragment(run_every=POLL)
def _follow(slot: str, job: Job[Any], shown: Found, since: float) -> None:
    if job.ended.is_set() or (job.best_so_far != shown and time.monotonic() - since > REDRAW):
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(job.progress.fraction or 0.0, 1.0), "Looking for a better answer, or a proof")
        _offer_to_stop(slot, job)


def when_ready(slot: str, key: Hashable, work: Callable[[], Value]) -> Callable[[float], Value | None]:
    """Start work that a page can do without. Call the result with the `time.monotonic()` until which to wait for it.

    It gives the value, or None; the page then reruns when there is one.
    """
    job = watch(slot, key, work)

    def value(until: float) -> Value | None:
        if not job.ended.wait(max(until - time.monotonic(), 0)):
            _rerun_when(slot, job.ended.is_set)
        elif job.error:
            notice("error", str(job.error))
        else:
            return job.value
        return None

    return value


def _rerun_when(slot: str, ready: Callable[[], bool]) -> None:
    @st.fragment(run_every=POLL / 2)
    def poll() -> None:
        if ready():
            st.rerun()

    with st.container(key=f"unseen-{slot}"):
        poll()


@st.fragment(run_every=POLL)
def show_progress(slot: str, job: Job[Value], doing: str, cancel: Callable[[], None] | None) -> None:
    """Reruns the page when the job ends."""
    if job.ended.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        progress_bar(job, doing)
        _offer_to_stop(slot, job)
        if cancel and st.button("Cancel", key=f"cancel-{slot}"):
            cancel()
            st.rerun()


def _offer_to_stop(slot: str, job: Job[Any]) -> None:
    if (search := job.search) and st.button("Stop and keep this", key=f"keep-{slot}"):
        _keep(search)
        st.rerun()


def closing_in(job: Job[Any]) -> str:
    """Empty unless the job waits for a search for the fewest ties."""
    if not (found := job.best_so_far):
        return ""
    return f"best so far: {count(len(found.ties or ()), 'tie')}; at least {math.ceil(found.bound):,} needed"


def progress_bar(job: Job[Value], doing: str) -> None:
    text, fraction, left = job.progress.text, job.progress.fraction, job.seconds_left
    clock = f"about {duration(left)} left" if left else f"{duration(time.monotonic() - job.began)} so far"
    line = " · ".join(filter(None, [doing, closing_in(job) or text, clock]))
    st.progress(min(max(fraction or 0.0, 0.0), 1.0), re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", line))


@cache
def _start_reaper() -> None:
    threading.Thread(target=_stop_jobs_of_closed_tabs, name="netbuild-reaper", daemon=True).start()


def _stop_jobs_of_closed_tabs() -> None:
    gone_since: dict[Hashable, float] = {}
    while True:
        time.sleep(1)
        if not runtime.exists():
            continue
        now, is_open = time.monotonic(), runtime.get_instance().is_active_session
        gone = [owner for owner in BOARD.owners() if isinstance(owner, str) and not is_open(owner)]
        gone_since = {owner: gone_since.get(owner, now) for owner in gone}
        for owner, since in gone_since.items():
            if now - since > CLOSED_TAB_GRACE:
                BOARD.release(owner)
