"""What the user has chosen on the Merge page, besides the networks."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from netbuild.sources.recipes import Recipe

FIRST_RECIPES = Recipe("karate"), Recipe("florentine")
WAYS = {"networks": "Two networks", "attribute": "Two groups in one", "components": "Two pieces of one"}


@dataclass
class Plan:
    """Where a choice is None, the page makes it to suit the networks."""

    way: str = "attribute"
    attribute: str | None = None
    chosen: tuple[str, ...] = ()  # two of the attribute's values, or two pieces' numbers from 1
    keeps_ties: bool | None = None
    same_people: bool | None = None  # unanswered, a name on both sides is two people
    algorithm: str = "exact"
    delta: int | None = None
    per_person: int | None = None
    follows: bool = True  # the current network, until the user or a link chooses the sides

    # The rest is the page's own memory, and no choice.
    step: int = field(default=-1, compare=False)  # at which the player opens the next run; by default the last
    shown: tuple[Hashable, dict[str, object]] | None = field(default=None, compare=False)  # a run, and its first step
    made_for: Hashable = field(default=None, compare=False)  # the sides to which `delta` and `same_people` belong
