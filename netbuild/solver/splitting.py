"""Branch and bound on which optional sets are missed, with HiGHS's simplex method for the bounds.

The relaxation is weak mainly where it misses two sets in conflict by half each. Splitting there first takes a
few dozen branches, where HiGHS's own search spends several times as long on cuts and on single choices.
"""

from typing import NamedTuple

import highspy
import numpy as np

from netbuild.kernels.compiling import Array
from netbuild.progress import checkpoint
from netbuild.solver.highs import Program
from netbuild.solver.reductions import Core

PIVOTS_AT_ONCE = 300
TRIED = 4  # of the likeliest splits, those that were never made are tried out first
FUZZ = 1e-6
OPTIONS = {"output_flag": False, "threads": 1, "presolve": "off", "simplex_iteration_limit": PIVOTS_AT_ONCE}


class _Branch(NamedTuple):
    bound: float
    lower: Array
    upper: Array
    split: tuple[int, int, float] | None = None  # the variable, its new value, and how far that moved it


class Splitting:
    """Costs are those of `program`, the integer program of `core`."""

    def __init__(self, core: Core, program: Program) -> None:
        size, matrix = len(program.costs), program.matrix
        self._core, self._optional = core, core.optional
        self._variables = np.arange(size, dtype=np.int32)
        self._is_miss = (self._variables >= len(core.choices)) & (
            self._variables < len(core.choices) + len(core.optional)
        )
        self._solver = solver = highspy.Highs()
        for option in OPTIONS.items():
            solver.setOptionValue(*option)
        solver.addVars(size, np.zeros(size), np.ones(size))
        solver.changeColsCost(size, self._variables, program.costs)
        no_limit = np.full(len(program.lower), np.inf)
        solver.addRows(len(no_limit), program.lower, no_limit, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        self._stack = [_Branch(0.0, np.zeros(size), np.ones(size))]
        self._rises, self._splits = np.zeros((2, size)), np.zeros((2, size))  # of the bound, by value and variable
        self._pivots, self._cutoff, self._given_up = 0, np.inf, np.inf

    def advance(self, cutoff: float, pivots: int) -> tuple[Array | None, float]:
        """An answer within `cutoff`, which may only fall from call to call, if one turns up; and a bound."""
        self._pivots, self._cutoff, ones = pivots, cutoff, None
        self._solver.setOptionValue("objective_bound", cutoff)
        while self._stack and self._pivots > 0 and ones is None:
            branches, ones = self._split(self._stack[-1])
            self._stack[-1:] = branches
        return ones, min([cutoff, self._given_up, *(branch.bound for branch in self._stack)])

    def _split(self, branch: _Branch) -> tuple[list[_Branch], Array | None]:
        least = self._least(branch)
        if least is None:
            self._given_up = min(self._given_up, branch.bound)
        if least is None or least > self._cutoff or least == np.inf:
            return [], None
        solution = self._solver.getSolution()
        values, reduced = np.array(solution.col_value), np.array(solution.col_dual)
        fractional = np.flatnonzero(np.abs(values - 0.5) < 0.5 - FUZZ)
        if not len(fractional):
            return [branch._replace(bound=least, split=None)], np.flatnonzero(values > 0.5)
        # A variable whose move alone would cost too much stays where it is.
        stays = np.abs(reduced) > self._cutoff - least + FUZZ
        lower, upper = np.where(stays, values.round(), branch.lower), np.where(stays, values.round(), branch.upper)
        if self._is_miss[fractional].any():
            fractional = fractional[self._is_miss[fractional]]

        def halves(variable: int) -> list[_Branch]:
            moves = values[variable], 1 - values[variable]
            return [self._fixed(_Branch(least, lower, upper, (variable, to, moves[to]))) for to in (0, 1)]

        for variable in fractional[np.argsort(-self._promise(fractional, values))[:TRIED]]:
            for half in () if self._splits[:, variable].all() else halves(variable):
                self._least(half)
        return halves(fractional[self._promise(fractional, values).argmax()]), None

    def _fixed(self, branch: _Branch) -> _Branch:
        assert branch.split
        (variable, value, _), lower, upper = branch.split, branch.lower.copy(), branch.upper.copy()
        lower[variable] = upper[variable] = value
        if value and self._is_miss[variable]:
            upper[self._core.sets.row(self._optional[variable - len(self._core.choices)])] = 0
        return branch._replace(lower=lower, upper=upper)

    def _promise(self, variables: Array, values: Array) -> Array:
        """By how much earlier splits there raised the bound on both sides."""
        splits, usual = self._splits[:, variables], self._rises.sum() / max(self._splits.sum(), 1) or 1
        rates = np.where(splits > 0, self._rises[:, variables] / np.maximum(splits, 1), usual)
        return (rates * [values[variables], 1 - values[variables]] + 0.01).prod(axis=0)

    def _least(self, branch: _Branch) -> float | None:
        """The relaxation's least cost, or infinity if that is above the cutoff; None if HiGHS fails."""
        status, least = "kInfeasible", np.inf
        if (branch.lower <= branch.upper).all():
            self._solver.changeColsBounds(len(self._variables), self._variables, branch.lower, branch.upper)
            status = "kIterationLimit"
        while status == "kIterationLimit":
            checkpoint()
            self._solver.run()
            status = self._solver.getModelStatus().name
            self._pivots -= 10 + self._solver.getInfoValue("simplex_iteration_count")[1]
        if status == "kOptimal":
            least = self._solver.getObjectiveValue()
        elif status not in ("kInfeasible", "kObjectiveBound"):
            return None
        if branch.split:
            variable, value, move = branch.split
            self._rises[value, variable] += (
                max(min(least, self._cutoff + 0.3, branch.bound + 5) - branch.bound, 0) / move
            )
            self._splits[value, variable] += 1
        return least
