"""What a reading says of a sample."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from netbuild.sources.files.raw_graph import RawGraph

# How well a reading fits. One that explains more of the same columns adds a few points to the plainer one's.
OFFERED = 0  # the user may ask for it
DOUBTFUL = 20  # the best suggestion for a question
PLAUSIBLE = 40  # nothing speaks against it
LIKELY = 60  # the titles or the values speak for it
EVIDENT = 80  # they leave no other sense


@dataclass(frozen=True)
class Fit:
    title: str
    score: int
    why: str  # a clause; below PLAUSIBLE, a sentence that says what is unclear
    sentence: str  # what it makes of the user's own first row
    options: dict[str, Any]  # what asks for it
    columns: tuple[int, ...]  # those that hold nodes
    read: Callable[[], RawGraph]
    header: list[str] | None = None  # if the reading frames the table in its own way
