"""Groups that are tied more among themselves than to the rest."""

import numpy as np
from graspologic_native import leiden_csr

from netbuild.graph.csr import Csr
from netbuild.kernels.compiling import Array


def communities(graph: Csr) -> Array:
    """Each node's community by the Leiden method, seeded, and numbered from the largest.

    >>> communities(Csr.from_edges(7, [0, 0, 1, 2, 3, 3, 3, 4, 4, 5], [1, 2, 2, 3, 4, 5, 6, 5, 6, 6])).tolist()
    [1, 1, 1, 0, 0, 0, 0]
    >>> communities(Csr.from_edges(3, [], [])).tolist()
    [0, 1, 2]
    """
    if not graph.edge_count:  # on which the library panics
        return np.arange(graph.size)
    matrix = graph.indptr.astype(np.int64), graph.indices.astype(np.int32), np.ones(len(graph.indices))
    _, found = leiden_csr(*matrix, graph.size, seed=1, trials=5 if graph.edge_count < 3000 else 1)
    groups = np.array([found[node] for node in range(graph.size)])
    _, first, group, sizes = np.unique(groups, return_index=True, return_inverse=True, return_counts=True)
    return np.argsort(np.lexsort((first, -sizes)))[group]
