"""What a guess says of a sample."""

from typing import NamedTuple

from netbuild.sources.files.options import Shape
from netbuild.sources.files.tables.roles import Roles

# How well a guess fits. One that explains more of the same columns adds a few points to the plainer one's.
OFFERED = 0  # the user may ask for it
DOUBTFUL = 20  # the best suggestion for a question
PLAUSIBLE = 40  # nothing speaks against it
LIKELY = 60  # the titles or the values speak for it
EVIDENT = 80  # they leave no other sense


class Fit(NamedTuple):
    shape: Shape | None  # None for a table that holds no network
    score: int
    why: str  # a clause; below PLAUSIBLE or without a shape, a sentence that says what is amiss
    roles: Roles
    is_matrix: bool = False  # it is read entry by entry, and the roles only describe it
