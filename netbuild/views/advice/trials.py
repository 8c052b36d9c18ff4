"""The answer to "How sure?", in plain sentences."""

from netbuild.advice.answer import Advice
from netbuild.advice.question import WITH_BUDGET
from netbuild.advice.stability import Stability
from netbuild.wording import count, listing

OFTEN = 0.25  # of the trials


def overall(advice: Advice, stability: Stability) -> str:
    trials, met, shortfall = count(stability.trials, "trial"), stability.met, stability.shortfall
    method = (
        f"Files miss ties. A trial hides {stability.dropped:.0%} of them at random, and asks the same question again."
    )
    if advice.goal not in WITH_BUDGET:
        return f"{method} This answer still met the goal in {met:,} of {trials}."
    reached = f"This answer still reached everyone it had to in {met:,} of {trials}"
    if shortfall is None:
        return f"{method} {reached}."
    share = "less than 0.1%" if shortfall < 0.001 else f"{shortfall:.1%}"
    short = f"fell short of a trial's best by {share} on average" if shortfall else "was never beaten"
    opening = f"Over {trials}, this answer" if met == stability.trials else f"{reached}, and in those it"
    return f"{method} {opening} {short}."


def of_person(advice: Advice, stability: Stability | None, node: int) -> str:
    """Empty if there have been no trials."""
    if stability is None:
        return ""
    choice = stability.people[advice.network.labels[node]]
    text = f"A good choice in {choice.good:,} of {count(stability.trials, 'trial')}"
    most = max(choice.replaced_by.values(), default=0)
    if stability.trials - choice.good < OFTEN * stability.trials or not most:
        return f"{text}."
    others = [str(other) for other, times in choice.replaced_by.items() if 2 * times > most][:2]
    how_often = "often" if most >= OFTEN * stability.trials else "sometimes"
    return f"{text}; {how_often} replaced by {listing(others, last='or')}."
