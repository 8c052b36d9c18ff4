"""Advice in plain sentences, the same on the page, in the report and on the terminal."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from netbuild.advice import nearness
from netbuild.advice.answer import Advice
from netbuild.advice.nearness import Nearness, Rank
from netbuild.advice.question import LIMIT_NAMES, WITH_BUDGET, Question
from netbuild.search.situation import Situation
from netbuild.views.advice import measures
from netbuild.views.sheet import Change
from netbuild.wording import count, listing

PROVEN = "Proven for this data"
TELLING_GAP = 0.5  # a bound that is further off only shows that the search has hardly begun

Ranks = tuple[Rank | None, Rank | None]


def people(number: int) -> str:
    return count(number, "person")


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


def caveat(situation: Situation) -> str:
    return (
        f"This counts {'distances' if measures.has_lengths(situation) else 'hops'} between people and nothing else. "
        "Being close is not the same as having influence, and a tie takes two: the other person has to agree."
    )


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
        "reach": f"{whom or 'nobody else'} within {measures.distance(situation, limit)}",
        "closeness": f"the {count(limit, 'tie')} that will bring me closest to {whom}",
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
    slightly = np.isin(advice.tied, advice.situation.acquaintances)
    groups = {"get to know": np.compress(~slightly, advice.tied), "get closer to": np.compress(slightly, advice.tied)}
    is_short = len(advice.tied) <= 4 and len(listing(advice.network.names(advice.tied))) <= 70
    text = ", and ".join(
        f"{verb} {listing(advice.network.names(nodes)) if is_short else people(len(nodes))}"
        for verb, nodes in groups.items()
        if len(nodes)
    )
    return text[0].upper() + text[1:]


def _could_improve(advice: Advice) -> bool:
    """Whether it is for want of a budget, or of anyone to approach, that there is no new tie."""
    return advice.question.limit == 0 or not advice.situation.allowed.any()


def outcome(advice: Advice) -> str:
    """What the ties achieve, or else why there are none."""
    if advice.after is None:
        return advice.cause or "The search ended before it found a way, or showed that there is none."
    situation, after = advice.situation, advice.after
    within, whom = measures.distance(situation, after.reached.farthest), _whom(situation)
    if advice.goal == "center":
        state = f"you are in the center: everyone is within {within} of you, and nobody does better"
    elif advice.goal == "diameter":
        state = f"everyone is within {hops(advice.question.limit or 0)} of everyone else"
    elif advice.goal == "closeness":
        state = _how_many_are_near(advice, after)
    elif advice.goal == "average":
        state = f"{whom} is {measures.average(situation, after.average)} from you on average"
    else:
        state = f"{whom} is within {within} of you"
    return f"{'Then' if advice.tied else 'As it is,'} {state}."


def _how_many_are_near(advice: Advice, after: Nearness) -> str:
    situation, limit = advice.situation, measures.near_limit(advice.situation)
    near, wanted = after.within(limit), int(situation.is_target.sum())
    whom = f"{near:,} of {f'the {wanted:,} you need' if has_targets(situation) else people(wanted)}"
    text = f"{whom if near < wanted else _whom(situation)} {'are' if 1 != near < wanted else 'is'} within "
    text += f"{measures.distance(situation, limit)} of you"
    if advice.tied and advice.before:
        before = advice.before.within(limit)
        text += ", as before" if before == near else f", up from {f'{before:,}' if near < wanted else people(before)}"
    if after.unreached:
        text += f", and {after.unreached:,} {'are' if after.unreached > 1 else 'is'} still out of reach"
    return text


def certainty(advice: Advice) -> str:
    """What is proven, and what is only the best found. Empty where there is nothing to prove."""
    if not advice.feasible:
        choice = _choice(advice) if advice.goal in WITH_BUDGET else "choice of ties"
        return f"{PROVEN}: no {choice} can do it." if advice.feasible is False else ""
    if not advice.tied:
        return ""
    kept = ", given whom you keep" if advice.question.keep else ""
    return f"{_proof(advice) if advice.optimal else _bound(advice)}{kept}."


def _choice(advice: Advice) -> str:
    return "single tie" if advice.question.limit == 1 else f"choice of {advice.question.limit or 0:,} ties"


def _proof(advice: Advice) -> str:
    if advice.goal in WITH_BUDGET:
        return f"{PROVEN}: no {_choice(advice)} does better"
    if has_costs(advice.question):
        return f"{PROVEN}: an effort of {amount(advice.cost or 0)} is the least that will do"
    return f"{PROVEN}: it cannot be done with fewer ties"


def _bound(advice: Advice) -> str:
    bound, none = advice.lower_bound or 0, f"The best found. No {_choice(advice)}"
    if advice.goal == "closeness":
        gap = (advice.upper_bound or 0) / (advice.closeness or 1) - 1
        if gap > TELLING_GAP:
            return "The best found, but not proven best"
        return f"{none} is more than {max(math.ceil(1000 * gap), 1) / 10:g}% better"  # 0% would claim a proof
    if advice.goal == "farthest":
        return f"{none} gets below {measures.distance(advice.situation, int(bound))}"
    if advice.goal == "average":
        return f"{none} gets below {math.floor(100 * bound / max(int(advice.situation.is_target.sum()), 1)) / 100:.2f}"
    if has_costs(advice.question):
        return f"The best found: an effort of {amount(advice.cost or 0)}. It takes at least {amount(bound)}"
    return f"The best found. It takes at least {count(math.ceil(bound), 'tie')}"


def nearest_goal(advice: Advice) -> str:
    """Empty unless the goal is impossible and another is not."""
    if not advice.nearest:
        return ""
    goal = advice.nearest["goal"]
    limit = advice.nearest[LIMIT_NAMES[goal]]
    if goal in WITH_BUDGET:
        return "the best single tie" if limit == 1 else f"{limit:,} ties, which can reach {_whom(advice.situation)}"
    if goal == "diameter":
        return f"everyone within {hops(limit)} of everyone else"
    return f"{_whom(advice.situation)} within {measures.distance(advice.situation, limit)}"


def against_hops(advice: Advice, by_hops: Advice | None) -> str:
    """Who came and who went, beside the answer to the same question with every tie one hop, either way."""
    if not (by_hops and advice.feasible and by_hops.feasible and (advice.tied or by_hops.tied)):
        return ""
    came, went = (
        listing(advice.network.names(tie for tie in one.tied if tie not in other.tied), 4)
        for one, other in ((advice, by_hops), (by_hops, advice))
    )
    changes = ", and ".join(filter(None, [came and f"{came} came in", went and f"{went} went out"]))
    return f"Compared with plain hops: {changes or 'the people are the same'}."


def figures(advice: Advice) -> list[Change]:
    """Before and after. Where nothing changes, as things are."""
    before, after = (advice.before, advice.after) if advice.tied else (None, advice.before)
    if after is None or not advice.feasible:
        return []

    def change(title: str, text: Callable[[Nearness], str]) -> Change:
        return Change(title, text(before) if before else "", text(after))

    situation, limit = advice.situation, measures.near_limit(advice.situation)
    unit = "distance" if measures.has_lengths(situation) else "hops"
    near = change(f"Within {measures.distance(situation, limit)}", lambda each: f"{each.within(limit):,}")
    farthest = change(
        f"{unit.capitalize()} to the farthest", lambda each: "" if each.unreached else f"{each.farthest:,}"
    )
    average = change(f"Average {unit}", lambda each: "" if each.unreached else f"{each.average:.2f}")
    unreached = change("Out of reach", lambda each: f"{each.unreached:,}")
    is_cut_off = after.unreached or (before and before.unreached)
    return [near if advice.goal == "closeness" else farthest, unreached if is_cut_off else average]


def can_rank(advice: Advice) -> bool:
    return bool(advice.feasible) and nearness.can_rank(advice.situation)


def rank_figure(advice: Advice, ranks: Ranks | None) -> Change:
    """`ranks` is None while they are being measured."""
    among = advice.network.node_count + (advice.situation.member is None)
    before, after = (None, None) if ranks is None else ranks if advice.tied else (None, ranks[0])
    places = ordinal(before.place) if before else "", ordinal(after.place) if after else "…"
    return Change(f"Rank by {nearness.ranked_by(advice.situation, advice.goal)}, of {among:,}", *places)


def all_figures(advice: Advice) -> list[Change]:
    return figures(advice) + ([rank_figure(advice, advice.ranks())] if can_rank(advice) else [])
