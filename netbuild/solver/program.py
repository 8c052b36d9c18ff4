"""A core as an integer program."""

import numpy as np
from scipy import sparse

from netbuild.graph.csr import Array
from netbuild.solver.highs import Program
from netbuild.solver.reductions import Core
from netbuild.solver.sets import Sets, packed, unpacked

# Beyond these HiGHS would not leave its root within any usual time limit.
MOST_ENTRIES = 1_000_000
MOST_CONFLICTS = 20_000


def program_of(core: Core, unit: float, budget: float) -> Program | None:
    """None if it is too large. The variables are the choices, then which optional and watched sets are missed."""
    optional, choice_count = core.optional, len(core.choices)
    slots = core.slots[optional]
    conflicts = core.conflicts[slots] & packed(slots, core.conflicts.shape[1])
    if len(core.sets.members) > MOST_ENTRIES or np.bitwise_count(conflicts).sum() > 2 * MOST_CONFLICTS:
        return None
    first, second = np.nonzero(np.triu(unpacked(conflicts)[:, slots]))
    pairs = Sets.of_sizes(np.full(len(first), 2), np.column_stack([first, second]).ravel())
    misses = _matrix(Sets.of_sizes(np.ones(len(optional)), optional), core.sets.size).T
    watched = sparse.csr_array(unpacked(core.watched).T.astype(float))
    # A watched set that counts as missed holds no choice; otherwise as many as the budget buys.
    room = np.minimum(watched.sum(axis=1), budget // core.costs.min() if budget < np.inf else np.inf)
    matrix = sparse.block_array(
        [
            [_matrix(core.sets, choice_count), misses, None],
            [None, -_matrix(pairs, len(optional)), None],
            [-watched, None, sparse.diags_array(-room, shape=(len(room), len(room)))],
            [None, None, sparse.csr_array(unpacked(core.forbidden).astype(float))],
        ],
        format="csr",
    )
    lower = np.concatenate([np.ones(core.sets.size), -np.ones(pairs.size), -room, np.ones(len(core.forbidden))])
    costs: Array = np.append(core.costs / unit, np.zeros(matrix.shape[1] - choice_count))
    return Program(costs, matrix, lower, np.ones(len(costs), np.bool_))


def _matrix(sets: Sets, width: int) -> sparse.csr_array:
    indices = sets.members.astype(np.int32), sets.starts.astype(np.int32)
    return sparse.csr_array((np.ones(len(sets.members)), *indices), shape=(sets.size, width))
