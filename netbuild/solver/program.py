"""A core as an integer program."""

import numpy as np
from scipy import sparse

from netbuild.kernels.compiling import Array
from netbuild.solver.highs import Program
from netbuild.solver.reductions import Core
from netbuild.solver.sets import NO_SETS, Sets, unpacked

# Beyond these HiGHS would not leave its root within any usual time limit.
HOPELESS_ENTRIES = 1_000_000
HOPELESS_ENTRIES_WITH_CONFLICTS = 150_000
HOPELESS_OPTIONAL = 3_000
HOPELESS_CONFLICTS = 20_000


def program_of(core: Core, unit: float, budget: float, groups: Sets = NO_SETS, capacity: int = 0) -> Program | None:
    """None if it is too large. The variables are the choices, then which optional and watched sets are missed.

    With `groups`, the forbidden combinations are taken to say no more than that each holds at most `capacity` choices.
    """
    optional, choice_count = core.optional, len(core.choices)
    most_entries = HOPELESS_ENTRIES_WITH_CONFLICTS if len(optional) else HOPELESS_ENTRIES
    if len(core.sets.members) > most_entries or len(optional) > HOPELESS_OPTIONAL:
        return None
    conflicts = unpacked(core.conflicts[core.slots[optional]])[:, core.slots[optional]]
    if np.count_nonzero(conflicts) > 2 * HOPELESS_CONFLICTS:
        return None
    covers, misses, pairs = _with_nested_sets(core, conflicts)
    # A choice beyond the budget stays so, at a size that the solvers can take.
    costs: Array = np.minimum(core.costs, 2 * max(budget, 1)) / unit
    if groups.size:
        lower = np.append(np.ones(core.sets.size), np.full(groups.size, -capacity))
        matrix = sparse.vstack([covers, -_matrix(groups, choice_count)], format="csr")
        return Program(costs, matrix, lower)
    watched = sparse.csr_array(unpacked(core.watched).T.astype(float))
    # A watched set that counts as missed holds no choice; otherwise as many as the budget buys.
    room = np.minimum(watched.sum(axis=1), budget // core.costs.min() if budget < np.inf else np.inf)
    matrix = sparse.block_array(
        [
            [covers, misses, None],
            [None, -pairs, None],
            [-watched, None, sparse.diags_array(-room, shape=(len(room), len(room)))],
            [None, None, sparse.csr_array(unpacked(core.forbidden).astype(float))],
        ],
        format="csr",
    )
    lower = np.concatenate(
        [misses.sum(axis=1) + (core.slots < 0), -np.ones(pairs.shape[0]), -room, np.ones(len(core.forbidden))]
    )
    return Program(np.append(costs, np.zeros(matrix.shape[1] - choice_count)), matrix, lower)


def without_answer(program: Program, choices: Array) -> Program:
    """Nor any that holds it, which costs more."""
    row = _matrix(Sets.of([np.sort(choices)]), len(program.costs))
    matrix = sparse.vstack([program.matrix, -row], format="csr")
    return Program(program.costs, matrix, np.append(program.lower, 1 - len(choices)))


def _with_nested_sets(core: Core, conflicts: Array) -> tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]:
    """The sets' rows, by choices and by misses; and the pairs in conflict.

    An optional set that holds another is missed if that one is and its further members are too. Saying it so is
    shorter and stronger, and the conflicts that the inner set has already can be left out.
    """
    optional, covers = core.optional, _matrix(core.sets, len(core.choices))
    sizes, shared = core.sets.sizes()[optional], (covers[optional] @ covers[optional].T).tocoo()
    held = np.flatnonzero((shared.data == sizes[shared.col]) & (shared.data < sizes[shared.row]))
    held = held[np.argsort(-shared.data[held], kind="stable")]
    outer, largest = np.unique(shared.row[held], return_index=True)
    inner, shape = shared.col[held[largest]], (core.sets.size, len(optional))
    own = sparse.csr_array((np.ones(len(optional)), (optional, np.arange(len(optional)))), shape=shape)
    nested = sparse.csr_array((np.ones(len(outer)), (optional[outer], inner)), shape=shape)
    implied = np.zeros_like(conflicts)
    implied[outer] = conflicts[inner]
    ends = np.argwhere(np.triu(conflicts & ~implied & ~implied.T))
    pairs = _matrix(Sets.of_sizes(np.full(len(ends), 2), ends.ravel()), len(optional))
    return covers - nested @ covers[optional], own - nested, pairs


def _matrix(sets: Sets, width: int) -> sparse.csr_array:
    indices = sets.members.astype(np.int32), sets.starts.astype(np.int32)
    return sparse.csr_array((np.ones(len(sets.members)), *indices), shape=(sets.size, width))
