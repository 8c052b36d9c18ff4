"""The paper's algorithms and the exact solvers, as generators of steps."""
