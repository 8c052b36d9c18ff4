"""What the user has chosen on the Merge page, besides the networks."""

from collections.abc import Hashable
from dataclasses import dataclass

from netbuild.sources.recipes import Recipe
from netbuild.ui.state.network_requests import Loaded

FIRST_RECIPES = Recipe("karate"), Recipe("florentine")
WAYS = {"networks": "Two networks", "attribute": "Two groups in one", "components": "Two components of one"}


@dataclass
class Plan:
    """Where a choice is None, the page makes it to suit the networks."""

    way: str = "attribute"
    attribute: str | None = None
    chosen: tuple[str, ...] = ()  # two of the attribute's values, or two components' numbers from 1
    keeps_ties: bool | None = None
    same_people: bool | None = None  # unanswered, a name on both sides is two people
    algorithm: str = "exact"
    delta: int | None = None
    per_person: int | None = None
    step: int = -1  # at which the player opens the next run; by default the last

    shown: tuple[Hashable, dict[str, object]] | None = None  # a run, and where the player was told to open it
    made_for: Hashable = None  # the sides to which `delta` and `same_people` belong
    own: Loaded | None = None  # the user's file, as this page last saw it
    uploading_to: int | None = None  # the side that waits for the user's next file
