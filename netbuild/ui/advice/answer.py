"""The answer beside the picture. It shows as soon as there is one; the proof and the slower reasons follow."""

import time
from collections.abc import Hashable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from netbuild.advice.answer import Advice
from netbuild.advice.nearness import rank, ranked_by
from netbuild.advice.question import Question
from netbuild.advice.stability import Stability
from netbuild.graph.ways.measure import HOPS
from netbuild.limits import DEFAULT_TIME_LIMIT
from netbuild.ui.advice import remarks
from netbuild.ui.advice.clicks import Clicks
from netbuild.ui.advice.roster import Roster
from netbuild.ui.parts import sheet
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
_TRIALS_SLOT = f"{SLOT}/trials"
_TRIED = "advice-tried"  # in the session: the answer for which "How sure?" was asked
_SURE_HINT = "Files miss ties. Hide some at random, ask again, and see whether these people hold up."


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


class Shown(NamedTuple):
    advice: Advice
    still: Packet
    stability: Stability | None
    by_hops: Advice | None


def show(space: Workspace, roster: Roster, question: Question) -> Shown | None:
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
        figures, stand_ins = _slower_parts(advice, key, told.figures)
        stability, by_hops = _stability(advice, key), _by_hops(space, roster, advice)
    longer = _longer(question)
    is_open = is_final and not advice.optimal and advice.feasible is not False and longer > question.time_limit
    is_untried = advice.tied and st.session_state.get(_TRIED) != key
    with place:
        sheet.show(
            "advice",
            parts.heading(
                advice, told.outcome, button("pill", ("sure", 0), "How sure?", title=_SURE_HINT) if is_untried else None
            ),
            button("offer", ("nearest", 0), f"Try the nearest possible: {told.nearest_text}") if told.nearest else None,
            button("link", ("longer", 0), f"Search again, for up to {duration(longer)}") if is_open else None,
            parts.how_sure(advice, stability),
            changes(figures) if figures else None,
            remarks.on_measure(space, roster, advice, by_hops),
            remarks.on_rejections(space, roster),
            parts.people(advice, told.people, stand_ins, stability),
            tag("p.small", words.caveat(advice.situation)),
            on_action=partial(_act, space, roster, advice, told, key),
        )
    return Shown(advice, told.still, stability, by_hops)


def _stability(advice: Advice, key: Hashable) -> Stability | None:
    """Only for the answer of which it was asked."""
    if st.session_state.get(_TRIED) != key:
        waiting.release(_TRIALS_SLOT)
        return None
    return waiting.wait_for(_TRIALS_SLOT, ("trials", key), advice.stability, "Testing the answer", patience=PATIENCE)


def _by_hops(space: Workspace, roster: Roster, advice: Advice) -> Advice | None:
    """The answer without lengths and direction, if these count and it is ready."""
    if advice.question.measure == HOPS:
        return None
    plain = roster.question(space.wishes.by_hops(), space.time_limit)
    found = waiting.kept(plain.key) or waiting.when_ready(f"{SLOT}/by-hops", plain.key, plain.search)(
        time.monotonic() + PATIENCE
    )
    return found and Advice(plain, found)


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
    situation, by = advice.situation, ranked_by(advice.situation, advice.goal)
    key = ("rank", advice.network.fingerprint, situation.member, situation.known.tobytes(), situation.measure, by)
    before = BOARD.compute(key, partial(rank, situation, (), advice.goal))
    return before, rank(situation, advice.tied, advice.goal) if advice.tied else before


def _act(space: Workspace, roster: Roster, advice: Advice, told: Told, key: Hashable, action: str, number: int) -> None:
    clicks, (action, _, tie) = Clicks(space, advice.network), action.partition(" ")
    if action == "longer":
        space.time_limit = _longer(advice.question)
    elif action == "nearest":
        space.wish(**told.nearest or {})
    elif action == "sure":
        st.session_state[_TRIED] = key
    elif action in remarks.ACTIONS:
        remarks.ACTIONS[action](space, roster)
    elif number not in range(advice.network.node_count):
        return  # a click on the answer for an earlier network
    elif action == "swap":
        clicks.swap(advice.tied, int(tie), number)
    else:
        {"show": clicks.select, "keep": clicks.keep, "avoid": clicks.avoid}[action](number)
