"""The best answer so far and the bound, within a time limit."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context

import numpy as np
from numpy.typing import ArrayLike

from netbuild.graph.csr import node_array
from netbuild.kernels.clock import working_time
from netbuild.progress import Found, deadline, quietly, report
from netbuild.solver.optimum import Search


class Standing:
    """`found` is right at every moment, so the work may be cut off anywhere. Listeners hear of each change."""

    def __init__(self, time_limit: float, found: Found | None = None) -> None:
        self.found = found or Found()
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

    def offer(self, ties: ArrayLike, value: float) -> None:
        """Take a right answer, unless it is worse."""
        if value <= self.found.value:
            self.found = Found(tuple(np.asarray(ties, np.int64).tolist()), value, min(self.found.bound, value))
            self.tell()

    def prove(self, bound: float) -> None:
        if (bound := min(bound, self.found.value)) > self.found.bound:
            self.found = self.found._replace(bound=bound)
            self.tell()

    def tell(self) -> None:
        self._listeners.run(report, "Looking for a better answer", min(self.share_spent, 1), self.found)

    def follow(self, search: Search, rounds: float = math.inf, others: float = math.inf, to_prove: bool = True) -> None:
        """Run a search for something cheaper. If it sees only some of the answers, `others` bounds the rest."""
        if search.best is None and self.found.ties is not None:
            search.move_to(node_array(self.found.ties))
        search.cost, search.bound = min(search.cost, self.found.value), max(search.bound, self.found.bound)
        last_round = search.rounds + rounds

        def take_stock() -> None:
            if search.best is not None and search.cost < self.found.value:
                self.offer(search.best, search.cost)
            self.prove(min(math.inf if search.is_closed else search.bound, others))

        def go_on() -> bool:
            take_stock()
            self.tell()
            return search.rounds < last_round and (to_prove or not search.is_stuck)

        try:
            search.run(go_on)
        finally:
            take_stock()
