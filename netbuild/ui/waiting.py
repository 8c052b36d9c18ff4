"""Waiting for a job in a page: quick work just appears; slow work shows progress and can be cancelled."""

import re
import threading
import time
from collections.abc import Callable, Hashable
from functools import cache

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from netbuild.ui.compute import BOARD
from netbuild.ui.jobs import Job, Value
from netbuild.ui.text import notice
from netbuild.wording import duration

PATIENCE = 0.7  # seconds that a page waits before it shows progress
POLL = 0.4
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


@st.fragment(run_every=POLL)
def show_progress(slot: str, job: Job[Value], doing: str, cancel: Callable[[], None] | None) -> None:
    """Reruns the page when the job ends."""
    if job.ended.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center"):
        progress_bar(job, doing)
        if cancel and st.button("Cancel", key=f"cancel-{slot}"):
            cancel()
            st.rerun()


def progress_bar(job: Job[Value], doing: str) -> None:
    text, fraction, left = job.progress.text, job.progress.fraction, job.seconds_left
    clock = f"about {duration(left)} left" if left else f"{duration(time.monotonic() - job.began)} so far"
    line = " · ".join(filter(None, [doing, text, clock]))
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
