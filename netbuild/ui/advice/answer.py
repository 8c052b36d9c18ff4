"""The answer beside the picture. It shows as soon as there is one; the proof and the slower reasons follow."""

import time
from collections.abc import Hashable
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from netbuild.advice.answer import Advice
from netbuild.advice.question import Question
from netbuild.ui import sheet, waiting
from netbuild.ui.links import MOST_TIME_LIMIT
from netbuild.ui.workspace import Workspace
from netbuild.views.advice import parts, words
from netbuild.views.picture import Packet
from netbuild.views.sheet import Change, button, changes, tag
from netbuild.wording import duration

SLOT = "advice/answer"
SELECTED = "advice-selected"  # in the session: a network's fingerprint, and the node that is selected in it
CARDS = 30
PATIENCE = 0.08  # seconds that the answer waits for its rank and stand-ins


class Told(NamedTuple):
    """All of an answer that is quick to measure."""

    outcome: str
    figures: list[Change]
    cards: list[words.Card]
    nearest: dict[str, Any] | None
    nearest_text: str
    still: Packet

    @classmethod
    def of(cls, advice: Advice) -> "Told":
        reasons = words.figures(advice), words.cards(advice, CARDS)
        return cls(words.outcome(advice), *reasons, advice.nearest, words.nearest_goal(advice), parts.still(advice))


def show(space: Workspace, question: Question) -> tuple[Advice, Packet] | None:
    """Returns what it shows, and its picture."""
    place, status, key = st.container(key="advice-sheet"), st.container(key="advice-status"), question.key
    with status:
        searched = waiting.best_so_far("advice/search", key, question.search, "Looking for the best people")
    if searched is None:
        waiting.release(SLOT)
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
    longer = min(max(6 * question.time_limit, 10), MOST_TIME_LIMIT)
    is_open = is_final and not advice.optimal and advice.feasible is not False and longer > question.time_limit
    with place:
        sheet.show(
            "advice",
            parts.heading(advice, told.outcome),
            button("offer", ("nearest", 0), f"Try the nearest possible: {told.nearest_text}") if told.nearest else None,
            button("link", ("longer", int(longer)), f"Search for up to {duration(longer)}") if is_open else None,
            changes(figures) if figures else None,
            parts.people(advice, told.cards, stand_ins),
            tag("p.small", words.LEFT_OUT),
            on_action=partial(_act, space, advice, told),
        )
    return advice, told.still


def _slower_parts(advice: Advice, key: Hashable, figures: list[Change]) -> tuple[list[Change], words.StandIns | None]:
    until = time.monotonic() + PATIENCE
    stand_ins = waiting.when_ready(
        f"{SLOT}/stand-ins", ("stand-ins", key), partial(words.first_stand_ins, advice, CARDS)
    )
    if words.can_rank(advice):
        ranks = waiting.when_ready(f"{SLOT}/ranks", ("ranks", key), advice.ranks)
        figures = [*figures, words.rank_figure(advice, ranks(until))]
    return figures, stand_ins(until)


def _act(space: Workspace, advice: Advice, told: Told, action: str, number: int) -> None:
    network, wishes = advice.network, space.wishes
    if action == "longer":
        space.time_limit = min(float(number), MOST_TIME_LIMIT)
    elif action == "nearest" and told.nearest:
        space.wish(**told.nearest)
    elif number in range(network.node_count):
        name = network.name(number)
        others = tuple(kept for kept in wishes.keep if kept != name)
        if action == "show":
            st.session_state[SELECTED] = network.fingerprint, number
        elif action == "avoid":
            space.wish(avoid=tuple(dict.fromkeys([*wishes.avoid, name])), keep=others)
        elif action == "keep":
            space.wish(keep=others if name in wishes.keep else (*others, name))
        elif action.startswith("swap"):
            # It is as good only beside the same others, so they are kept too.
            space.wish(keep=(*network.names(tie for tie in advice.tied if action != f"swap {tie}"), name))
