"""Whom to get to know: a situation and a goal become conditions for the solver, and its answer becomes advice."""
