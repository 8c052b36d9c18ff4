"""What is said of each person in an answer."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from netbuild.advice import reasons
from netbuild.advice.answer import Advice
from netbuild.advice.reasons import Effect
from netbuild.graph.network import Network
from netbuild.search.situation import Situation
from netbuild.sources.selection import value_text
from netbuild.views.advice.words import amount, has_costs, has_targets, hops, people
from netbuild.views.picture.extras import repeats_name
from netbuild.wording import count, listing

STAND_INS_SHOWN = 3
STAND_IN_SECONDS = 2.0

StandIns = tuple[dict[int, list[int]], set[int]]  # as `Advice.find_stand_ins` gives them


class Card(NamedTuple):
    """One person in the answer."""

    node: int
    name: str
    traits: str
    gain: str
    loss: str
    introduction: str  # empty for someone who knows nobody


def of(advice: Advice, most: int | None = None) -> list[Card]:
    network = advice.network
    return [
        Card(
            effect.tie,
            network.name(effect.tie),
            _traits(advice, effect.tie),
            _gain(advice, effect),
            _loss(advice, effect),
            _introduction(advice.situation, effect),
        )
        for effect in islice(reasons.effects(advice.situation, advice.tied), most)
    ]


def _traits(advice: Advice, node: int) -> str:
    network = advice.network
    values = {name: network.details.attributes[name][node] for name in network.traits}
    parts = [
        f"{name}: {f'{value:g}' if isinstance(value, float) else value_text(value)}"
        for name, value in values.items()
        if value_text(value) and not repeats_name(network, name, node)
    ]
    effort = [f"effort {amount(advice.situation.costs[node])}"] if has_costs(advice.question) else []
    return " · ".join([f"knows {people(int(network.degrees[node]))}", *effort, *parts])


def _gain(advice: Advice, effect: Effect) -> str:
    if effect.without is None:
        return "Your way in to everyone."
    closer = len(effect.closer)
    if has_targets(advice.situation):
        return f"Brings {f'{closer:,}' if closer else 'none'} of those you need closer."
    return f"Brings {people(closer)} closer."


def _loss(advice: Advice, effect: Effect) -> str:
    situation, goal, after, without = advice.situation, advice.goal, advice.after, effect.without
    if after is None or without is None:
        return "Without this tie, you know nobody."
    others = [tie for tie in advice.tied if tie != effect.tie]
    limit = advice.question.limit if goal in ("reach", "diameter") else None
    limit = limit or (advice.network.radius if goal == "cover" else after.farthest)
    beyond = np.flatnonzero((effect.hops_without > limit) & situation.is_target)
    if len(beyond) and goal != "average":
        who = f"{people(len(beyond))} are" if len(beyond) > 1 else f"{advice.network.name(beyond[0])} is"
        return f"Without this tie, {who} more than {hops(limit)} away."
    if goal == "center" and not reasons.in_center(situation, others):
        return "Without this tie, someone else is more central than you."
    if goal == "diameter" and not situation.measures(others).within(limit):
        return f"Without this tie, some people are more than {hops(limit)} apart."
    if without.total_hops == after.total_hops:
        return "Nothing is lost without this tie."
    if f"{without.average:.2f}" == f"{after.average:.2f}":
        return f"Without this tie, it takes {count(without.total_hops - after.total_hops, 'more hop')} in all."
    return f"Without this tie, your average is {without.average:.2f} hops."


def _introduction(situation: Situation, effect: Effect) -> str:
    network = situation.network
    if effect.introducers:
        return f"{listing(network.names(effect.introducers), 3, last='or')} could introduce you."
    names = network.names(effect.route)
    chain = names if len(names) <= 4 else [*names[:2], "…", names[-1]]
    if chain:
        return f"For an introduction, go through {' → '.join(chain)}."
    return "Any introduction would go through people you avoid." if len(situation.friends) else ""


def first_stand_ins(advice: Advice, ties: int | None = None) -> StandIns:
    """One more than is shown, to know whether there are more."""
    return advice.find_stand_ins(STAND_INS_SHOWN + 1, STAND_IN_SECONDS, ties)


def stand_in_names(network: Network, tie: int, stand_ins: StandIns) -> str:
    nodes = stand_ins[0][tie]
    names = network.names(nodes[:STAND_INS_SHOWN]) + ["others"] * (len(nodes) > STAND_INS_SHOWN)
    return listing(names) or ("none found in the time" if tie in stand_ins[1] else "nobody")
