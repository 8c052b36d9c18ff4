"""What a set of ties achieves, measured on the joined network G⊕u."""

from collections.abc import Hashable, Sequence
from functools import cached_property

from netbuild.algorithms.steps import Goal
from netbuild.graph.csr import Csr
from netbuild.graph.eccentricity import Eccentricities, Span
from netbuild.graph.network import Network
from netbuild.graph.search import distances
from netbuild.kernels.compiling import Array

FIELDS = (
    "covers",
    "in_center",
    "newcomer_eccentricity",
    "radius_before",
    "radius_after",
    "diameter_before",
    "diameter_after",
    "more_central",
)


class Verdict:
    """What the newcomer achieves in `network` with ties to the node numbers `tied`. `netbuild.judge` takes labels.

    covers: nobody is farther from the newcomer than the old radius.
    in_center: nobody is more central than the newcomer. If not, `more_central` names someone who is.
    newcomer_eccentricity, radius_before, radius_after, diameter_before, diameter_after: in hops.

    Each field is measured when first read. None is inferred from a theorem.

    >>> import netbuild
    >>> verdict = netbuild.judge(netbuild.generate("path", n=6), [2, 5])
    >>> verdict.covers, verdict.in_center, verdict.more_central
    (True, False, 2)
    """

    def __init__(self, network: Network, tied: Sequence[int]) -> None:
        network.require_one_piece("A verdict")
        self.network = network
        self.tied = tuple(tied)

    def __repr__(self) -> str:
        """Waits for no diameter: a slow one is shown by its bounds."""
        shown = {"in_center": repr(self.in_center)}
        shown |= {name: f"<{span}>" for name, span in self.unsettled().items()}
        return f"Verdict({', '.join(f'{name}={shown.get(name) or repr(getattr(self, name))}' for name in FIELDS)})"

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Verdict, (self.network, self.tied)

    @cached_property
    def joined(self) -> Csr:
        return self.network.graph.joined(self.tied)

    @property
    def measures(self) -> Eccentricities:
        """The eccentricities of G⊕u."""
        # Not a cached_property: Python 3.11's takes one lock for all instances.
        if "_measures" not in vars(self):
            self._measures = Eccentricities(self.joined, landmark=self.network.node_count)
        return self._measures

    @cached_property
    def hops_to_ties(self) -> Array:
        """Each member's distance to the nearest tied node: one less than to the newcomer."""
        return distances(self.network.graph, self.tied)

    @property
    def newcomer_eccentricity(self) -> int:
        return int(self.hops_to_ties.max()) + 1

    @property
    def covers(self) -> bool:
        """Nobody is farther from the newcomer than the old radius."""
        return self.newcomer_eccentricity <= self.radius_before

    @property
    def in_center(self) -> bool:
        """Nobody is more central than the newcomer."""
        return self.newcomer_eccentricity == self.radius_after

    @property
    def radius_before(self) -> int:
        return self.network.radius

    @property
    def radius_after(self) -> int:
        return self.measures.radius()

    @property
    def diameter_before(self) -> int:
        return self.network.diameter

    @property
    def diameter_after(self) -> int:
        return self.measures.diameter()

    @property
    def more_central_node(self) -> int | None:
        return None if self.in_center else self.measures.first_center()

    @property
    def more_central(self) -> Hashable | None:
        """A member in the center of G⊕u, if the newcomer is not."""
        node = self.more_central_node
        return None if node is None else self.network.labels[node]

    def meets(self, goal: Goal, delta: int | None = None) -> bool:
        if goal == Goal.DIAMETER:
            return delta is not None and self.newcomer_eccentricity <= delta and self.measures.within(delta)
        return self.covers if goal == Goal.COVER else self.in_center

    def unsettled(self) -> dict[str, Span]:
        """Bounds on the fields that are slow to measure and not yet known. Only the first call takes a moment."""
        spans = {
            "radius_after": self.measures.radius_span(),
            "diameter_before": self.network.eccentricities.diameter_span(),
            "diameter_after": self.measures.diameter_span(),
        }
        return {name: span for name, span in spans.items() if not span.exact}

    def as_dict(self, *, quick: bool = False) -> dict[str, object]:
        """Every field, exact. If `quick`, slow ones are None, and "bounds" has the least and most they can be."""
        if not quick:
            return {name: getattr(self, name) for name in FIELDS}
        bounds = self.unsettled()
        unknown = {*bounds, *(("in_center", "more_central") if "radius_after" in bounds else ())}
        return {name: None if name in unknown else getattr(self, name) for name in FIELDS} | {"bounds": bounds}
