"""The page's computations. Call them inside a job; each is done once for two sides."""

from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from netbuild.graph.forecast import shrinking_seconds
from netbuild.merging.merger import METHODS, Merger, Method, run, useful_deltas
from netbuild.merging.sides import Sides
from netbuild.merging.whole import Terms, Whole
from netbuild.progress import Found, quietly, report
from netbuild.ui.merge.choosing import Choice
from netbuild.ui.work.cached_runs import BOARD
from netbuild.views import merging
from netbuild.views.picture import Picture

CURVE_SECONDS = 0.6  # for each of its points
CURVE_POINTS = 9
LARGE = 5000  # nodes; above, the curve has fewer points


class Prepared(NamedTuple):
    sides: Sides
    deltas: range
    about: str
    dropped: tuple[int, int] | None  # the number of cross ties that were left out, and the diameter with them

    @classmethod
    def of(cls, choice: Choice) -> "Prepared":
        sides, real = choice.make(), choice.with_ties and choice.with_ties()
        _ = sides.fingerprint
        diameter = real and Whole(real).diameter
        dropped = (len(real.existing), diameter) if real and diameter else None
        return cls(sides, useful_deltas(sides), merging.about(sides), dropped)

    def picture(self) -> Picture:
        return BOARD.compute(("sides picture", self.sides.fingerprint), lambda: merging.picture_of(self.sides))


class Run(NamedTuple):
    """An algorithm with its terms on two sides, not yet carried out."""

    sides: Sides
    algorithm: Method
    terms: Terms

    @classmethod
    def of(cls, sides: Sides, key: str, terms: Terms) -> "Run":
        return cls(sides, METHODS[key], terms if METHODS[key].exact else Terms(terms.delta, terms.per_person))

    def stopped_at(self, found: Found | None) -> "Run":
        return self._replace(terms=replace(self.terms, kept=found))

    @property
    def key(self) -> Hashable:
        return "merger", self.sides.fingerprint, self.algorithm.key, self.terms

    @property
    def expected_seconds(self) -> float:
        if self.key in BOARD or self.terms.kept:
            return 0
        if self.algorithm.exact:
            return self.terms.time_limit
        radius = max(network.radius for network in self.sides.networks)
        return shrinking_seconds(self.sides.graph, radius, self.terms.delta)

    def result(self) -> Merger:
        return BOARD.compute(self.key, lambda: run(*self))


def curve_deltas(prepared: Prepared, delta: int) -> range:
    """Around this one, if there are many."""
    deltas, width = prepared.deltas, CURVE_POINTS if prepared.sides.size <= LARGE else 5
    first = max(min(delta - width // 2, deltas.stop - width), deltas.start)
    return range(first, min(first + width, deltas.stop))


def curve(sides: Sides, terms: Terms, deltas: range) -> list[Merger]:
    """A short search for each. These are no answers that the user could keep, so they report none."""

    def search(delta: int) -> Merger:
        with quietly():
            return run(sides, METHODS["exact"], Terms(delta, terms.per_person, time_limit=CURVE_SECONDS))

    mergers: list[Merger] = []
    for delta in reversed(deltas):
        report(f"Δ = {delta}", len(mergers) / len(deltas))
        key = "merger point", sides.fingerprint, delta, terms.per_person
        mergers.append(BOARD.compute(key, partial(search, delta)))
    return mergers
