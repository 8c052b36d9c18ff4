"""The integer program behind all three exact solvers."""

import threading
import time
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from netbuild.algorithms.branching import Conditions, Outcome, try_each_size
from netbuild.graph.csr import Array, kernel
from netbuild.progress import checkpoint

DOMINANCE_EFFORT = 50_000_000  # comparisons; columns not reached by then are simply kept


class HittingSet:
    """Choose few nodes that hit every required set, but not all the sets of any forbidden combination.

    A set is one bit in each node's column, so that n nodes and k sets take n·k/8 bytes.
    """

    def __init__(self, preference: Array) -> None:
        """Of two nodes that hit the same sets, the one with the higher `preference` is offered."""
        self._order = np.argsort(-preference, kind="stable")
        self._words: list[Array] = []
        self._sets = 0
        self._required: list[int] = []
        self._forbidden: list[list[int]] = []
        self._hits = np.zeros(len(preference), np.int32)
        self._packed = np.zeros(len(preference), np.bool_)
        self._disjoint = 0

    @property
    def conditions(self) -> int:
        return len(self._required) + len(self._forbidden)

    def require(self, members: Array) -> None:
        self._required.append(self._add(members))
        self._hits += members
        if not (members & self._packed).any():
            self._packed |= members
            self._disjoint += 1

    def quick_bound(self) -> int:
        """Sets that share no node need one each; and no node hits more sets than the busiest does."""
        return max(self._disjoint, -(-len(self._required) // max(int(self._hits.max()), 1)))

    def forbid(self, combination: list[Array]) -> None:
        self._forbidden.append([self._add(members) for members in combination])

    def extend(self, start: list[int], most: int) -> list[int] | None:
        """Greedily add nodes to `start` until every condition holds; None if `most` nodes do not do it."""
        chosen = np.flatnonzero(np.isin(self._order, start)).tolist()
        columns = np.array(self._words).reshape(-1, len(self._order))
        hit = np.bitwise_or.reduce(columns[:, chosen], axis=1)
        required = self._mask(self._required)
        forbidden = [self._mask(combination) for combination in self._forbidden]
        if any(not (combination & ~hit).any() for combination in forbidden):
            return None
        while (wanted := required & ~hit).any() and len(chosen) < most:
            checkpoint()
            words = np.flatnonzero(wanted)
            gain = np.bitwise_count(columns[words] & wanted[words, None]).sum(axis=0)
            for combination in forbidden:
                missing = combination & ~hit
                words = np.flatnonzero(missing)
                gain[(~columns[words] & missing[words, None] == 0).all(axis=0)] = 0
            if not gain.any():
                return None
            chosen.append(int(gain.argmax()))
            hit |= columns[:, chosen[-1]]
        return None if wanted.any() or len(chosen) > most else self._order[chosen].tolist()

    def solve(self, least: int, most: int, until: float) -> Outcome:
        """Look for an answer of as few as `least` and at most `most` nodes, up to the `time.monotonic()` `until`."""
        columns, required = np.array(self._words).T, self._mask(self._required)
        places, incidence = self._useful_columns(columns, required)
        if not len(places):
            return Outcome(None, most + 1)
        forbidden = np.array([self._mask(combination) for combination in self._forbidden], np.uint64)
        conditions = Conditions(
            np.ascontiguousarray(columns[places]), required, forbidden.reshape(-1, len(self._words))
        )
        found, least = try_each_size(conditions, incidence, least, most)
        if found or least > most:
            return Outcome(found and self._order[places[found]].tolist(), least)
        solver = self._program(incidence, least, most)
        solver.setOptionValue("time_limit", max(until - time.monotonic(), 0.001))
        _run_cancellably(solver)
        if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return Outcome(None, most + 1)
        info = solver.getInfo()
        proven = int(np.ceil(np.clip(np.nan_to_num(info.mip_dual_bound), least, most + 1) - 1e-4))
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Outcome(None, proven)
        taken = np.array(solver.getSolution().col_value[: len(places)]) > 0.5
        return Outcome(self._order[places[taken]].tolist(), proven)

    def _add(self, members: Array) -> int:
        if self._sets % 64 == 0:
            self._words.append(np.zeros(len(self._order), np.uint64))
        self._words[-1] |= members[self._order].astype(np.uint64) << np.uint64(self._sets % 64)
        self._sets += 1
        return self._sets - 1

    def _mask(self, sets: list[int]) -> Array:
        bits = np.zeros(64 * len(self._words), np.bool_)
        bits[sets] = True
        return np.packbits(bits, bitorder="little").view(np.uint64)

    def _useful_columns(self, columns: Array, required: Array) -> tuple[Array, sparse.csr_array]:
        """Drop each node that another matches in all it hits and avoids.

        This is safe for the broker goal too: it only simplifies the conditions known so far, and a new
        condition that tells two nodes apart brings the dropped one back.
        """
        banned = self._mask([sets[0] for sets in self._forbidden if len(sets) == 1])
        places = np.flatnonzero((columns & required).any(axis=1) & ~(columns & banned).any(axis=1))
        merits = columns[places] ^ ~required
        ranking = np.argsort(-np.bitwise_count(merits).sum(axis=1, dtype=np.int64), kind="stable")
        places = places[ranking[_undominated(np.ascontiguousarray(merits[ranking]), DOMINANCE_EFFORT)]]
        blocks = [sparse.csr_array((0, self._sets))]
        for first in range(0, len(places), 1024):
            checkpoint()
            block = np.ascontiguousarray(columns[places[first : first + 1024]]).view(np.uint8)
            blocks.append(sparse.csr_array(np.unpackbits(block, axis=1, count=self._sets, bitorder="little")))
        return places, sparse.vstack(blocks).T.tocsr()

    def _program(self, incidence: sparse.csr_array, least: int, most: int) -> Any:
        """One 0/1 variable a node, and one a forbidden set that must be 1 if the set is hit."""
        nodes = incidence.shape[1]
        watched = [member for combination in self._forbidden for member in combination]
        sizes = np.array([len(combination) for combination in self._forbidden], dtype=np.int64)
        capacity = np.minimum(incidence[watched].sum(axis=1), most).astype(float)
        groups = sparse.csr_array(
            (np.ones(len(watched)), np.arange(len(watched)), np.append(0, np.cumsum(sizes))),
            shape=(len(sizes), len(watched)),
        )
        matrix = sparse.block_array(
            [
                [np.ones((1, nodes)), None],
                [incidence[self._required], None],
                [incidence[watched], sparse.diags_array(-capacity)],
                [None, groups],
            ],
            format="csr",
        )
        required, free = np.ones(len(self._required)), np.full(len(watched) + len(sizes), -np.inf)
        lower = np.concatenate([[least], required, free])
        upper = np.concatenate([[most], required * np.inf, np.zeros(len(watched)), sizes - 1])
        variables = np.arange(matrix.shape[1], dtype=np.int32)

        solver = highspy.Highs()
        for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
            solver.setOptionValue(option, value)
        solver.addVars(len(variables), np.zeros(len(variables)), np.ones(len(variables)))
        solver.changeColsCost(nodes, variables[:nodes], np.ones(nodes))
        solver.changeColsIntegrality(len(variables), variables, np.ones(len(variables), np.uint8))
        solver.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return solver


def _run_cancellably(solver: Any) -> None:
    """HiGHS can overrun its time limit, so it works in a thread that a checkpoint can walk away from."""
    abandoned = threading.Event()
    solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(abandoned.is_set()))
    worker = threading.Thread(target=solver.run, name="netbuild-highs")
    worker.start()
    try:
        while worker.is_alive():
            worker.join(0.02)
            checkpoint()
    finally:
        abandoned.set()


@kernel
def _undominated(merits: Array, effort: int) -> Array:
    """The rows whose bits are not all within an earlier row's."""
    kept = np.empty(len(merits), np.int64)
    found = 0
    for row in range(len(merits)):
        dominated = False
        for earlier in range(found if effort > 0 else 0):
            effort -= 1
            dominated = True
            for word in range(merits.shape[1]):
                if merits[row, word] & ~merits[kept[earlier], word]:
                    dominated = False
                    break
            if dominated:
                break
        if not dominated:
            kept[found] = row
            found += 1
    return kept[:found]
