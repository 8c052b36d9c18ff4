"""The best answer so far and the bound, within a time limit."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.kernels.clock import working_time
from netbuild.kernels.compiling import Array
from netbuild.progress import Found, deadline, quietly, report
from netbuild.solver.optimum import Search


class Standing:
    """`found` is right at every moment, so the work may be cut off anywhere. Listeners hear of each change.

    An answer's value always comes from its ties, by `value_of`, which is infinite for ties that are no answer.
    """

    def __init__(self, time_limit: float, found: Found | None = None, value_of: Callable[[Array], float] = len) -> None:
        self.found, self._value_of = found or Found(), value_of
        self.time_limit, self._began = time_limit, working_time()
        self._listeners = copy_context()

    @property
    def share_spent(self) -> float:
        return (working_time() - self._began) / max(self.time_limit, 1e-9)

    @property
    def is_settled(self) -> bool:
        return self.found.bound >= self.found.value

    @contextmanager
    def until(self, share: float, grace: float = 0) -> Iterator[None]:
        """Leave the block once this share of the time limit, and `grace` seconds more, have passed."""
        with quietly(), deadline(self._began + share * self.time_limit + grace, working_time):
            yield

    def offer(self, ties: ArrayLike) -> None:
        """Take a right answer, unless it is worse."""
        ties = np.asarray(ties, np.int64)
        if (value := self._value_of(ties)) <= self.found.value and value < math.inf:
            self.found = self.found._replace(ties=tuple(ties.tolist()), value=value, bound=min(self.found.bound, value))
            self.tell()

    def prove(self, bound: float) -> None:
        if (bound := min(bound, self.found.value)) > self.found.bound:
            self.found = self.found._replace(bound=bound)
            self.tell()

    def tell(self) -> None:
        self._listeners.run(report, "Looking for a better answer", min(self.share_spent, 1), self.found)

    def hear_of(self, search: Search) -> None:
        if search.hindrance:
            self.found = self.found._replace(hindrance=search.hindrance)

    def follow(self, search: Search, others: float = math.inf, go_on: Callable[[], bool] = lambda: True) -> None:
        """Run a search for something cheaper. If it sees only some of the answers, `others` bounds the rest."""

        def take_stock() -> None:
            if search.best is not None and search.cost < self.found.value:
                self.offer(search.best)
            search.cost, search.bound = min(search.cost, self.found.value), max(search.bound, self.found.bound)
            self.prove(min(math.inf if search.is_closed else search.bound, others))
            self.hear_of(search)

        def between_rounds() -> bool:
            take_stock()
            self.tell()
            return go_on()

        if search.best is None and self.found.ties is not None:
            search.move_to(node_array(self.found.ties))
        try:
            search.run(between_rounds)
        finally:
            take_stock()
