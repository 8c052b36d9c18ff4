"""Advice in plain sentences, the same on the page, in the report and on the terminal."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from netbuild.advice.answer import Advice
from netbuild.advice.question import LIMIT_NAMES, WITH_BUDGET, Question
from netbuild.advice.reasons import Rank
from netbuild.search.situation import Situation
from netbuild.views.sheet import Change
from netbuild.wording import count, listing

LEFT_OUT = (
    "This counts hops between people and nothing else. Being close is not the same as having influence, "
    "and a tie takes two: the other person has to agree."
)
RANKED_UP_TO = 2 * 10**10  # nodes times edges: some seconds

Ranks = tuple[Rank | None, Rank | None]


def people(number: int) -> str:
    return count(number, "person", "people")


def hops(number: int) -> str:
    return count(number, "hop")


def amount(number: float) -> str:
    return f"{number:,.10g}"


def ordinal(number: int) -> str:
    """
    >>> [ordinal(number) for number in (1, 12, 23, 1111)]
    ['1st', '12th', '23rd', '1,111th']
    """
    return f"{number:,}" + (
        "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )


def has_costs(question: Question) -> bool:
    situation = question.situation
    return question.goal not in WITH_BUDGET and bool((situation.costs[situation.allowed] != 1).any())


def has_targets(situation: Situation) -> bool:
    return bool((situation.is_target != situation.everyone).any())


def _whom(situation: Situation) -> str:
    return "everyone you need" if has_targets(situation) else "everyone"


def title(question: Question) -> str:
    member = question.situation.member
    return f"Whom should {'a newcomer' if member is None else question.network.name(member)} get to know?"


def asked(question: Question, wording: Mapping[str, str]) -> str:
    """The question, as the subject would put it. `wording` may have better words than names for a part of it."""
    situation, network, limit = question.situation, question.network, question.limit or 0

    def some(part: str, nodes: Iterable[int]) -> str:
        return wording.get(part) or listing(network.names(nodes), 8)

    whom = some("targets", np.flatnonzero(situation.is_target)) if has_targets(situation) else "everyone"
    wish = {
        "center": "to be in the center",
        "cover": "everyone within as few hops as the most central member has now",
        "diameter": f"everyone within {hops(limit)} of everyone else",
        "reach": f"{whom or 'nobody else'} within {hops(limit)}",
        "farthest": f"the {count(limit, 'tie')} that will bring the farthest of {whom} nearest",
        "average": f"the {count(limit, 'tie')} that will bring {whom} nearest on average",
    }[question.goal]
    by = f" (by {wording['effort']})" if wording.get("effort") else ""
    means = f"for the least effort{by}" if has_costs(question) else "with the fewest new ties"
    sentences = [
        f"I am {'a newcomer' if situation.member is None else network.name(situation.member)}.",
        f"I already know {some('known', situation.known)}." if len(situation.known) else "",
        f"I can't approach {some('avoid', situation.avoid)}." if len(situation.avoid) else "",
        f"I have settled on {some('keep', question.keep)}." if question.keep else "",
        f"I want {wish}." if question.goal in WITH_BUDGET else f"I want {wish}, {means}.",
    ]
    return " ".join(filter(None, sentences))


def headline(advice: Advice) -> str:
    if not advice.feasible:
        return "That is not possible" if advice.feasible is False else "No answer yet"
    if not advice.tied:
        return "No new tie" if advice.goal in WITH_BUDGET and _could_improve(advice) else "You need no new tie"
    names = listing(advice.network.names(advice.tied[:4]))
    return f"Get to know {names if len(advice.tied) <= 4 and len(names) <= 70 else people(len(advice.tied))}"


def _could_improve(advice: Advice) -> bool:
    """Whether it is for want of a budget, or of anyone to approach, that there is no new tie."""
    return advice.question.limit == 0 or not advice.situation.allowed.any()


def outcome(advice: Advice) -> str:
    """What the ties achieve, or else why there are none."""
    if advice.after is None:
        return advice.cause or "The search ended before it found a way, or showed that there is none."
    within, whom = hops(advice.after.farthest), _whom(advice.situation)
    if advice.goal == "center":
        state = f"you are in the center: everyone is within {within} of you, and nobody does better"
    elif advice.goal == "diameter":
        state = f"everyone is within {hops(advice.question.limit or 0)} of everyone else"
    elif advice.goal == "average":
        state = f"{whom} is {advice.after.average:.2f} hops from you on average"
    else:
        state = f"{whom} is within {within} of you"
    return f"{'Then' if advice.tied else 'As it is,'} {state}."


def certainty(advice: Advice) -> str:
    """What is proven, and what is only the best found. Empty where there is nothing to prove."""
    if not advice.feasible:
        return "Proven: no choice of ties can do it." if advice.feasible is False else ""
    if not advice.tied:
        return ""
    bound, kept = advice.lower_bound or 0, ", given whom you keep" if advice.question.keep else ""
    ties = "single tie" if advice.question.limit == 1 else f"choice of {advice.question.limit or 0:,} ties"
    if advice.goal in WITH_BUDGET and advice.optimal:
        return f"Proven: no {ties} does better{kept}."
    if advice.goal == "farthest":
        return f"The best found. No {ties} gets below {hops(int(bound))}{kept}."
    if advice.goal == "average":
        least = math.floor(100 * bound / max(int(advice.situation.is_target.sum()), 1)) / 100
        return f"The best found. No {ties} gets below {least:.2f}{kept}."
    if has_costs(advice.question):
        effort = amount(advice.cost or 0)
        if advice.optimal:
            return f"Proven: an effort of {effort} is the least that will do{kept}."
        return f"The best found: an effort of {effort}. It takes at least {amount(bound)}{kept}."
    if advice.optimal:
        return f"Proven: it cannot be done with fewer ties{kept}."
    return f"The best found. It takes at least {count(math.ceil(bound), 'tie')}{kept}."


def nearest_goal(advice: Advice) -> str:
    """Empty unless the goal is impossible and another is not."""
    if not advice.nearest:
        return ""
    goal = advice.nearest["goal"]
    limit = advice.nearest[LIMIT_NAMES[goal]]
    if goal in WITH_BUDGET:
        return "the best single tie"
    if goal == "diameter":
        return f"everyone within {hops(limit)} of everyone else"
    return f"{_whom(advice.situation)} within {hops(limit)}"


def figures(advice: Advice) -> list[Change]:
    """Before and after. Where nothing changes, as things are."""
    before, after = (advice.before, advice.after) if advice.tied else (None, advice.before)
    if after is None or not advice.feasible:
        return []
    return [
        Change("Hops to the farthest", f"{before.farthest:,}" if before else "", f"{after.farthest:,}"),
        Change("Average hops", f"{before.average:.2f}" if before else "", f"{after.average:.2f}"),
    ]


def can_rank(advice: Advice) -> bool:
    network = advice.network
    return bool(advice.feasible) and network.node_count * network.edge_count <= RANKED_UP_TO


def rank_figure(advice: Advice, ranks: Ranks | None) -> Change:
    """`ranks` is None while they are being measured."""
    among = advice.network.node_count + (advice.situation.member is None)
    before, after = (None, None) if ranks is None else ranks if advice.tied else (None, ranks[0])
    places = ordinal(before.place) if before else "", ordinal(after.place) if after else "…"
    return Change(f"Rank by average, of {among:,}", *places)


def all_figures(advice: Advice) -> list[Change]:
    return figures(advice) + ([rank_figure(advice, advice.ranks())] if can_rank(advice) else [])
