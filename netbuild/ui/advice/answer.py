"""The answer beside the picture. It shows as soon as there is one; the proof and the slower reasons follow."""

import time
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from netbuild.advice.answer import Advice
from netbuild.advice.question import Question
from netbuild.advice.reasons import rank
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.ui.advice.clicks import Clicks
from netbuild.ui.parts import sheet
from netbuild.ui.state import network_requests
from netbuild.ui.state.links import MOST_TIME_LIMIT
from netbuild.ui.state.workspace import Workspace
from netbuild.ui.work import waiting
from netbuild.ui.work.cached_runs import BOARD
from netbuild.views.advice import cards, parts, words
from netbuild.views.picture import Packet
from netbuild.views.sheet import Change, button, changes, tag
from netbuild.wording import duration

SLOT = "advice/answer"
CARDS = 30
PATIENCE = 0.08  # seconds that the answer waits for its rank and stand-ins


class Told(NamedTuple):
    """All of an answer that is quick to measure."""

    outcome: str
    figures: list[Change]
    people: list[cards.Card]
    nearest: dict[str, Any] | None
    nearest_text: str
    still: Packet

    @classmethod
    def of(cls, advice: Advice) -> "Told":
        reasons = words.figures(advice), cards.of(advice, CARDS)
        return cls(words.outcome(advice), *reasons, advice.nearest, words.nearest_goal(advice), parts.still(advice))


def show(space: Workspace, question: Question) -> tuple[Advice, Packet] | None:
    """Returns what it shows, and its picture."""
    place, status, key = st.container(key="advice-sheet"), st.container(key="advice-status"), question.key
    half = int(question.situation.allowed.sum()) // 2
    with status:
        searched = waiting.best_so_far("advice/search", key, question.search, "Looking for the best people", half)
    if searched is None:
        return None
    found, is_final = searched
    advice = Advice(question, found)
    key = (key, advice.tied, advice.feasible)
    with status:
        told = waiting.wait_for(f"{SLOT}/told", ("told", key), partial(Told.of, advice), "Working out the reasons")
    if told is None:
        return None
    with status:
        figures, stand_ins = _slower_parts(advice, key, told.figures)
    longer, name = _longer(question), _better_name(space)
    is_open = is_final and not advice.optimal and advice.feasible is not False and longer > question.time_limit
    with place:
        sheet.show(
            "advice",
            parts.heading(advice, told.outcome),
            button("offer", ("nearest", 0), f"Try the nearest possible: {told.nearest_text}") if told.nearest else None,
            button("link", ("longer", 0), f"Search again, for up to {duration(longer)}") if is_open else None,
            button("link", ("name", 0), f"Show “{name}” in place of the numbers") if name else None,
            changes(figures) if figures else None,
            parts.people(advice, told.people, stand_ins),
            tag("p.small", words.LEFT_OUT),
            on_action=partial(_act, space, advice, told),
        )
    return advice, told.still


def _longer(question: Question) -> float:
    return min(max(6 * question.time_limit, DEFAULT_TIME_LIMIT), MOST_TIME_LIMIT)


def _slower_parts(advice: Advice, key: Hashable, figures: list[Change]) -> tuple[list[Change], cards.StandIns | None]:
    until = time.monotonic() + PATIENCE
    stand_ins = waiting.when_ready(
        f"{SLOT}/stand-ins", ("stand-ins", key), partial(cards.first_stand_ins, advice, CARDS)
    )
    if words.can_rank(advice):
        ranks = waiting.when_ready(f"{SLOT}/ranks", ("ranks", key), partial(_ranks, advice))
        figures = [*figures, words.rank_figure(advice, ranks(until))]
    return figures, stand_ins(until)


def _ranks(advice: Advice) -> words.Ranks:
    """The rank before is the same for most changes of the situation."""
    situation = advice.situation
    key = ("rank", advice.network.fingerprint, situation.member, situation.known.tobytes())
    before = BOARD.compute(key, partial(rank, situation, ()))
    return before, rank(situation, advice.tied) if advice.tied else before


def _better_name(space: Workspace) -> str | None:
    """An attribute that would name the people, if they are numbers."""
    loaded = space.current
    return loaded.choices.better_name if loaded and loaded.selection.label is None else None


def _act(space: Workspace, advice: Advice, told: Told, action: str, number: int) -> None:
    clicks, (action, _, tie) = Clicks(space, advice.network), action.partition(" ")
    if action == "longer":
        space.time_limit = _longer(advice.question)
    elif action == "nearest":
        space.wish(**told.nearest or {})
    elif action == "name" and space.current:
        space.request(
            network_requests.selected(space.current, replace(space.current.selection, label=_better_name(space)))
        )
    elif number not in range(advice.network.node_count):
        return  # a click on the answer for an earlier network
    elif action == "swap":
        clicks.swap(advice.tied, int(tie), number)
    else:
        {"show": clicks.select, "keep": clicks.keep, "avoid": clicks.avoid}[action](number)
