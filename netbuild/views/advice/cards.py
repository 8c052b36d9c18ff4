"""What is said of each person in an answer."""

from itertools import islice
from typing import NamedTuple

from netbuild.advice import nearness, reasons
from netbuild.advice.answer import Advice
from netbuild.advice.nearness import Nearness
from netbuild.advice.reasons import Effect
from netbuild.graph.network import Network
from netbuild.graph.search import UNREACHED
from netbuild.search.situation import Situation
from netbuild.sources.selection import value_text
from netbuild.views.advice import measures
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
    closer, opens, needed = len(effect.closer), effect.opens, has_targets(advice.situation)
    if opens == advice.situation.is_target.sum() and effect.without is None:
        return "Your way in to everyone."
    if not opens:
        return (
            f"Brings {f'{closer:,}' if closer else 'none'} of those you need closer."
            if needed
            else f"Brings {people(closer)} closer."
        )
    whom = f"the way to {opens:,} of those you need" if needed else f"a group of {opens:,} that you could not reach"
    opening = "Adds one person whom you could not reach" if opens == 1 and not needed else f"Opens {whom}"
    return f"{opening}{f', and brings {closer - opens:,} more closer' * (closer > opens)}."


def _loss(advice: Advice, effect: Effect) -> str:
    """Empty where the gain says it all."""
    situation, goal, after, without = advice.situation, advice.goal, advice.after, effect.without
    if after is None or without is None:
        return "Without this tie, you know nobody."
    if effect.opens:
        return ""
    near = measures.near_limit(situation)
    if goal == "closeness" and (fewer := after.within(near) - without.within(near)):
        who = f"{fewer:,} fewer {'are' if fewer > 1 else 'is'}"
        return f"Without this tie, {who} within {measures.distance(situation, near)}."
    others = [tie for tie in advice.tied if tie != effect.tie]
    limit = advice.question.limit if goal in ("reach", "diameter") else None
    limit = limit or (advice.network.radius if goal == "cover" else int(after.reached.farthest))
    beyond = effect.closer[effect.hops_without[effect.closer] > limit]
    if len(beyond) and goal not in ("average", "closeness"):
        who = f"{people(len(beyond))} are" if len(beyond) > 1 else f"{advice.network.name(beyond[0])} is"
        return f"Without this tie, {who} more than {measures.distance(situation, limit)} away."
    if goal == "center" and not nearness.in_center(situation, others):
        return "Without this tie, someone else is more central than you."
    if goal == "diameter" and not situation.measures(others).within(limit):
        return f"Without this tie, some people are more than {hops(limit)} apart."
    return _loss_on_average(situation, after, without)


def _loss_on_average(situation: Situation, after: Nearness, without: Nearness) -> str:
    more = int(without.reached.total_hops - after.reached.total_hops)
    if not more:
        return "Nothing is lost without this tie."
    if after.unreached or f"{without.average:.2f}" == f"{after.average:.2f}":
        extra = f"a distance of {more:,} more" if measures.has_lengths(situation) else count(more, "more hop")
        return f"Without this tie, it takes {extra} in all."
    return f"Without this tie, your average is {measures.average(situation, without.average)}."


def _introduction(situation: Situation, effect: Effect) -> str:
    network = situation.network
    names = network.names(effect.route)
    chain = " → ".join(names if len(names) <= 4 else [*names[:2], "…", names[-1]])
    if effect.acquaintance:
        return "You know them slightly already: make it a close tie."
    if effect.introducers:
        return f"{listing(network.names(effect.introducers), 3, last='or')} could introduce you."
    if chain:
        return f"For an introduction, go through {chain}."
    if not nearness.knows_anyone(situation, ()):
        return ""
    if situation.hops()[effect.tie] < UNREACHED:
        return "Any introduction would go through people you avoid."
    return "Nobody you know can lead you to them."


def first_stand_ins(advice: Advice, ties: int | None = None) -> StandIns:
    """One more than is shown, to know whether there are more."""
    return advice.find_stand_ins(STAND_INS_SHOWN + 1, STAND_IN_SECONDS, ties)


def stand_in_names(network: Network, tie: int, stand_ins: StandIns) -> str:
    nodes = stand_ins[0][tie]
    names = network.names(nodes[:STAND_INS_SHOWN]) + ["others"] * (len(nodes) > STAND_INS_SHOWN)
    return listing(names) or ("none found in the time" if tie in stand_ins[1] else "nobody")
