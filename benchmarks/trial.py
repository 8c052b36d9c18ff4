"""The plain way to the fewest ties with everyone within h hops, on SciPy alone. It is the solver's baseline."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def adjacency(network):
    """With loops, so that a product with it grows a ball by one hop."""
    indptr, indices = (part.astype(np.int32) for part in network.graph)
    matrix = sparse.csr_array((np.ones(len(indices), np.bool_), indices, indptr))
    return matrix + sparse.eye_array(network.node_count, dtype=np.bool_, format="csr")


def fewest_for_hops(step, hops):
    """Add the balls of uncovered nodes, smallest first, twice the answer's size at once; merge columns; solve."""
    size = step.shape[0]
    ball_size = np.ones(size)  # estimated by counting walks, which is far quicker than listing every ball
    for _ in range(hops - 1):
        ball_size = step @ ball_size
    rows, ties = sparse.csr_array((0, size), dtype=np.bool_), np.empty(0, np.int64)
    while True:
        covered = np.isin(np.arange(size), ties)
        for _ in range(hops - 1):
            covered = step @ covered
        if covered.all():
            return ties
        missed = np.flatnonzero(~covered)
        missed = missed[np.argsort(ball_size[missed], kind="stable")[: max(2 * len(ties), 10)]]
        balls = sparse.eye_array(size, dtype=np.bool_, format="csr")[missed]
        for _ in range(hops - 1):
            balls = balls @ step
        rows = sparse.vstack([rows, balls], format="csr")
        keys = np.random.default_rng(0).integers(2**62, size=rows.shape[0]).astype(np.uint64)
        _, columns = np.unique(rows.T.astype(np.uint64) @ keys, return_index=True)
        ones = np.ones(len(columns))
        hit = LinearConstraint(rows[:, columns].astype(float), lb=1)
        solved = milp(ones, constraints=hit, integrality=ones, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
        ties = columns[solved.x > 0.5]
